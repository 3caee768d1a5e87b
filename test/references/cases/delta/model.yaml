# A river cuts a valley and builds a delta. Size, sea level, inflows, Chezy coefficient and erosion
# limit are those of Peton et al. (2020); the topography and the diffusivities are synthetic.
name: delta
grid: { cellSize: 400 m }
time: { start: 0 My, end: 1 My, step: 0.001 My, firstStep: 0.0001 My }
topography: topography.asc
seaLevel: 1400 m
slopeExponent: 2.5
solver: { slopes: lagged }
water: { chezy: 20000 km^0.5/My, boundary: closed, initialDepth: 0 m }
lithologies:
  sand:
    diffusivity: { continental: 1 km2/My, marine: 0.2 km2/My }
    waterDiffusivity: { continental: 5000 km^0.5/My, marine: 300 km^0.5/My }
substrate: { sand: 1 }
maxErosionRate: 100 m/My
shorelineSmoothing: 0 m
sources:
  - {
      side: west,
      from: 9.2 km,
      to: 10.8 km,
      rate: 0.04 km3/My,
      composition: { sand: 1 },
      discharge: 40 km3/My,
    }

# Two rivers fill two lakes, which then spill. Size, sea level, inflows, Chezy coefficient and
# erosion limit are those of Peton et al. (2020); the topography and the diffusivities are synthetic.
name: lakes
grid: { cellSize: 400 m }
time: { start: 0 My, end: 1 My, step: 0.001 My, firstStep: 0.0001 My }
topography: topography.asc
seaLevel: 1800 m
slopeExponent: 2.5
solver: { slopes: lagged }
water: { chezy: 10000 km^0.5/My, boundary: closed, initialDepth: 0 m }
lithologies:
  sand:
    diffusivity: { continental: 4 km2/My, marine: 0.5 km2/My }
    waterDiffusivity: { continental: 1500 km^0.5/My, marine: 150 km^0.5/My }
substrate: { sand: 1 }
maxErosionRate: 100 m/My
shorelineSmoothing: 0 m
sources:
  - {
      side: west,
      from: 6 km,
      to: 7.2 km,
      rate: 0.026 km3/My,
      composition: { sand: 1 },
      discharge: 26 km3/My,
    }
  - {
      side: west,
      from: 13.2 km,
      to: 14.4 km,
      rate: 0.02 km3/My,
      composition: { sand: 1 },
      discharge: 20 km3/My,
    }

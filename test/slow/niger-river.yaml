# Today's Niger Delta under rain, with its river entering by the valley on the northern edge.
# The coefficients are plausible, not calibrated. The two data files lie outside the project.
name: niger-river
grid: { cellSize: 7.4 km }
time: { start: 795 ka, end: 0 ka, step: 5 ky }
topography: ../../../shared/cases/niger/topography.asc
subsidence: 20 m/My
seaLevel: { file: ../../../shared/cases/niger/sea-level.csv, timeUnit: ka, unit: m }
water: { chezy: 50 m^0.5/s, rain: 1 m/yr, referenceDischarge: 1 m2/s }
lithologies:
  sand:
    diffusivity: { continental: 0.01 km2/ky, marine: 0.05 km2/ky }
    waterDiffusivity: { continental: 20000 km2/ky, marine: 2 km2/ky }
  silt:
    diffusivity: { continental: 0.02 km2/ky, marine: 0.1 km2/ky }
    waterDiffusivity: { continental: 40000 km2/ky, marine: 6 km2/ky }
  clay:
    diffusivity: { continental: 0.04 km2/ky, marine: 0.3 km2/ky }
    waterDiffusivity: { continental: 80000 km2/ky, marine: 20 km2/ky }
substrate: { sand: 0.4, silt: 0.3, clay: 0.3 }
maxErosionRate: 30 m/My
shorelineSmoothing: 5 m
sources:
  - side: north
    from: 415 km
    to: 425 km
    rate: 18 km3/ky
    discharge: 6000 m3/s
    composition: { sand: 0.25, silt: 0.3, clay: 0.45 }

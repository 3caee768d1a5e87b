# A river crosses a coastal plain in the rain and builds a delta, while the sea rises and falls.
# The magnitudes are those of a real river; the ground is synthetic.
name: river
time: { start: 400 ka, end: 0 ka, step: 2 ky }
topography: river.asc
subsidence: 50 m/My
seaLevel: { points: [[400 ka, 0 m], [280 ka, -25 m], [220 ka, 10 m], [80 ka, -20 m], [0 ka, 0 m]] }
water: { chezy: 50 m^0.5/s, rain: 1 m/yr, referenceDischarge: 1 m2/s }
lithologies:
  sand:
    diffusivity: { continental: 10 m2/yr, marine: 20 m2/yr }
    waterDiffusivity: { continental: 3000 km2/ky, marine: 2 km2/ky }
  mud:
    diffusivity: { continental: 20 m2/yr, marine: 150 m2/yr }
    waterDiffusivity: { continental: 9000 km2/ky, marine: 30 km2/ky }
substrate: { sand: 0.5, mud: 0.5 }
maxErosionRate: 40 m/My
shorelineSmoothing: 3 m
sources:
  - side: west
    from: 38 km
    to: 42 km
    rate: 0.3 km3/ky
    discharge: 500 m3/s
    composition: { sand: 0.4, mud: 0.6 }
output: { every: 20 ky }

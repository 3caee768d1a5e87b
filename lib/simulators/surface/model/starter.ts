/** A commented model that needs no other file, naming `schema` for editors. */
export function starterModel(schema: string): string {
  return `# yaml-language-server: $schema=${schema}
# A river builds a delta into a shallow sea, while the sea falls and rises.
# Every quantity carries its unit. To check this file: clinoform validate FILE
name: delta

# x runs east and y north. When the topography is a file, it gives the width and height.
grid: { cellSize: 2 km, width: 80 km, height: 60 km }

# Times in yr, ky and My run forward. Ages run backward, as in start: 795 ka, end: 0 ka.
time: { start: 0 ky, end: 1000 ky, step: 10 ky }

# The initial elevation: one value, or a grid file such as topography.tif.
topography: -60 m

# Positive downward. For a map: { file: subsidence.asc, unit: m/My }
subsidence: 40 m/My

# Linear between points. For a table: { file: sea-level.csv, timeUnit: ka, unit: m }
seaLevel:
  points:
    - [0 ky, 0 m]
    - [300 ky, 10 m]
    - [500 ky, -20 m]
    - [700 ky, 15 m]
    - [1000 ky, 0 m]

# Rivers are routed over the ground and on along the sea bed. For rain, add rain: 1 m/yr.
water: { referenceDischarge: 1 m2/s }

# Sediment moves downhill at diffusivity times slope. Flowing water adds the waterDiffusivity, times
# its discharge per width over the reference. Rivers carry sediment easily on land and slowly under
# water, which is what makes a flat delta top and a steep front.
lithologies:
  sand:
    diffusivity: 10 m2/yr
    waterDiffusivity: { continental: 1000 km2/ky, marine: 1 km2/ky }
  mud:
    diffusivity: 100 m2/yr
    waterDiffusivity: { continental: 2000 km2/ky, marine: 5 km2/ky }

# The ground below the initial surface.
substrate: { sand: 0.5, mud: 0.5 }

# Leave this out for no limit.
maxErosionRate: 50 m/My

# Diffusivities change from marine to continental between this far below and above sea level.
shorelineSmoothing: 2 m

# A source lies on a side, or at a point: at: { x: 10 km, y: 30 km }. Its rate is of solids.
sources:
  - side: west
    from: 26 km
    to: 34 km
    discharge: 1000 m3/s
    rate: 160 km3/My
    composition: { sand: 0.4, mud: 0.6 }

# The sides are closed to sediment, apart from outlets.
# outlets:
#   - { side: east, type: open }
`;
}

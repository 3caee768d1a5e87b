// Maps from files, in their own coordinates. model/resample.ts brings them onto a model's grid:
//
//   const map = fillHoles(await readGrid(path, options));
//   const crs = metricSystem(map);
//   const { inscribed, enclosing } = footprint(map, crs);
//   const values = resampleMap(map, inscribed ?? enclosing, { crs });

export {
  LONGITUDE_LATITUDE,
  metricSystem,
  parseCoordinateSystem,
  sameSystem,
  transformBetween,
  type CoordinateSystem,
} from './coordinate-system.js';
export { fillHoles } from './fill-holes.js';
export { boundsOf, describeBounds, toCoordinates, type Transform } from './lattice.js';
export type { Bounds, GridFormat, GridOptions, Lattice, MapGrid } from './map-grid.js';
export { gridFormatOf, readGrid } from './read-grid.js';

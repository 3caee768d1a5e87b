import { join } from 'node:path';
import { defineModel, readGrid, readResult, readWellTable, run } from '../../dist/index.js';
import { gridMapping } from '../../dist/formats/grid-mapping.js';
import { parseCoordinateSystem } from '../../dist/formats/grids/coordinate-system.js';
import { asciiGrid, definition, scratchFolders } from './fixtures.js';

const folderWith = scratchFolders();

test('a result keeps its coordinate system, and gives wells by longitude and latitude', async () => {
  const directory = folderWith({
    'a.asc': asciiGrid(Array(5).fill(Array(5).fill(-100)), { size: 0.1, x: 10, y: 40 }),
    'wells.csv': 'well,longitude,latitude,thickness (m)\nA,10.15,40.35,1\n',
  });
  const at = { longitude: 10.15, latitude: 40.35 };
  const sources = [{ at, rate: '0.1 km3/ky', composition: { sand: 1 } }];
  const model = await defineModel(definition({ grid: undefined, topography: 'a.asc', sources }), {
    directory,
  });
  const out = join(directory, 'result.nc');
  await run(model, { out });

  const { grid, strata } = await readResult(out);
  expect(grid.crs).toEqual(model.grid.crs);
  const [record] = (await readWellTable(join(directory, 'wells.csv'))).wells;
  const { top, base } = strata.well(record);
  expect(((top - base) * grid.dx * grid.dy) / 1e8).toBeCloseTo(1, 1);
  expect(strata.section([at, { ...at, latitude: 40.15 }]).length / 1000).toBeCloseTo(22.2, 1);
  expect(() => strata.well({ longitude: 40.35, latitude: 10.15 })).toThrow('off the map');

  // Read as any other program would, through the grid mapping of a variable.
  const map = await readGrid(out, { variable: 'elevation', slice: { time: 0 } });
  expect(map.crs.definition).toBe(grid.crs.definition);
}, 60_000);

test.each([
  [
    'EPSG:32731',
    {
      grid_mapping_name: 'transverse_mercator',
      longitude_of_central_meridian: [3],
      scale_factor_at_central_meridian: [0.9996],
      false_northing: [1e7],
      inverse_flattening: [298.257223563],
    },
  ],
  ['EPSG:2154', { grid_mapping_name: 'lambert_conformal_conic', standard_parallel: [49, 44] }],
  ['EPSG:3413', { straight_vertical_longitude_from_pole: [-45], standard_parallel: [70] }],
  ['EPSG:28992', { epsg_code: 'EPSG:28992', proj4_params: expect.stringContaining('sterea') }],
])('%s has its CF parameters', (code, expected) => {
  const pairs = Object.entries(gridMapping(parseCoordinateSystem(code)));
  expect(
    Object.fromEntries(pairs.map(([key, value]) => [key, value.buffer ? [...value] : value])),
  ).toMatchObject(expected);
});

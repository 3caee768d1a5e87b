import { InputError, run } from '../../dist/index.js';
import { finish, gap, grid, start, still, years } from './models.js';

const model = (...processes) => ({
  grid: grid(3, 1),
  time: years(1000, 4),
  topography: Float64Array.of(-100, -200, NaN),
  lithologies: { sand: still, ash: { ...still, porosity: { surface: 0.5 } } },
  substrate: { sand: 1 },
  processes,
});
const eruption = ({ start }) =>
  start === 250 ? { supply: { ash: [0.004, 0.008, 0] } } : undefined;
const fault = ({ elevation }) => ({
  subsidence: elevation.map((ground) => (ground < -150 ? 0.01 : 0)),
});

test('processes add solids and move the base, on this thread and through run()', async () => {
  const simulation = await finish(model(eruption, fault));
  expect(gap(simulation.elevation(), [-98, -206])).toBeLessThan(1e-9);
  expect(simulation.massBalance().ash.supplied).toBeCloseTo(3e6, 6);
  const result = await run(model(eruption, fault));
  expect(result.elevation.at(-1)).toEqual(simulation.elevation());
  const [oldest] = result.strata.well({ x: 1500, y: 500 }).beds;
  expect(oldest.parts.at(-1).environmentAtTop.waterDepth).toBeCloseTo(201, 4);
});

test.each([
  [{ sources: [] }, /processes\.0\.sources.*unknown key/],
  [{ supply: { asj: [0, 0, 0] } }, /did you mean "ash"/],
  [{ supply: { ash: [1, 2] } }, /expected 3 numbers/],
  [{ supply: { ash: [-1, 0, 0] } }, /found -1 at .*0 or more/],
  [{ supply: { ash: [0, 0, 1] } }, /outside the basin/],
  [{ subsidence: [0, NaN, 0] }, /found NaN at .*step from 0 yr/],
  [{ subsidence: 0.1 }, /expected 3 numbers/],
  [Promise.resolve({}), /found a promise/],
])('the answer %j is refused, and the step is not taken', async (answer, message) => {
  const simulation = await start(model(() => answer));
  expect(() => simulation.step()).toThrow(message);
  expect(() => simulation.step()).toThrow(InputError);
  expect(simulation.time).toBe(0);
});

test('an error in a process comes back from run() as it was thrown', async () => {
  const error = new Error('mine');
  const failing = () => {
    throw error;
  };
  await expect(run(model(failing))).rejects.toBe(error);
});

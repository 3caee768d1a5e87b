// The errors that `check` claims, against those from a run with far shorter steps.
import { check, defineModel, run } from '../../dist/index.js';
import { delta, relativeChange } from '../convergence/models.js';

const cycles = { sinusoids: [{ period: '400 ky', amplitude: '15 m' }] };

test.each([
  ['even steps', { 'time.step': '200 ky' }],
  ['cycles of sea level', { 'time.step': '50 ky', seaLevel: cycles }],
  ['compaction', { 'time.step': '200 ky', 'lithologies.mud.porosity': 'shale' }],
  ['growing steps', { 'time.step': '400 ky', 'time.firstStep': '50 ky' }],
  ['a tolerance', { 'time.step': null, 'time.tolerance': '20 m' }],
])('with %s, the present and the recommended step err about as claimed', async (_, set) => {
  const thicknessWith = async (more) =>
    (await run(await defineModel(delta(), { set: { ...set, ...more } }))).strata.thickness();
  const { recommended } = await check(delta(), { set, target: 0.003 });
  const short = { 'time.step': '0.5 ky', 'time.firstStep': null, 'time.tolerance': null };
  const converged = await thicknessWith(short);
  expect(recommended.presentError).toBeGreaterThan(0.003);
  expect(recommended.error).toBeLessThanOrEqual(0.003);
  for (const [claimed, more] of [
    [recommended.presentError, {}],
    [recommended.error, recommended.set],
  ]) {
    const ratio = relativeChange(converged, await thicknessWith(more)) / claimed;
    expect(ratio).toBeGreaterThan(1 / 2);
    expect(ratio).toBeLessThan(2);
  }
});

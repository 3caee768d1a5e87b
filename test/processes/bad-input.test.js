import { defineModel } from '../../dist/index.js';
import { everything } from './models.js';

test.each([
  ['lithologies.sand.porosity', { surface: 1 }, '.surface', /from 0 up to, but not including, 1/],
  ['lithologies.sand.porosity', { surface: -0.1 }, '.surface', /from 0 up to/],
  ['lithologies.sand.porosity', { surface: 49 }, '.surface', /found 49/],
  ['lithologies.sand.porosity', 'shail', '', /did you mean shale/],
  ['lithologies.sand.porosity', 0.4, '', /a mapping with surface/],
  ['lithologies.mud.porosity.decayLength', '2 km', /compressibility$/, /only one of the two laws/],
  ['lithologies.sand.density', '900 kg/m3', '', /denser than the water/],
  ['lithologies.sand.density', 2650, '', /with its unit/],
  [
    'lithologies.mud.diffusivity.marine',
    [
      ['9 m', '1 m2/yr'],
      ['3 m', '2 m2/yr'],
    ],
    '.1.0',
    /below the one before, 9 m/,
  ],
  ['lithologies.mud.diffusivity.marine', [['-9 m', '1 m2/yr']], '.0.0', /0 or more/],
  ['lithologies.mud.diffusivity.marine', [], '', /at least one pair/],
  ['lithologies.sand.shoreface.waveBase', '0 m', '', /above 0/],
  ['lithologies.sand.criticalSlope', 30, '', /"30 deg"/],
  ['lithologies.sand.criticalSlope', '90 deg', '', /under 90/],
  ['lithologies.sand.criticalSlope', 0, '', /above 0/],
  ['lithologies.lime.production', { maxRate: '1 m/ky' }, '.lightRatio', /found nothing/],
  ['lithologies.lime.production.1.maxRate', '1 m/ky', /production\.1$/, /expected one of/],
  ['lithologies.lime.production.0.mapFactor', -1, '', /0 or more/],
  ['lithologies.lime.production.0.timeFactor', -1, '', /0 or more/],
  ['flexure.elasticThickness', '-1 km', '', /0 or more/],
  ['flexure.poissonsRatio', 0.7, '', /0 to 0.5/],
  ['flexure.mantleDensity', '3.3 kg/m3', '', /as dense as the water/],
  ['lithologies.sand.criticalSlope', {}, '', /continental, marine or both/],
  ['lithologies.sand.density', '4000 kg/m3', /mantleDensity$/, /grains of sand/],
  ['erodibility.substrate', -2, '', /0 or more/],
  ['maxErosionRate', null, /^erodibility$/, /no maxErosionRate/],
  ['processes', ['script.js'], '.0', /a function/],
])('%s: %j is refused', async (path, value, key, message) => {
  const error = await defineModel(everything(4), { set: { [path]: value } }).catch(
    (thrown) => thrown,
  );
  expect(error.message).toMatch(message);
  expect(error.place.key).toMatch(typeof key === 'string' ? path + key : key);
});

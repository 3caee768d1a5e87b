import { Classifier } from '../../dist/dataset/strata/facies.js';
import { lithologyColours, RAMPS, SUBSTRATE } from '../../dist/plot/palettes.js';
import { defaultFacies } from '../../dist/simulators/surface/model/default-facies.js';
import { asSeen, leastDifference } from './vision.js';

const coloursOf = (rules) => new Classifier(rules).facies.map(({ colour }) => colour);
const twelve = [...'abcdefghijkl'];
const everyRock = ['sand', 'mud', 'lime', 'salt', 'coal', 'black shale', 'tuff'].map((name) => ({
  name,
}));

test('a red and a green that look alike to some are caught', () => {
  expect(leastDifference(['#c0504d', '#6e7f45'])).toBeLessThan(10);
});

test.each([
  ['twelve lithologies', [...lithologyColours(twelve), SUBSTRATE]],
  ['the default facies', [...coloursOf(defaultFacies(everyRock, true)), SUBSTRATE]],
  ["twelve of a user's facies", coloursOf(twelve.map((name) => ({ name, slope: { min: 0 } })))],
])('the colours of %s stay apart with colour blindness', (_, colours) => {
  expect(leastDifference(colours)).toBeGreaterThan(10);
});

test.each(Object.keys(RAMPS).filter((name) => name !== 'diverging'))(
  'lightness runs one way along the ramp %s, to every eye',
  (name) => {
    for (const stops of asSeen(RAMPS[name])) {
      const ways = stops.slice(1).map(([lightness], n) => Math.sign(lightness - stops[n][0]));
      expect(new Set(ways).size).toBe(1);
    }
  },
);

test('lithologies keep their customary colours in any order', () => {
  const [sand, mud, lime] = lithologyColours(['sand', 'mud', 'carbonate']);
  expect(lithologyColours(['sandy mud', 'lime mud', 'Silty sandstone'])).toEqual([mud, lime, sand]);
  const names = ['fine sand', 'sand', 'coarse sand', 'chalk', 'reef', ...'abcdefg'];
  expect(new Set(lithologyColours(names)).size).toBe(12);
  expect(lithologyColours(names)[1]).not.toBe(mud);
});

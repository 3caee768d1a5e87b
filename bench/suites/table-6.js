import { inTurn, iterationsAndTime, spanOf } from '../harness/figures.js';
import { RIFT_SPAN, runPublished, UNITS } from '../harness/published.js';

const lithology = (continental, marine) => ({
  diffusivity: { continental: `${continental} m2/yr`, marine: `${marine} m2/yr` },
});

// Published rows are the ratio, BGS-LU and BGS-AMG.
const CONTRASTS = [
  {
    heading: 'Shale over sand',
    lithologies: (r) => ({ sand: lithology(7570, 4425), shale: lithology(7570 * r, 4425 * r) }),
    published: [
      [100, '12.5 / 157', '20.4 / 151'],
      [10, '9.2 / 112', '14.2 / 100'],
      [1, '1 / 49', '8.8 / 53'],
      [0.1, '9.5 / 81', '11.6 / 67'],
      [0.01, '12.8 / 87', '13.8 / 69'],
    ],
  },
  {
    heading: 'Marine over continental',
    lithologies: (r) => ({ sand: lithology(7570, 7570 * r), shale: lithology(75700, 75700 * r) }),
    published: [
      [100, '12.6 / 403', '20.4 / 337'],
      [10, '10.9 / 179', '15.9 / 130'],
      [1, '9.3 / 108', '14.4 / 95'],
      [0.1, '9.0 / 85', '12.4 / 74'],
      [0.01, '10.8 / 88', '13.3 / 77'],
    ],
  },
];

export default function table6(bench) {
  return inTurn(CONTRASTS, async ({ heading, lithologies, published }) => {
    const runs = await inTurn(published, ([ratio]) =>
      inTurn(['bgs-lu', 'bgs-amg'], (linear) =>
        runPublished(bench, 'rift', RIFT_SPAN, { linear }, { lithologies: lithologies(ratio) }),
      ),
    );
    return {
      title: `${UNITS}, on \`rift\` at ${runs[0][0].km} km, ${spanOf(runs.flat())}`,
      columns: [heading, 'BGS-LU', 'Published, 3 My', 'BGS-AMG', 'Published, 3 My'],
      rows: published.map(([ratio, publishedLu, publishedAmg], i) => {
        const [lu, amg] = runs[i].map(iterationsAndTime);
        return [ratio, lu, publishedLu, amg, publishedAmg];
      }),
    };
  });
}

import { figure, inTurn, spanOf } from '../harness/figures.js';
import { runPublished } from '../harness/published.js';

const HALF_WIDTHS = [5, 10, 20];
const SPANS = [{ km: 10 }, { km: 5, skip: 40, steps: 40 }, { km: 2.5, skip: 40, steps: 15 }];
const PUBLISHED = {
  implicit: [
    ['2,410 / 5.9', '2,150 / 5.3', '2,030 / 5.1'],
    ['3,860 / 9.1', '3,320 / 8.1', '3,040 / 7.6'],
    ['8,640 / 17.6', '7,360 / 16.1', '5,910 / 13.9'],
  ],
  'semi-implicit': [
    ['1,467 / 3.6', '1,346 / 3.3', '1,308 / 3.2'],
    ['1,532 / 3.75', '1,423 / 3.5', '1,386 / 3.4'],
    ['1,595 / 3.9', '1,487 / 3.6', '1,447 / 3.5'],
  ],
};

function newton({ failure, newtonIterations, steps, rejectedSteps }) {
  if (failure) return failure;
  const rejected = rejectedSteps > 0 ? ` (${rejectedSteps} rejected)` : '';
  return `${figure(newtonIterations)} / ${(newtonIterations / steps).toFixed(1)}${rejected}`;
}

export default async function table1(bench) {
  const rows = [];
  for (const [scheme, published] of Object.entries(PUBLISHED)) {
    for (const [i, span] of SPANS.entries()) {
      const runs = await inTurn(HALF_WIDTHS, (beta) =>
        runPublished(bench, 'paris', span, { scheme }, { shorelineSmoothing: `${beta} m` }),
      );
      rows.push([scheme, runs[0].km, 'Clinoform', spanOf(runs), ...runs.map(newton)]);
      rows.push([scheme, span.km, 'published', '40 My', ...published[i]]);
    }
  }
  const widths = HALF_WIDTHS.map((beta) => `β = ${beta} m`);
  return [
    {
      title: 'Newton iterations in all / for each accepted step, on `paris`',
      columns: ['Scheme', 'Δx (km)', 'Source', 'Span', ...widths],
      rows,
    },
  ];
}

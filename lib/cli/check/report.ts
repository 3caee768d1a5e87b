// What the command says of a check.

import type { Convergence } from '../../api/check.js';
import { printable } from '../../core/report.js';
import { formatDuration } from '../../core/time.js';
import { formatLength, formatNumber } from '../../core/units.js';

type Rerun = Convergence['step'];

const rounded = (value: number) => Number(value.toPrecision(3));
const percent = (share: number) => (share < 1e-5 ? '0%' : `${formatNumber(100 * share, 3)}%`);
const length = (metres: number) => formatLength(metres < 1e-6 ? 0 : rounded(metres));
const duration = (years: number) => formatDuration(rounded(years));

function cellSize({ nx, ny, dx, dy }: Convergence['model']): string {
  if (nx === 1 || ny === 1) return length(ny === 1 ? dx : dy);
  return length(dx) === length(dy) ? length(dx) : `${length(dx)} × ${length(dy)}`;
}

const ROWS: [string, (rerun: Rerun) => number | null, (value: number) => string][] = [
  ['thickness', ({ thickness }) => thickness, percent],
  ['  most in a cell', ({ maxThickness }) => maxThickness, length],
  ['elevation', ({ elevation }) => elevation, percent],
  ['composition', ({ composition }) => composition, percent],
  ['shoreline', ({ shoreline }) => shoreline, length],
];

function table({ step, grid }: Convergence): string[] {
  const reruns = grid ? [step, grid] : [step];
  const rows = [
    [
      'change with',
      `steps of ${duration(step.step)}`,
      ...(grid ? [`cells of ${cellSize(grid)}`] : []),
    ],
    ...ROWS.map(([label, pick, format]) => [
      label,
      ...reruns.map(pick).map((value) => (value === null ? '-' : format(value))),
    ]),
  ];
  const widths = rows[0].map((_, n) => Math.max(...rows.map((row) => row[n].length)));
  return rows.map((row) =>
    row.map((text, n) => (n === 0 ? text.padEnd(widths[n]) : text.padStart(widths[n]))).join('   '),
  );
}

function advice({ recommended, grid }: Convergence): string[] {
  const { measure, target, presentError, step, error, set } = recommended;
  const flags = Object.entries(set).map(([path, value]) => `--set ${path}="${value}"`);
  if (presentError === null || error === null) {
    return [`The step is too long to estimate its error. Check again with`, `  ${flags.join(' ')}`];
  }
  const present = `The step makes an error in ${measure} of about ${percent(presentError)}`;
  const lines =
    flags.length === 0
      ? [`${present}, within the target of ${percent(target)}. Keep it.`]
      : [
          `${present}, against a target of ${percent(target)}.`,
          `Recommended: steps of ${duration(step)}, for about ${percent(error)}.`,
          `  ${flags.join(' ')}`,
        ];
  if (!grid || grid[measure] <= Math.max(target, error)) return lines;
  return [...lines, `The cell size moves the ${measure} by more than that; try smaller cells too.`];
}

export function describeConvergence(convergence: Convergence): string {
  const { name, model } = convergence;
  return [
    `${printable(name)}: ${model.nx} × ${model.ny} cells of ${cellSize(model)}, ` +
      `${model.steps} steps of up to ${duration(model.step)}`,
    '',
    ...table(convergence),
    '',
    ...advice(convergence),
    '',
  ].join('\n');
}

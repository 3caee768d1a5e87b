import type { RunRecord } from '../run/record.js';

const CUBIC_KILOMETRE = 1e9;

function counted(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? '' : 's'}`;
}

/** The closing summary of a run: the solver's work, and a table of the mass balance. */
export function describeRun({ model, statistics, massBalance }: RunRecord): string {
  const { cells, steps, rejectedSteps, seconds, threads, resumedFromStep } = statistics;
  const balances = model.lithologies.map((name) => ({ name, ...massBalance[name] }));
  const large = balances.some((of) => of.supplied + of.eroded >= CUBIC_KILOMETRE / 10);
  const volume = (value: number) =>
    String(Number((large ? value / CUBIC_KILOMETRE : value).toPrecision(6)));
  const rows = [
    [large ? 'km³' : 'm³', 'supplied', 'eroded', 'deposited', 'exported', 'imbalance'],
    ...balances.map(({ name, supplied, eroded, deposited, exported, relativeError }) => [
      name,
      ...[supplied, eroded, deposited, exported].map(volume),
      relativeError.toExponential(1),
    ]),
  ];
  const widths = rows[0].map((_, n) => Math.max(...rows.map((row) => row[n].length)));
  return [
    `${model.name}: ${counted(cells, 'cell')}, ${counted(steps, 'step')} (${rejectedSteps} rejected) ` +
      `in ${seconds.toFixed(2)} s on ${counted(threads, 'thread')}` +
      (resumedFromStep > 0 ? `, resumed from step ${resumedFromStep}` : ''),
    `${statistics.newtonIterations} Newton and ${statistics.linearIterations} linear iterations`,
    '',
    ...rows.map((row) =>
      row
        .map((text, n) => (n === 0 ? text.padEnd(widths[n]) : text.padStart(widths[n])))
        .join('  '),
    ),
    '',
  ].join('\n');
}

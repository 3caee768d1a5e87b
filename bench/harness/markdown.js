import { availableParallelism, cpus, totalmem } from 'node:os';

export function describeMachine() {
  const processor = cpus()[0]?.model.trim() ?? 'unknown processor';
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const system = `${process.platform}-${process.arch}, Node ${process.versions.node}`;
  return `${processor}, ${availableParallelism()} cores, ${memory}, ${system}`;
}

function renderTable({ title, columns, rows }) {
  if (rows.length === 0) return `${title}.`;
  const cells = [columns, ...rows].map((row) => row.map((cell) => String(cell ?? '')));
  const widths = columns.map((_, i) => Math.max(3, ...cells.map((row) => row[i]?.length ?? 0)));
  const line = (row) => `| ${widths.map((width, i) => (row[i] ?? '').padEnd(width)).join(' | ')} |`;
  const [head, ...body] = cells.map(line);
  const rule = line(widths.map((width) => '-'.repeat(width)));
  return [...(title ? [`${title}:`, ''] : []), head, rule, ...body].join('\n');
}

export function renderReport({ name, quick, machine, cases, tables }) {
  const origins = Object.entries(cases).map(([model, origin]) => `\`${model}\`: ${origin}`);
  const footer = [
    `\`npm run bench -- ${name}${quick ? ' --quick' : ''}\` on ${machine}.`,
    origins.length > 0 && `${origins.join('; ')}.`,
    quick && 'Grids and spans are cut down, so the figures and verdicts mean nothing.',
  ];
  return [...tables.map(renderTable), footer.filter(Boolean).join(' ')].join('\n\n');
}

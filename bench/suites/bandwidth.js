import { figure } from '../harness/figures.js';
import { inProject } from '../harness/paths.js';
import { execute } from '../harness/process.js';
import { millionCells } from './million.js';

// Bytes that a call moves for each cell with two lithologies, by pass. They are counted from the
// source, each array once for each pass that reads it and once for each that writes it. Keep them
// in step with native/.
const BYTES_PER_CELL = {
  evaluate: { refresh: 96, residual: 168 },
  sweep: { refresh: 96, order: 40, cellSolves: 289, residual: 168 },
  linearIteration: { transfers: 64, multigridCycle: 160, product: 240, orthogonalisation: 100 },
};
const LABELS = {
  evaluate: '`evaluate`',
  sweep: '`sweep`',
  linearIteration: 'One linear iteration',
};

async function triadBytesPerSecond(bench) {
  const program = bench.scratchFile('.exe');
  const source = inProject('bench/peers/triad.cpp');
  await execute(process.env.CXX ?? 'c++', [
    '-std=c++20',
    '-O3',
    '-march=native',
    source,
    '-o',
    program,
  ]);
  return Number(await execute(program, []));
}

export default async function bandwidth(bench) {
  const triad = await triadBytesPerSecond(bench);
  const { km, set } = millionCells(bench.quick);
  const { cells, seconds } = await bench.job('kernels', {
    file: bench.findCase('rift').file,
    set: { ...set, 'grid.cellSize': `${bench.cellSize(km)} km` },
    lastStep: 4,
  });
  return [
    {
      title: `${figure(cells)} cells, against a triad of ${figure(triad / 1e9)} GB/s`,
      columns: ['Call', 'Bytes a cell', 'Time a cell (ns)', 'GB/s', 'Share of the triad (%)'],
      rows: Object.entries(BYTES_PER_CELL).map(([call, passes]) => {
        const bytes = Object.values(passes).reduce((a, b) => a + b);
        const rate = (bytes * cells) / seconds[call];
        const figures = [bytes, (1e9 * seconds[call]) / cells, rate / 1e9, (100 * rate) / triad];
        return [LABELS[call], ...figures.map(figure)];
      }),
    },
  ];
}

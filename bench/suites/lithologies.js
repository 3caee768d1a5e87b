import { readFileSync } from 'node:fs';

import { parse } from 'yaml';

import { runTable, target, targets } from '../harness/figures.js';

const SPAN = { km: 5, steps: 200 };
const GRADES = Array.from({ length: 8 }, (_, grade) => grade);

/** Diffusivities in equal ratios from sand's to shale's. Each half shares its end's fraction. */
function eightGrades({ lithologies: { sand, shale }, substrate, sources }) {
  const byGrade = (valueOf) => Object.fromEntries(GRADES.map((i) => [`grade${i}`, valueOf(i)]));
  const split = (mixture) => byGrade((i) => (i < 4 ? mixture.sand : mixture.shale) / 4);
  const between = (setting, i) => {
    const [low, high] = [sand, shale].map(({ diffusivity }) => parseFloat(diffusivity[setting]));
    return `${low * (high / low) ** (i / 7)} m2/yr`;
  };
  return {
    lithologies: byGrade((i) => ({
      diffusivity: { continental: between('continental', i), marine: between('marine', i) },
    })),
    substrate: split(substrate),
    sources: sources.map((source) => ({ ...source, composition: split(source.composition) })),
  };
}

export default async function lithologies(bench) {
  const set = eightGrades(parse(readFileSync(bench.findCase('paris').file, 'utf8')));
  const two = await bench.run('paris', SPAN);
  const eight = await bench.run('paris', { ...SPAN, set });
  return [
    runTable(`\`paris\` at ${two.km} km`, [
      ['Two lithologies', two],
      ['Eight lithologies', eight],
    ]),
    targets(target('Time of eight over two', eight.seconds / two.seconds, 'at most', 4, '×')),
  ];
}

// The largest difference of a case's final maps from those in its expected/ folder.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { parseEsriAscii } from '../../dist/formats/esri-ascii.js';
import { Simulation } from '../../dist/surface/simulation.js';
import { loadCase } from '../harness/simulation.js';

export default async function accuracy({ file }) {
  const simulation = new Simulation(await loadCase({ file }), { threads: 1 });
  simulation.runUntil();
  const gap = (name, map) => {
    const path = join(dirname(file), 'expected', `${name}.asc`);
    const { values } = parseEsriAscii(readFileSync(path), path, Infinity);
    if (values.length !== map.length) throw new Error(`${path} is on another grid`);
    return values.reduce((largest, value, i) => Math.max(largest, Math.abs(map[i] - value)), 0);
  };
  const strata = simulation.strata();
  const deposits = strata.lithologies.map((lithology) =>
    gap(`deposit-${lithology}`, strata.thickness({ lithology })),
  );
  return {
    ...simulation.statistics,
    elevation: gap('elevation', simulation.elevation()),
    deposits: Math.max(...deposits),
  };
}

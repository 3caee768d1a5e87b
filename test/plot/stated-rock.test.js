import { join } from 'node:path';

import { defineModel, plot, readResult, run, Simulation } from '../../dist/index.js';
import { lithologyColours } from '../../dist/plot/palettes.js';
import { scratchFolders } from '../run/basin.js';

const scratch = scratchFolders();

test('a lithology has the colour of the rock that it states, whatever its name', async () => {
  const model = await defineModel({
    grid: { cellSize: '1 km', width: '6 km', height: '1 km' },
    time: { start: '20 ka', end: '0 ka', step: '10 ky' },
    topography: '-50 m',
    lithologies: {
      sand: { diffusivity: '100 m2/yr', rock: 'carbonate' },
      unit2: { diffusivity: '100 m2/yr', rock: 'gravel' },
      mud: { diffusivity: '100 m2/yr' },
    },
    substrate: { mud: 1 },
    sources: [{ side: 'west', rate: '1 km3/My', composition: { sand: 0.5, unit2: 0.5 } }],
  });
  const out = join(scratch(), 'basin.nc');
  const simulation = new Simulation(model);
  simulation.runUntil();
  const [yellow, ...stated] = lithologyColours(['sand', 'limestone', 'gravel', 'mud']);
  for (const source of [await run(model, { out }), await readResult(out), simulation.strata()]) {
    for (const kind of ['section', 'well']) {
      const svg = await plot(source, { kind });
      for (const colour of stated) expect(svg).toContain(colour);
      if (kind === 'section') expect(svg).not.toContain(yellow);
    }
  }
  simulation.dispose();
});

import { runTable, target, targets } from '../harness/figures.js';

const COMPACTION = { 'lithologies.sand.porosity': 'sand', 'lithologies.shale.porosity': 'shale' };
const FLEXURE = { flexure: { elasticThickness: '30 km' } };
const WAVES_AND_SLIDES = {
  'lithologies.sand.shoreface': { diffusivity: '5e4 m2/yr', waveBase: '20 m' },
  'lithologies.shale.shoreface': { diffusivity: '2e5 m2/yr', waveBase: '50 m' },
  'lithologies.sand.criticalSlope': 0.004,
  'lithologies.shale.criticalSlope': 0.002,
};

export default async function processes(bench) {
  const settings = [{}, { ...COMPACTION, ...FLEXURE }, WAVES_AND_SLIDES].map((set) => ({
    km: 2.5,
    set,
  }));
  const [plain, loaded, sliding] = await bench.fastest('paris', settings, 2);
  return [
    runTable(`\`paris\` at ${plain.km} km`, [
      ['Plain', plain],
      ['Compaction and flexure', loaded],
      ['Waves and slope failure', sliding],
    ]),
    targets(
      target(
        'Compaction and flexure over plain',
        loaded.seconds / plain.seconds,
        'at most',
        1.5,
        '×',
      ),
    ),
  ];
}

// Compaction of the columns under their own weight. Its keys are those of rock, which burial shares.

import { hasPores } from '../grains.js';
import { defineProcess } from './process.js';

export const compaction = defineProcess({
  isActive: ({ lithologies }) => hasPores(lithologies),
  kernelSetup: () => ({ columns: { compacts: true } }),
  weighs: true,
  settles: true,
  recordedMaps: ['thickness', 'elevation', 'settling'],
});

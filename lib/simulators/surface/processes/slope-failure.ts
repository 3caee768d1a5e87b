// Ground that is steeper than its critical slope slides after each step.

import { gradient } from '../../../model/keys/values.js';
import { byEnvironment, oneOrTwo } from '../model/environments.js';
import { defineProcess } from './process.js';

const CRITICAL_SLOPE = gradient('positive').convert((slope, entry) =>
  typeof entry.value === 'number' && slope > 2
    ? entry.expected(`a gradient up to 2, or an angle with its unit, such as "${slope} deg"`)
    : slope,
);

export const slopeFailure = defineProcess({
  lithologyKeys: {
    criticalSlope: oneOrTwo(CRITICAL_SLOPE, Infinity)
      .optional()
      .about('A gradient such as 0.05, or an angle such as 3 deg: one, or two.'),
  },
  beforeFiles: true,
  outsideErrorEstimate: ['criticalSlope'],
  isActive: ({ lithologies }) => lithologies.some(({ criticalSlope }) => criticalSlope),
  kernelSetup: ({ lithologies }) => ({
    columns: {
      weakness: byEnvironment((where) =>
        Float64Array.from(lithologies, (own) => 1 / (own.criticalSlope?.[where] ?? Infinity)),
      ),
    },
  }),
  weighs: true,
  start: (_, { kernel, arrays }) => ({
    previewSlides: (level) => kernel.previewSlides(level),
    beforeWeighing: (layer, level) => kernel.relaxSlopes(layer, level, arrays.change.slice()),
  }),
});

// Ground that is steeper than its critical slope slides after each step.

import { gradient } from '../../../model/keys/values.js';
import { byEnvironment, oneOrTwo } from '../model/environments.js';
import type { Basin, Span, StepHooks } from './hooks.js';
import { defineProcess } from './process.js';

const CRITICAL_SLOPE = gradient('positive').convert((slope, entry) =>
  typeof entry.value === 'number' && slope > 2
    ? entry.expected(`a gradient up to 2, or an angle with its unit, such as "${slope} deg"`)
    : slope,
);

class Slides implements StepHooks {
  /** While revised: how fast the step's own slides raise the ground, in m/yr. */
  private rise?: Float64Array;

  constructor(private readonly basin: Basin) {}

  pose({ start, end }: Span): void {
    const { origin } = this.basin.arrays;
    this.rise?.forEach((rate, cell) => (origin[cell] += rate * (end - start)));
  }

  previewSlides(level: Float64Array): void {
    this.basin.kernel.previewSlides(level);
  }

  revise(
    { start, end }: Span,
    { elevation, seaLevel }: Pick<Span, 'elevation' | 'seaLevel'>,
  ): undefined {
    const level = elevation.map((ground) => ground - seaLevel);
    const slid = level.slice();
    this.previewSlides(slid);
    this.rise = slid.map((after, cell) => (after - level[cell]) / (end - start));
  }

  revert(): void {
    this.rise = undefined;
  }

  beforeWeighing(layer: number, level: Float64Array): void {
    this.basin.kernel.relaxSlopes(layer, level, this.basin.arrays.change.slice());
  }
}

export const slopeFailure = defineProcess({
  lithologyKeys: {
    criticalSlope: oneOrTwo(CRITICAL_SLOPE, Infinity)
      .optional()
      .about('A gradient such as 0.05, or an angle such as 3 deg: one, or two.'),
  },
  beforeFiles: true,
  lags: () => true,
  isActive: ({ lithologies }) => lithologies.some(({ criticalSlope }) => criticalSlope),
  kernelSetup: ({ lithologies }) => ({
    columns: {
      weakness: byEnvironment((where) =>
        Float64Array.from(lithologies, (own) => 1 / (own.criticalSlope?.[where] ?? Infinity)),
      ),
    },
  }),
  weighs: true,
  start: (_, basin) => new Slides(basin),
});

import { DURATION, formatNumber } from '../../core/units.js';
import { list, section } from '../keys/sections.js';
import { degrees, quantity, time } from '../keys/values.js';
import type { Reading } from '../reading.js';
import type { Curve } from '../types.js';
import { inCurveUnit, SHIFT } from './series.js';
import type { CurveSetting } from './setting.js';

const MOST_CYCLES = 1e7;

const SINUSOID = section(
  {
    period: quantity(DURATION, 'positive'),
    amplitude: inCurveUnit((entry, { measure }: CurveSetting) =>
      entry.quantity(measure, 'not negative'),
    ).about('Half the range from trough to peak.'),
    phase: degrees()
      .default(0)
      .about('In degrees; at 0 the sinusoid rises through its mean at time 0.'),
    peak: time.optional().about('The time of any one peak, in place of phase.'),
  },
  function* (term, setting: CurveSetting, item) {
    const period = term.period.read();
    if ((setting.span.end - setting.span.start) / period > MOST_CYCLES) {
      term.period.expected(`a period that fits at most ${MOST_CYCLES} times into the run`);
    }
    if (term.phase.given && term.peak.given) item.expected('"phase" or "peak", not both');
    const peak = term.peak.read();
    const turns = peak === undefined ? term.phase.read() / 360 : 0.25 - (peak % period) / period;
    const amplitude = yield* term.amplitude.resolve(setting);
    return { period, amplitude, phase: 2 * Math.PI * (turns % 1) };
  },
);

export const SINUSOID_KEYS = {
  sinusoids: list(SINUSOID, 'a list of { period, amplitude }').about(
    'Cycles that are added to the mean.',
  ),
  mean: inCurveUnit((entry, { measure, sign }: CurveSetting) => entry.quantity(measure, sign))
    .optional()
    .about('Default: 0.'),
  shift: SHIFT,
};

/** A mean plus sinusoids, such as orbital cycles. */
export const SINUSOIDS = section(
  SINUSOID_KEYS,
  function* (fields, setting: CurveSetting, entry): Reading<Curve> {
    const { measure, sign } = setting;
    const shift = yield* fields.shift.resolve(setting);
    const unshifted = yield* fields.mean.resolve(shift ? { ...setting, sign: 'any' } : setting);
    const mean = shift ? (unshifted ?? 0) + shift : (unshifted ?? 0);
    const terms = yield* fields.sinusoids.resolve(setting);
    const totalAmplitude = terms.reduce((sum, { amplitude }) => sum + amplitude, 0);
    if (!Number.isFinite(Math.abs(mean) + totalAmplitude))
      entry.fail('the amplitudes are too large');
    if (sign !== 'any' && totalAmplitude > mean * (1 + 1e-14)) {
      const show = (value: number) => `${formatNumber(value)} ${measure.unit}`.trim();
      entry.fail(
        `found amplitudes that add up to ${show(totalAmplitude)} about a mean of ${show(mean)}; ` +
          `expected a mean at least as large, since ${measure.name} cannot be negative`,
      );
    }
    return { kind: 'sinusoids', mean, terms };
  },
);

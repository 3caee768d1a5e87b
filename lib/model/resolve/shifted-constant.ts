import { describeSign, describeValue, type Entry, hasSign } from '../../core/entry.js';
import { section } from '../keys/sections.js';
import type { Reading } from '../reading.js';
import type { Curve } from '../types.js';
import { inCurveUnit } from './series.js';
import type { CurveSetting } from './setting.js';

const AMOUNT = inCurveUnit((entry, { measure }: CurveSetting) => entry.quantity(measure));

export const isShiftedConstant = (entry: Entry): boolean =>
  entry.get('shift').given && ['file', 'points', 'sinusoids'].every((key) => !entry.get(key).given);

/** One value with a `shift`, so that a shift can be set whatever form a curve has. */
export const SHIFTED_CONSTANT = section(
  {
    mean: AMOUNT.optional().about('The value before the shift. Default: 0.'),
    shift: AMOUNT.about('An amount added to it, such as -20 m.'),
  },
  function* ({ mean, shift }, setting: CurveSetting, entry): Reading<Curve> {
    const { measure, sign } = setting;
    const value = ((yield* mean.resolve(setting)) ?? 0) + (yield* shift.resolve(setting));
    if (!hasSign(value, sign)) {
      const found = `${describeValue(value)} ${measure.unit}`.trim();
      entry.fail(`found ${found} after the shift; expected ${describeSign(measure.name, sign)}`);
    }
    return { kind: 'constant', value };
  },
);

import type { CurveData, CurveOptions } from './types.js';
export declare function parseCurve(
  bytes: Buffer,
  file: string,
  options?: CurveOptions,
): Promise<CurveData>;

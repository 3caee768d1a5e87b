import type { LasOptions, WellLog } from './types.js';
export declare function isLas(bytes: Buffer): boolean;
export declare function parseLas(
  bytes: Buffer,
  file: string,
  options?: LasOptions,
): Promise<WellLog>;

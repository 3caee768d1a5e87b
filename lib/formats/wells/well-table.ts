import type { WellTable, WellTableOptions } from './types.js';
export declare function parseWellTable(
  bytes: Buffer,
  file: string,
  options?: WellTableOptions,
): Promise<WellTable>;

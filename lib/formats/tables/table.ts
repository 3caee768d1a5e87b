import type { Table, TableOptions } from './types.js';
/** Whether the bytes look like a table. Text grids and logs may too, so ask about those first. */
export declare function isTable(bytes: Buffer): boolean;
export declare function parseTable(
  bytes: Buffer,
  file: string,
  options?: TableOptions,
): Promise<Table>;

import type { BlockReader, NetcdfWriter } from '../../formats/netcdf.js';
import { type FieldTable, storedFields } from '../fields.js';
import type { Frame } from '../record.js';

export function writeFrame(
  file: NetcdfWriter,
  fields: FieldTable,
  frame: Frame,
  index: number,
): void {
  file.write('time', [[index, index + 1]], Float64Array.of(frame.time));
  for (const [name, { variable }] of storedFields(fields)) {
    file.write(variable, [[index, index + 1]], frame.fields[name]);
  }
}

export function readFrame(file: BlockReader, fields: FieldTable, index: number): Frame {
  const read = (variable: string, single = false) =>
    file[single ? 'readSingle' : 'read'](variable, [[index, index + 1]]);
  const pairs = storedFields(fields).map(
    ([name, { variable, single }]) => [name, read(variable, single)] as const,
  );
  return { time: read('time')[0], fields: Object.fromEntries(pairs) };
}

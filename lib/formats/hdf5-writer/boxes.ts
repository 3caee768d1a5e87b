// Rectangular parts of arrays that are stored in row-major order.

export interface Box {
  origin: readonly number[];
  shape: readonly number[];
}

/** The values that fill a box. */
export interface FilledBox extends Box {
  values: Float64Array | Float32Array | Int32Array;
}

export const countOf = (shape: readonly number[]) => shape.reduce((all, size) => all * size, 1);

export function intersect(one: Box, other: Box): Box {
  const end = ({ origin, shape }: Box, axis: number) => origin[axis] + shape[axis];
  const origin = one.origin.map((start, axis) => Math.max(start, other.origin[axis]));
  const shape = origin.map((start, axis) => Math.min(end(one, axis), end(other, axis)) - start);
  return { origin, shape };
}

/** The origins of the tiles of a shape that a box touches, in row-major order. */
export function tilesOver({ origin, shape }: Box, tile: readonly number[]): number[][] {
  if (countOf(shape) === 0) return [];
  let tiles: number[][] = [[]];
  tile.forEach((size, axis) => {
    const first = Math.floor(origin[axis] / size);
    const length = Math.ceil((origin[axis] + shape[axis]) / size) - first;
    tiles = tiles.flatMap((outer) =>
      Array.from({ length }, (_, n) => [...outer, (first + n) * size]),
    );
  });
  return tiles;
}

/** Copies the values of the part that two boxes share. */
export function copyOverlap(from: FilledBox, to: FilledBox): void {
  const { origin, shape } = intersect(from, to);
  // Trailing axes that both boxes span alike make one unbroken run of values.
  let inner = shape.length - 1;
  while (inner > 0 && shape[inner] === from.shape[inner] && shape[inner] === to.shape[inner])
    inner--;
  const stride = countOf(shape.slice(inner + 1));

  function copy(axis: number, outerSource: number, outerTarget: number): void {
    const source = outerSource * from.shape[axis] + origin[axis] - from.origin[axis];
    const target = outerTarget * to.shape[axis] + origin[axis] - to.origin[axis];
    if (axis === inner) {
      const run = from.values.subarray(source * stride, (source + shape[axis]) * stride);
      to.values.set(run, target * stride);
    } else {
      for (let n = 0; n < shape[axis]; n++) copy(axis + 1, source + n, target + n);
    }
  }
  copy(0, 0, 0);
}

// Matrices with known properties, and the arithmetic to check a solver's answer independently.

export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export const vector = (length, entry) => Float64Array.from({ length }, (_, i) => entry(i));

/** Compresses rows given as lists of [column, value or flattened block]. */
export function fromRows(rows, block = 1) {
  const sorted = rows.map((row) => row.toSorted((a, b) => a[0] - b[0]));
  const start = new Int32Array(rows.length + 1);
  sorted.forEach((row, i) => (start[i + 1] = start[i] + row.length));
  const entries = sorted.flat();
  return {
    block,
    start,
    column: Int32Array.from(entries, ([column]) => column),
    value: Float64Array.from(entries.flatMap(([, value]) => value)),
  };
}

export function neighboursOf(cell, nx, ny) {
  const [x, y] = [cell % nx, Math.floor(cell / nx)];
  return [
    y > 0 && cell - nx,
    x > 0 && cell - 1,
    x < nx - 1 && cell + 1,
    y < ny - 1 && cell + nx,
  ].filter((other) => other !== false);
}

/** The five-point matrix of -div(diag(kx, ky) grad u), with u = 0 around the grid. */
export function dirichlet(nx, ny, kx = 1, ky = 1) {
  return fromRows(
    Array.from({ length: nx * ny }, (_, i) => [
      [i, 2 * kx + 2 * ky],
      ...neighboursOf(i, nx, ny).map((j) => [j, Math.abs(i - j) === nx ? -ky : -kx]),
    ]),
  );
}

export function multiply({ start, column, value, block = 1 }, x) {
  return vector(x.length, (unknown) => {
    const [i, r] = [Math.floor(unknown / block), unknown % block];
    let sum = 0;
    for (let k = start[i]; k < start[i + 1]; k++) {
      for (let c = 0; c < block; c++) {
        sum += value[(k * block + r) * block + c] * x[column[k] * block + c];
      }
    }
    return sum;
  });
}

const norm = (x) => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
export const relativeDistance = (x, from) =>
  norm(x.map((value, i) => value - from[i])) / norm(from);
export const relativeResidual = (matrix, x, b) => relativeDistance(multiply(matrix, x), b);

/**
 * A Newton system of the surface model on a rough coast: upwind transport of each lithology, a
 * hundredfold jump of diffusivity at the shoreline, limited cells on the high ground, and outlets
 * with dense diagonal blocks along the last row.
 */
export function coast(nx, ny, lithologies, seed = 1) {
  const random = seededRandom(seed);
  const cells = nx * ny;
  const L = lithologies;
  const elevation = vector(cells, (i) => {
    const [x, y] = [(i % nx) / nx, Math.floor(i / nx) / ny];
    return 100 - 200 * x + 20 * Math.sin(7 * y) + random();
  });
  const limited = Uint8Array.from(elevation, (e) => e > 60);
  const coefficient = (e, j) => (e > 0 ? 1e3 : 10) / (1 + j * (e > 0 ? 3 : 1));
  const diffusivity = vector(cells * L, (at) => coefficient(elevation[Math.floor(at / L)], at % L));
  const potential = (cell, j) => diffusivity[cell * L + j] * elevation[cell];

  const rows = Array.from({ length: cells }, (_, i) =>
    [i, ...neighboursOf(i, nx, ny)].map((j) => [j, new Array(L * L).fill(0)]),
  );
  const block = (i, j) => rows[i].find(([column]) => column === j)[1];
  const addConcentration = (target, j, derivative) => {
    if (j > 0) target[j * L + j] += derivative;
    else for (let c = 1; c < L; c++) target[c] -= derivative;
  };
  for (let high = 0; high < cells; high++) {
    for (let j = 0; j < L; j++) {
      if (!limited[high]) block(high, high)[j * L] += 1 / L;
      addConcentration(block(high, high), j, 1);
      for (const low of neighboursOf(high, nx, ny)) {
        if (elevation[low] >= elevation[high]) continue;
        const drop = potential(high, j) - potential(low, j);
        for (const [row, sign] of [
          [high, 1],
          [low, -1],
        ]) {
          block(row, high)[j * L] +=
            (sign * (limited[high] ? drop : diffusivity[high * L + j])) / L;
          if (!limited[low]) block(row, low)[j * L] -= (sign * diffusivity[low * L + j]) / L;
          addConcentration(block(row, high), j, sign * drop);
        }
      }
    }
    if (high >= cells - nx) {
      const own = block(high, high);
      for (let at = 0; at < L * L; at++) own[at] += (0.5 * random()) / L;
    }
  }
  return {
    ...fromRows(rows, L),
    rightHandSide: vector(cells * L, () => random() - 0.5),
    downhill: Int32Array.from(elevation.keys()).sort((a, b) => elevation[b] - elevation[a]),
    limited,
    diffusivity,
  };
}

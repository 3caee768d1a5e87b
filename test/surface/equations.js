// Equations (6) to (10) of Gervais & Masson (2008), written as plainly as possible and sharing
// nothing with the solver. They are evaluated on what a simulation reports.

const sum = (values) => values.reduce((total, value) => total + value, 0);

export function diffusivity({ continental, marine }, beta, level) {
  if (Math.abs(level) >= beta || continental === marine) return level > 0 ? continental : marine;
  return (
    Math.sqrt(continental * marine) *
    Math.exp((Math.log(continental / marine) * level) / (2 * beta))
  );
}

/** The integral of the diffusivity from sea level. */
export function potential(lithology, beta, level) {
  const { continental, marine } = lithology;
  const beyond = level > 0 ? continental : marine;
  if (beta === 0 || continental === marine) return beyond * level;
  const inRamp = Math.min(Math.max(level, -beta), beta);
  const growth = Math.log(continental / marine) / (2 * beta);
  const ramp = (Math.sqrt(continental * marine) * Math.expm1(growth * inRamp)) / growth;
  return ramp + beyond * (level - inRamp);
}

function edgesOf({ nx, ny, dx, dy, topography }) {
  const edges = [];
  for (let a = 0; a < nx * ny; a++) {
    if (a % nx < nx - 1) edges.push({ a, b: a + 1, length: dy, distance: dx });
    if (a + nx < nx * ny) edges.push({ a, b: a + nx, length: dx, distance: dy });
  }
  return edges.filter(({ a, b }) => !Number.isNaN(topography[a] + topography[b]));
}

/** Pairs of a cell and its share of a source or an outlet. */
function sharesOf({ nx, ny, dx, dy, topography }, { side, from, to, x, y }) {
  if (!side) return [[Math.floor(y / dy) * nx + Math.floor(x / dx), 1]];
  const [count, size, first, stride] = {
    west: [ny, dy, 0, nx],
    east: [ny, dy, nx - 1, nx],
    south: [nx, dx, 0, 1],
    north: [nx, dx, nx * (ny - 1), 1],
  }[side];
  const overlaps = Array.from({ length: count }, (_, i) => [
    first + i * stride,
    Math.min(to, (i + 1) * size) - Math.max(from, i * size),
  ]).filter(([cell, overlap]) => overlap > 0 && !Number.isNaN(topography[cell]));
  const total = sum(overlaps.map(([, overlap]) => overlap));
  return overlaps.map(([cell, overlap]) => [cell, overlap / total]);
}

function halfWidth(basin, elevation, seaLevel) {
  const { nx, ny, dx, dy, smoothing } = basin;
  if (!smoothing.adaptive) return smoothing;
  const slopes = edgesOf(basin)
    .filter(({ a, b }) => elevation[a] > seaLevel !== elevation[b] > seaLevel)
    .map(({ a, b, distance }) => Math.abs(elevation[a] - elevation[b]) / distance);
  const diameter = Math.hypot(nx > 1 ? nx * dx : 0, ny > 1 ? ny * dy : 0);
  return smoothing.adaptive * diameter * Math.max(0, ...slopes);
}

function observe(basin, simulation) {
  const count = basin.lithologies.length;
  const { start, solids, basementEroded } = simulation.columns();
  const bedsOf = (cell) => {
    const beds = [];
    for (let bed = start[cell]; bed < start[cell + 1]; bed++) {
      beds.push(Array.from(solids.subarray(bed * count, (bed + 1) * count)));
    }
    return beds;
  };
  return {
    time: simulation.time,
    elevation: simulation.elevation(),
    limiter: simulation.limiter(),
    fractions: basin.lithologies.map(({ name }) => simulation.surfaceFraction(name)),
    beds: Array.from(basementEroded, (_, cell) => bedsOf(cell)),
    basementEroded,
    thinnest: solids.reduce((least, part) => Math.min(least, part), 0),
  };
}

/** Metres of each lithology in a column, less what its basement has lost. */
function holdings({ lithologies, basement }, { beds, basementEroded }, cell) {
  return lithologies.map(
    ({ name }, i) =>
      sum(beds[cell].map((bed) => bed[i])) - basementEroded[cell] * (basement[name] ?? 0),
  );
}

/** Equations (8) and (9): each lithology's part in a change of thickness. */
function accumulation({ lithologies, basement }, beds, change, fractions) {
  if (change >= 0) return fractions.map((fraction) => fraction * change);
  const parts = lithologies.map(() => 0);
  let left = -change;
  for (const bed of beds.toReversed()) {
    const taken = Math.min(left, sum(bed));
    if (taken > 0) bed.forEach((part, i) => (parts[i] -= (part * taken) / sum(bed)));
    left -= taken;
  }
  return parts.map((part, i) => part - left * (basement[lithologies[i].name] ?? 0));
}

/** A zero diffusivity beside others counts as 1e-12 of the largest. */
function withTraces(lithologies) {
  const trace = 1e-12 * Math.max(...lithologies.flatMap((l) => [l.continental, l.marine]));
  return lithologies.map(({ name, continental, marine }) => ({
    name,
    continental: continental || trace,
    marine: marine || trace,
  }));
}

function checkStep(basin, before, after, note) {
  const { dx, dy } = basin;
  const lithologies = withTraces(basin.lithologies);
  const duration = after.time - before.time;
  const toMetres = duration / (dx * dy);
  const at = (first, last, time) => first + ((last - first) * time) / (basin.step * basin.steps);
  const middle = (before.time + after.time) / 2;
  // Simpson's rule is exact for a product of two lines.
  const mean = (f) => (f(before.time) + 4 * f(middle) + f(after.time)) / 6;
  const overStep = (maps, cell) => at(maps[0][cell], maps[1][cell], middle) * duration;
  const beta = halfWidth(basin, before.elevation, at(...basin.seaLevel, before.time));
  const level = after.elevation.map((height) => height - at(...basin.seaLevel, after.time));
  const { limiter, fractions } = after;

  const received = lithologies.map(() => new Float64Array(level.length));
  const supplied = lithologies.map(() => 0);
  lithologies.forEach((lithology, i) => {
    for (const { a, b, length, distance } of edgesOf(basin)) {
      const upper = level[a] > level[b] ? a : b;
      const drop = potential(lithology, beta, level[a]) - potential(lithology, beta, level[b]);
      const flux = (length / distance) * limiter[upper] * fractions[i][upper] * drop;
      received[i][a] -= flux * toMetres;
      received[i][b] += flux * toMetres;
    }
    for (const source of basin.sources) {
      const shares = source.composition.map((composition) => composition[lithology.name] ?? 0);
      const rate = mean((time) => at(...source.rate, time) * at(...shares, time));
      supplied[i] += rate * duration;
      for (const [cell, share] of sharesOf(basin, source))
        received[i][cell] += rate * share * toMetres;
    }
  });
  for (const outlet of basin.outlets) {
    for (const [cell, share] of sharesOf(basin, outlet)) {
      // The mix follows a ramp of at least 1 mm, and is the surface's own if nothing diffuses.
      const weights = lithologies.map(
        (lithology, i) =>
          fractions[i][cell] * (diffusivity(lithology, Math.max(beta, 1e-3), level[cell]) || 1),
      );
      const outflow = limiter[cell] * at(...outlet.rate, middle) * share * toMetres;
      weights.forEach(
        (weight, i) => (received[i][cell] -= weight && (outflow * weight) / sum(weights)),
      );
    }
  }

  // An error in elevation shows in a cell's balance multiplied by this.
  const fastest = Math.max(
    ...lithologies.flatMap(({ continental, marine }) => [continental, marine]),
  );
  const stiffness = 1 + 2 * fastest * duration * (dx ** -2 + dy ** -2);
  note('bounds', -after.thinnest);
  basin.topography.forEach((height, cell) => {
    if (Number.isNaN(height)) {
      return note('columns', Number.isNaN(level[cell]) ? after.beds[cell].length : Infinity);
    }
    const sunk = basin.subsidence ? overStep(basin.subsidence, cell) : 0;
    const change = after.elevation[cell] - before.elevation[cell] + sunk;
    const aboveFloor = basin.erosion ? change + overStep(basin.erosion, cell) : Infinity;
    const surface = fractions.map((map) => map[cell]);
    const parts = accumulation(basin, before.beds[cell], change, surface);
    const [held, holds] = [before, after].map((state) => holdings(basin, state, cell));
    parts.forEach((part, i) => {
      note('balance', Math.abs(part - received[i][cell]) / stiffness);
      note('columns', Math.abs(holds[i] - held[i] - part));
      note('bounds', -surface[i]);
    });
    note('bounds', Math.max(Math.abs(sum(surface) - 1), -limiter[cell], limiter[cell] - 1));
    note('constraint', Math.abs(Math.min(1 - limiter[cell], aboveFloor)));
  });
  return supplied;
}

/**
 * Runs a simulation to its end, and returns the worst breach of each equation:
 * - `balance`: (6), as an error of elevation in metres;
 * - `bounds`: (7), and the bounds on λ, the concentrations and the beds;
 * - `columns`: (8) and (9), in metres;
 * - `constraint`: (10);
 * - `mass`: any lithology's loss or gain in the columns, over the volume moved.
 */
export function audit(basin, simulation) {
  const worst = { balance: 0, bounds: 0, columns: 0, constraint: 0, mass: 0 };
  const note = (name, breach) => (worst[name] = Math.max(worst[name], breach));
  const supplied = basin.lithologies.map(() => 0);
  const seen = { limited: 0, eroded: 0, filled: 0 };
  const first = observe(basin, simulation);
  let last = first;
  while (!simulation.done) {
    const before = last;
    simulation.step();
    last = observe(basin, simulation);
    checkStep(basin, before, last, note).forEach((volume, i) => (supplied[i] += volume));
    last.limiter.forEach((limiter, cell) => {
      const gain = sum(holdings(basin, last, cell)) - sum(holdings(basin, before, cell));
      if (limiter < 1) seen.limited++;
      else if (gain !== 0) seen[gain < 0 ? 'eroded' : 'filled']++;
    });
  }

  const area = basin.dx * basin.dy;
  const gains = first.beds.map((_, cell) => {
    const held = holdings(basin, first, cell);
    return holdings(basin, last, cell).map((holds, i) => (holds - held[i]) * area);
  });
  // Differences of columns cannot resolve less than a micrometre to eight digits.
  const moved = Math.max(
    sum(supplied),
    sum(gains.flat().map(Math.abs)) / 2,
    1e-6 * area * gains.length,
  );
  const reported = simulation.massBalance();
  basin.lithologies.forEach(({ name }, i) => {
    const exported = basin.outlets.length > 0 ? reported[name].exported : 0;
    note('mass', Math.abs(sum(gains.map((gain) => gain[i])) + exported - supplied[i]) / moved);
    note('mass', reported[name].relativeError);
  });
  return { ...worst, seen };
}

const LIMITS = { balance: 1e-7, bounds: 1e-12, columns: 1e-9, constraint: 1e-9, mass: 1e-8 };

/** What holds at any solver tolerance, and at either order. */
export const INVARIANTS = ['bounds', 'columns', 'constraint', 'mass'];

/** The entries of an audit that are beyond their limits. */
export function breaches(found, names = Object.keys(LIMITS)) {
  const broken = names.filter((name) => !(found[name] <= LIMITS[name]));
  return Object.fromEntries(broken.map((name) => [name, found[name]]));
}

import { complete, REAL_CHEZY, rigid, spring, YEAR } from './rivers.js';

const [WIDTH, RADIUS, SLOPE] = [2000, 700, 0.002];

/**
 * Pours `discharge` m³/s on the top of a cone, n cells across. Gives the least and the most flow
 * per width on a ring about it, as shares of the even spread Q / (2π r).
 */
export async function spreadOnCone(n, discharge) {
  const dx = WIDTH / n;
  const radiusAt = (x, y) => Math.hypot(x - WIDTH / 2, y - WIDTH / 2);
  const simulation = await complete(
    rigid({
      ...{ nx: n, ny: n, dx, step: 1000, steps: 10, chezy: REAL_CHEZY },
      topography: (x, y) => 100 - SLOPE * radiusAt(x, y),
      water: { open: ['west', 'east', 'south', 'north'].map((side) => ({ side })) },
      sources: [spring({ at: { x: `${WIDTH / 2} m`, y: `${WIDTH / 2} m` } }, discharge * YEAR)],
    }),
  );
  const depth = simulation.waterDepth();
  const surface = simulation.elevation().map((ground, cell) => ground + depth[cell]);
  const shares = [];
  depth.forEach((w, cell) => {
    const r = radiusAt(((cell % n) + 0.5) * dx, (Math.floor(cell / n) + 0.5) * dx);
    if (Math.abs(r - RADIUS) > dx / 2) return;
    const fall = Math.hypot(
      surface[cell + 1] - surface[cell - 1],
      surface[cell + n] - surface[cell - n],
    );
    const flow = REAL_CHEZY * w ** 1.5 * Math.sqrt(fall / (2 * dx));
    shares.push((flow * 2 * Math.PI * r) / (discharge * YEAR));
  });
  return { least: Math.min(...shares), most: Math.max(...shares), depth };
}

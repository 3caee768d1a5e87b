// The problems that Clinoform and the peers both solve, in metres and years.

export const DIFFUSIVITIES = [300, 1000, 3000, 10_000, 30_000];

// Half-waves along x and y, and amplitude: a basin-wide swell, down to hills 20 km across.
const MODES = [
  [1, 1, 50],
  [2, 1, 20],
  [1, 3, 12],
  [4, 3, 8],
  [7, 5, 5],
  [11, 13, 3],
  [23, 17, 1.5],
];
// The relief is under 100 m, so all the ground stays under water.
const MEAN_DEPTH = 100;
const WAVE_BASE = 60;
const RAMP_HALF_WIDTH = 100;

export function poseProblem(law, diffusivity, quick) {
  const [cells, cellSize] = quick ? [51, 4000] : [201, 1000];
  const ground = { modes: MODES, meanDepth: MEAN_DEPTH, waveBase: WAVE_BASE };
  return { law, diffusivity, cells, cellSize, span: 100e3, ...ground };
}

/** The ground at the cell centres, with each mode scaled by `factor(kx, ky)` of its wavenumbers. */
function ground({ cells, cellSize, modes, meanDepth }, factor) {
  const elevation = new Float64Array(cells * cells).fill(-meanDepth);
  for (const [m, n, amplitude] of modes) {
    const [kx, ky] = [m, n].map((waves) => (Math.PI * waves) / (cells * cellSize));
    const height = amplitude * factor(kx, ky);
    for (let cell = 0; cell < elevation.length; cell++) {
      const [x, y] = [cell % cells, Math.floor(cell / cells)].map((i) => (i + 0.5) * cellSize);
      elevation[cell] += height * Math.cos(kx * x) * Math.cos(ky * y);
    }
  }
  return elevation;
}

/** The linear problem's final ground: exact in time on the five-point grid, and in the continuum. */
export function exactSolutions(problem) {
  const { diffusivity, span, cellSize } = problem;
  const decay = (kx, ky) => Math.exp(-diffusivity * span * (kx ** 2 + ky ** 2));
  const onGrid = (k) => (2 / cellSize) * Math.sin((k * cellSize) / 2);
  return {
    grid: ground(problem, (kx, ky) => decay(onGrid(kx), onGrid(ky))),
    continuum: ground(problem, decay),
  };
}

/**
 * Landlab's submarine diffusivity is constant down to the wave base, and falls by e with each
 * further wave base. The shoreline ramp is the same law, once its top is put at the wave base.
 */
function submarineLaw({ diffusivity, waveBase }) {
  const marine = diffusivity * Math.exp((-2 * RAMP_HALF_WIDTH) / waveBase);
  return {
    seaLevel: `${-waveBase - RAMP_HALF_WIDTH} m`,
    shorelineSmoothing: `${RAMP_HALF_WIDTH} m`,
    lithologies: {
      sand: { diffusivity: { continental: `${diffusivity} m2/yr`, marine: `${marine} m2/yr` } },
    },
  };
}

export function definitionOf(problem, steps) {
  const { law, diffusivity, cells, cellSize, span } = problem;
  const side = `${cells * cellSize} m`;
  return {
    grid: { cellSize: `${cellSize} m`, width: side, height: side },
    time: { start: '0 yr', end: `${span} yr`, step: `${span / steps} yr` },
    topography: ground(problem, () => 1),
    ...(law === 'submarine'
      ? submarineLaw(problem)
      : { lithologies: { sand: { diffusivity: `${diffusivity} m2/yr` } } }),
  };
}

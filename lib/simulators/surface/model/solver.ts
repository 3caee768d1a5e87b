// The solver's settings: a preset, and the keys that override it.

import { LENGTH } from '../../../core/units.js';
import { resolveKeys, section, type Values, withoutAbsent } from '../../../model/keys/sections.js';
import { choice, count, name, number, numberWithin, quantity } from '../../../model/keys/values.js';
import type { Reading } from '../../../model/reading.js';
import type { BaseLithology } from './lithology.js';

const REDUCTION = numberWithin({ above: 0, below: 1 }, 'a number below 1')
  .before((entry) => number('positive').read(entry))
  .optional();

const SOLVER_KEYS = {
  preset: choice(['default', 'gervais-masson', 'peton'])
    .default('default')
    .about('The settings that the other keys override.'),
  scheme: choice(['implicit', 'semi-implicit']).optional().about('The time scheme.'),
  order: choice([1, 2]).optional().about('Order in time of the topography: 1 is backward Euler.'),
  slopes: choice(['implicit', 'lagged'])
    .before((entry) => {
      // The nearest spelling means the opposite.
      if (typeof entry.value === 'string' && /^\s*(explicit|semi)/i.test(entry.value)) {
        entry.expected('one of implicit, lagged; did you mean lagged?');
      }
    })
    .optional()
    .about('Whether slopeExponent takes its slopes from the end of the step, or from the start.'),
  newton: choice(['auto', 'switching', 'min']).optional().about('The nonlinear method.'),
  linear: choice(['auto', 'direct', 'ilu', 'bgs-ilu', 'bgs-lu', 'bgs-amg', 'schwarz'])
    .optional()
    .about('The linear solver.'),
  krylov: choice(['gmres', 'bicgstab']).optional().about('The Krylov method.'),
  decoupling: choice(['gauss', 'sum', 'weighted'])
    .optional()
    .about('How thickness is decoupled from composition.'),
  concentrations: choice([
    'block-gauss-seidel',
    'block-jacobi',
    'point-gauss-seidel',
    'point-jacobi',
  ])
    .optional()
    .about('How the preconditioner treats the concentrations.'),
  onFailure: choice(['continuation', 'halve', 'stop'])
    .optional()
    .about('What follows a step that fails.'),
  eliminated: name
    .convert((own, entry, { names }: { names: string[] }) =>
      names.indexOf(names.includes(own) ? own : entry.choice(names)),
    )
    .optional()
    .about('The lithology whose concentration is eliminated.'),
  tolerance: quantity(LENGTH, 'positive')
    .optional()
    .about('The imbalance allowed in a cell, a length.'),
  relativeTolerance: REDUCTION.about('The fall in residual that ends switching Newton.'),
  linearTolerance: REDUCTION.about(
    "The relative residual that ends a linear solve; absent, it follows Newton's progress.",
  ),
  maxNewtonIterations: count(1_000_000)
    .optional()
    .about('The most Newton iterations in one attempt.'),
  maxLinearIterations: count(1_000_000)
    .optional()
    .about('The most Krylov iterations in one solve.'),
  restart: count(10_000).optional().about('GMRES restarts after this many iterations.'),
  fill: count(100, 0).optional().about('The level of fill: k in ILU(k).'),
  stepGrowth: numberWithin({ least: 1 }, 'a number of 1 or more')
    .optional()
    .about('The factor by which steps grow towards time.step.'),
};

type Overridden = Values<typeof SOLVER_KEYS>;

/** `eliminated` is the index of a lithology, and `tolerance` is in metres. */
export interface SolverSettings
  extends Required<Omit<Overridden, 'linearTolerance'>>, Pick<Overridden, 'linearTolerance'> {}

/** A preset holds every setting but the eliminated lithology, which depends on the model. */
type SolverPreset = Omit<SolverSettings, 'preset' | 'eliminated'>;

const DEFAULT: SolverPreset = {
  scheme: 'implicit',
  order: 1,
  slopes: 'implicit',
  newton: 'auto',
  linear: 'auto',
  krylov: 'gmres',
  fill: 0,
  decoupling: 'gauss',
  concentrations: 'block-gauss-seidel',
  tolerance: 1e-3,
  relativeTolerance: 1e-6,
  maxNewtonIterations: 35,
  maxLinearIterations: 1000,
  restart: 100,
  onFailure: 'continuation',
  stepGrowth: 1.2,
};

export const PRESETS: Record<SolverSettings['preset'], SolverPreset> = {
  default: DEFAULT,
  'gervais-masson': {
    ...DEFAULT,
    newton: 'switching',
    linear: 'bgs-amg',
    linearTolerance: 1e-6,
    onFailure: 'halve',
  },
  peton: {
    ...DEFAULT,
    slopes: 'lagged',
    newton: 'min',
    linear: 'ilu',
    krylov: 'bicgstab',
    fill: 2,
    tolerance: 0.01,
    linearTolerance: 1e-5,
    maxNewtonIterations: 20,
    maxLinearIterations: 10_000,
    onFailure: 'halve',
    stepGrowth: 1.1,
  },
};

/** By marine × continental diffusivity, then by their sum. */
function mostDiffusive(lithologies: BaseLithology[]): number {
  const ranked = lithologies.map(({ diffusivity: { marine, continental } }, index) => ({
    index,
    product: marine * continental,
    sum: marine + continental,
  }));
  return ranked.sort((a, b) => b.product - a.product || b.sum - a.sum)[0].index;
}

export interface SolverContext {
  lithologies: BaseLithology[];
  names: string[];
  hasWater: boolean;
}

export const SOLVER = section(
  SOLVER_KEYS,
  function* (fields, problem: SolverContext, entry): Reading<SolverSettings> {
    const { preset, ...given } = withoutAbsent(yield* resolveKeys(entry, SOLVER_KEYS, problem));
    const settings = {
      preset,
      ...PRESETS[preset],
      eliminated: mostDiffusive(problem.lithologies),
      ...given,
    };
    if (settings.order === 2 && settings.scheme === 'semi-implicit') {
      fields.order.fail(
        'found order 2 with the semi-implicit scheme; expected order 1, or scheme: implicit',
      );
    }
    if (problem.hasWater && settings.order === 2) {
      fields.order.fail('found order 2 in a model with water; expected order 1');
    }
    if (problem.hasWater && settings.scheme === 'semi-implicit') {
      fields.scheme.fail('found the semi-implicit scheme in a model with water; expected implicit');
    }
    return settings;
  },
)
  .implied()
  .about('Numerical settings. The default needs no tuning.');

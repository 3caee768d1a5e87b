import type { Schedule } from '../../../model/types.js';
import type { SolverSettings } from './solver.js';

// The semi-implicit scheme starts from a rough limiter, so it needs a short first step.
const SEMI_IMPLICIT_START = 0.1;

export function firstStepLength({ time, solver }: { time: Schedule; solver: SolverSettings }) {
  return time.firstStep ?? time.step * (solver.scheme === 'implicit' ? 1 : SEMI_IMPLICIT_START);
}

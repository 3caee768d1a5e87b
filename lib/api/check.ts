// Reruns a model with shorter steps and on other cells, to see how much its answer depends on them.
import { Entry } from '../core/entry.js';
import { ClinoformError, InputError } from '../core/errors.js';
import { absolutePath, isFileUrl } from '../core/paths.js';
import { checkOptions } from '../core/threads.js';
import { formatLength, FRACTION, LENGTH } from '../core/units.js';
import type { Progress } from '../core/worker/progress.js';
import { valueOf } from '../core/worker/thread.js';
import type { DatasetRecord } from '../dataset/record.js';
import type { Grid } from '../formats/grids/grid.js';
import type { Overrides } from '../model/overrides.js';
import { runOnThread } from '../run/jobs.js';
import { kindOf } from '../simulators/index.js';
import { type ModelDocument, openDocument, resolveDocument } from '../simulators/resolve.js';
import {
  compareBasins,
  finalBasin,
  type Movement,
} from '../simulators/surface/convergence/compare.js';
import { definitionOn, otherGrids } from '../simulators/surface/convergence/other-grid.js';
import { recommend, type Recommendation } from '../simulators/surface/convergence/recommend.js';
import { resampleModel } from '../simulators/surface/convergence/resample-model.js';
import { longestStep, withShorterSteps } from '../simulators/surface/convergence/shorter-steps.js';
import { SurfaceDataset } from '../simulators/surface/dataset.js';
import { isModel } from '../simulators/surface/model/is-model.js';
import type { Model, ModelDefinition } from '../simulators/surface/model/model.js';
import type { SurfaceParts } from '../simulators/surface/record.js';
import { surface } from '../simulators/surface/simulator.js';
import { checkSupervision } from './perform.js';

type Rerun = 'model' | 'half step' | 'quarter step' | 'other grid';

/** `step` and `time` are of the run in hand. `fraction` and `seconds` are of the whole check. */
export interface CheckProgress extends Progress {
  run: Rerun;
}

export interface CheckOptions {
  /** Values that replace the model's own, by dotted path. */
  set?: Overrides;
  /** The error that the recommended step may make, as a share of the thickness. By default 0.02, or `'2%'`. */
  target?: number | string;
  /** The cell size to compare with, in metres or as text. By default, twice the model's own. */
  cellSize?: number | string;
  /** By default, as many as the grid can keep busy. The answer does not depend on it. */
  threads?: number;
  /** Stops the check, which then rejects with the code `ABORTED`. */
  signal?: AbortSignal;
  onProgress?: (progress: CheckProgress) => void;
}

/** The longest step of a run in years, the steps that it took, and its grid. */
interface Resolution extends Pick<Grid, 'nx' | 'ny' | 'dx' | 'dy'> {
  step: number;
  steps: number;
}

/** How much a model's answer depends on its step and its grid. */
export interface Convergence {
  name: string;
  model: Resolution;
  /** What halving the step does. */
  step: Resolution & Movement;
  /** What the other cell size does. Null, with a note, if the model has no other grid. */
  grid: (Resolution & Movement) | null;
  recommended: Recommendation;
  /** The warnings of the model, of its run and of the check. */
  notes: string[];
}

const DEFAULT_TARGET = 0.02;

/** Runs one model after another, as parts of one piece of work. */
class Runs {
  readonly #began = performance.now();
  #done = 0;

  /** `costs` are in runs of the model itself. */
  constructor(
    private readonly costs: Record<Rerun, number>,
    private readonly options: CheckOptions,
  ) {}

  async perform(run: Rerun, model: Model) {
    const { threads, signal, onProgress } = this.options;
    const total = Object.values(this.costs).reduce((sum, cost) => sum + cost);
    const report = (progress: Progress) =>
      onProgress?.({
        ...progress,
        run,
        fraction: (this.#done + progress.fraction * this.costs[run]) / total,
        seconds: (performance.now() - this.#began) / 1000,
      });
    // The limit is on the steps that the user asked for.
    const maxSteps = model.time.maxSteps * Math.max(2 * this.costs[run], 1);
    const time = run === 'model' ? model.time : { ...model.time, maxSteps };
    const ending = await runOnThread(
      { model: { ...model, kind: 'surface', time, probes: undefined } },
      { threads, keep: 'ends' },
      { signal, onProgress: onProgress && report },
    );
    const error = ending.failure?.error;
    if (error instanceof ClinoformError) {
      if (error.code === 'ABORTED') error.cause = signal?.reason;
      else if (run !== 'model') error.message += ` (in the rerun with the ${run})`;
    }
    const { strata, notes } = new SurfaceDataset(valueOf(ending) as DatasetRecord<SurfaceParts>);
    this.#done += this.costs[run];
    const { nx, ny, dx, dy } = model.grid;
    const step = longestStep(model, strata.times);
    const resolution = { step, steps: strata.times.length - 1, nx, ny, dx, dy };
    return { basin: finalBasin(strata), resolution, notes };
  }
}

async function openSurfaceModel(model: object | string, set?: Overrides): Promise<ModelDocument> {
  const document = await openDocument(
    typeof model === 'string' || isFileUrl(model)
      ? { path: absolutePath(model, 'model'), set }
      : { definition: model, directory: process.cwd(), set },
  );
  const kind = kindOf(document.entry);
  if (kind === 'surface') return document;
  throw new InputError(`found a model of kind ${kind}; only a surface model can be checked`, {
    file: document.file,
  });
}

const describeCells = ({ dx, dy }: Grid) => `cells of ${formatLength(dx)} × ${formatLength(dy)}`;

/** The model on the first other grid that suits it. A size that the user chose must suit it. */
async function onOtherGrid(
  model: Model,
  document: ModelDocument | undefined,
  cellSize: number | undefined,
  notes: string[],
): Promise<Model | undefined> {
  const grids = otherGrids(model.grid, cellSize);
  if (cellSize !== undefined && grids.length === 0) {
    throw new InputError("this gives the model's own grid; expected another", { key: 'cellSize' });
  }
  if (grids.length === 0) notes.push('The grid is not checked, since it has one cell.');
  for (const grid of grids) {
    try {
      if (!document) return resampleModel(model, grid);
      const entry = document.entry.withValue(definitionOn(grid, document.entry.value, model));
      const other = await resolveDocument('surface', surface, { ...document, entry });
      return { ...other, time: model.time };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const place = [error.place.key, error.problem].filter(Boolean).join(': ');
      const problem = `The model cannot be put on ${describeCells(grid)}: ${place}`;
      if (cellSize !== undefined) throw new InputError(problem, { key: 'cellSize' });
      notes.push(`${problem}.`);
    }
  }
  return undefined;
}

function readOptions(options: CheckOptions, isResolved: boolean) {
  const entry = new Entry(options, undefined, []);
  entry.allowOnly(['set', 'target', 'cellSize', 'threads', 'signal', 'onProgress'], 'option');
  checkOptions({ threads: options.threads });
  checkSupervision(entry);
  if (isResolved && entry.get('set').given) {
    entry.get('set').fail('a resolved model cannot be changed');
  }
  const target =
    entry.get('target').optional((own) => own.quantity(FRACTION, 'positive')) ?? DEFAULT_TARGET;
  if (target >= 1) entry.get('target').expected('a share under 1, such as 0.02 for 2%');
  const cellSize = entry
    .get('cellSize')
    .optional((own) =>
      typeof own.value === 'number' ? own.number('positive') : own.quantity(LENGTH, 'positive'),
    );
  return { target, cellSize };
}

/**
 * Runs a model as it is, with its step halved twice, and with another cell size. It says how far the
 * answer moves, recommends a step, and writes no file.
 */
export async function check(
  given: Model | ModelDefinition | string | URL,
  options: CheckOptions = {},
): Promise<Convergence> {
  const { target, cellSize } = readOptions(options, isModel(given));
  const document = isModel(given) ? undefined : await openSurfaceModel(given, options.set);
  const model = document ? await resolveDocument('surface', surface, document) : (given as Model);
  const notes: string[] = [];
  const other = await onOtherGrid(model, document, cellSize, notes);
  const gridCost = (other?.topography.length ?? 0) / model.topography.length;
  const costs = { model: 1, 'half step': 2, 'quarter step': 4, 'other grid': gridCost };
  const runs = new Runs(costs, options);

  const own = await runs.perform('model', model);
  const { step } = own.resolution;
  const half = await runs.perform('half step', withShorterSteps(model, step, 1 / 2));
  const quarter = await runs.perform('quarter step', withShorterSteps(model, step, 1 / 4));
  const regridded =
    other &&
    (await runs.perform('other grid', other).catch((error: unknown) => {
      // What was learnt of the step still stands.
      if (!(error instanceof ClinoformError) || error.code === 'ABORTED') throw error;
      notes.push(`The grid is not checked: ${error.message}.`);
    }));

  const hasShoreline = ({ basin }: typeof own) => basin.shoreline.length > 0;
  const movement = (rerun: typeof own, name: Rerun) => {
    if (hasShoreline(own) !== hasShoreline(rerun)) {
      notes.push(
        `With the ${name}, the final shoreline ${hasShoreline(own) ? 'vanishes' : 'appears'}.`,
      );
    }
    return { ...rerun.resolution, ...compareBasins(own.basin, rerun.basin) };
  };
  return {
    name: model.name,
    model: own.resolution,
    step: movement(half, 'half step'),
    grid: regridded ? movement(regridded, 'other grid') : null,
    recommended: recommend(model, step, [own.basin, half.basin, quarter.basin], target, notes),
    notes: [...own.notes, ...notes],
  };
}

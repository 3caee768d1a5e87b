// The user's own processes: functions that give rates of supply and subsidence for each step.

import { describeValue, Entry } from '../../../core/entry.js';
import { formatTime } from '../../../core/time.js';
import type { Grid } from '../../../formats/grids/grid.js';
import { declareKey } from '../../../model/keys/key.js';
import { list } from '../../../model/keys/sections.js';
import { describeCell } from '../../../model/resolve/grid.js';
import { type CellNumbering, toMap } from '../mesh.js';
import type { Span, StepHooks } from './hooks.js';
import { defineProcess, type ModelWith } from './process.js';

/** The step about to be tried. Times are in years, running forward. */
export interface ProcessStep {
  start: number;
  end: number;
  grid: Grid;
  /** At the start. */
  seaLevel: number;
  /** A map of the ground at the start: row by row from the south-west, NaN outside the basin. */
  elevation: Float64Array;
}

/** Rates over the step, as maps in m/yr. */
export interface ProcessRates {
  /** Solids added, by lithology; 0 or NaN outside the basin. */
  supply?: Record<string, ArrayLike<number>>;
  /** Positive downward, on top of the model's own. */
  subsidence?: ArrayLike<number>;
}

/** May be asked more than once for one start, so its answer must depend on its argument alone. */
export type Process = (step: ProcessStep) => ProcessRates | undefined;

/** `source` is the function's text, by which a checkpoint knows it. */
const FUNCTION = declareKey<Process>({})((entry) =>
  typeof entry.value === 'function'
    ? { source: String(entry.value), call: entry.value as Process }
    : entry.expected('a function, which only a model defined in code can hold'),
);

const KEYS = {
  processes: list(FUNCTION, 'a list of functions')
    .declare({ schema: { maxItems: 0 } })
    .convert((functions) => (functions.length > 0 ? functions : undefined))
    .optional()
    .about('In code only: functions that add sediment or move the base.'),
};

// For `time.tolerance`, a step is asked about in parts: this many at least, and this many in a run.
const PARTS = { ofStep: 4, ofRun: 500 };

class OwnProcesses implements StepHooks {
  /** The sums of their last answers. */
  readonly subsidence: Float64Array;
  readonly supply: Float64Array;
  /** While revised: the answers for the whole step. */
  private whole?: Record<'subsidence' | 'supply', Float64Array>;

  constructor(
    private readonly model: ModelWith<typeof KEYS>,
    private readonly numbering: CellNumbering,
  ) {
    this.subsidence = new Float64Array(numbering.site.length);
    this.supply = new Float64Array(numbering.site.length * model.lithologies.length);
  }

  beginStep({ start, end, elevation: ground, seaLevel }: Span): void {
    const { processes = [], lithologies, grid, time } = this.model;
    const names = lithologies.map(({ name }) => name);
    const locate = () => ({ note: `for the step from ${formatTime(time, start)}` });
    this.subsidence.fill(0);
    this.supply.fill(0);
    processes.forEach(({ call }, n) => {
      const elevation = toMap(this.numbering, ground);
      const step = { start, end, grid: { ...grid }, seaLevel, elevation };
      const answer = new Entry(call(step), locate, ['processes', String(n)]);
      if (!answer.given) return;
      answer.allowOnly(['supply', 'subsidence']);
      const [supply, subsidence] = [answer.get('supply'), answer.get('subsidence')];
      if (subsidence.given) this.add(subsidence, this.subsidence, 0, -Infinity);
      if (!supply.given) return;
      supply.allowOnly(names, 'lithology');
      for (const [name, map] of supply.pairs('maps by lithology')) {
        this.add(map, this.supply, names.indexOf(name), 0);
      }
    });
  }

  /** Takes the mean of the answers for the parts of the step, over ground that moves evenly. */
  revise(step: Span, reached: Pick<Span, 'elevation' | 'seaLevel'>): number {
    const { subsidence, supply } = this;
    const { time } = this.model;
    const duration = step.end - step.start;
    const whole = (this.whole = { subsidence: subsidence.slice(), supply: supply.slice() });
    const mean = { subsidence: subsidence.map(() => 0), supply: supply.map(() => 0) };
    const parts = Math.max(
      Math.ceil((PARTS.ofRun * duration) / (time.end - time.start)),
      PARTS.ofStep,
    );
    let largest = 0;
    for (let part = 0; part < parts; part++) {
      const [from, to] = [part / parts, (part + 1) / parts];
      const [start, end] = [step.start + from * duration, step.start + to * duration];
      this.beginStep({
        ...step,
        start,
        end,
        elevation: step.elevation.map(
          (ground, cell) => ground + from * (reached.elevation[cell] - ground),
        ),
        seaLevel: step.seaLevel + from * (reached.seaLevel - step.seaLevel),
      });
      supply.forEach((rate, at) => (mean.supply[at] += rate / parts));
      subsidence.forEach((rate, cell) => {
        mean.subsidence[cell] += rate / parts;
        largest = Math.max(largest, Math.abs(mean.subsidence[cell] - to * whole.subsidence[cell]));
      });
    }
    subsidence.set(mean.subsidence);
    supply.set(mean.supply);
    return largest * duration;
  }

  revert(): void {
    if (!this.whole) return;
    this.subsidence.set(this.whole.subsidence);
    this.supply.set(this.whole.supply);
    this.whole = undefined;
  }

  /** Adds a map to one of each cell's numbers in `sums`. */
  private add(entry: Entry, sums: Float64Array, offset: number, least: number): void {
    const { cellAt, site } = this.numbering;
    const { grid } = this.model;
    const map = entry.value as ArrayLike<unknown> | undefined;
    if (typeof map !== 'object' || !entry.given || map.length !== cellAt.length) {
      entry.expected(
        `${cellAt.length} numbers: ${grid.ny} rows of ${grid.nx}, from the south-west`,
      );
    }
    const stride = sums.length / site.length;
    for (let index = 0; index < cellAt.length; index++) {
      const value = map[index];
      const inside = cellAt[index] >= 0;
      if (inside && typeof value === 'number' && Number.isFinite(value) && value >= least) {
        sums[cellAt[index] * stride + offset] += value;
      } else if (inside || (least === 0 && value !== 0 && !Number.isNaN(value))) {
        const expected = inside
          ? `a finite rate in m/yr${least === 0 ? ', of 0 or more' : ''}`
          : '0 or NaN, since sediment outside the basin would be lost';
        entry.fail(
          `found ${describeValue(value)} at ${describeCell(grid, index)}; expected ${expected}`,
        );
      }
    }
  }
}

export const own = defineProcess({
  keys: KEYS,
  beforeFiles: true,
  lags: () => true,
  isActive: ({ processes }) => processes !== undefined,
  recordedMaps: ['elevation'],
  start: (model, { numbering }) => new OwnProcesses(model, numbering),
});

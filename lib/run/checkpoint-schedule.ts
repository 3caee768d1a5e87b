const FIRST_WAIT = 0.25;
/** Below the promised 2%, to leave room for a write that is slower than expected. */
const BUDGET = 0.015;

/** Where a run stands. `seconds` and `done` count from when it was started or resumed. */
export interface Standing {
  seconds: number;
  /** Share of the simulated time. */
  done: number;
  /** Layers in the state, which sets its size. */
  steps: number;
}

/** Spaces checkpoints by what the last one cost. The first comes early, when it is cheapest. */
export class CheckpointSchedule {
  #last?: { ended: number; cost: number; steps: number };
  #spent = 0;

  isDue({ seconds, done, steps }: Standing): boolean {
    const projected = seconds / done;
    // Nobody resumes a run that was about to end.
    if (projected - seconds < FIRST_WAIT) return false;
    if (!this.#last) return seconds >= FIRST_WAIT;
    const { ended, cost } = this.#last;
    if (seconds - ended < Math.max(FIRST_WAIT, cost / BUDGET)) return false;
    // The state grows as layers pile up, from a size that is about that of ten of them.
    const expected = (cost * (steps + 10)) / (this.#last.steps + 10);
    return this.#spent + expected <= BUDGET * projected;
  }

  /** Notes a checkpoint that was begun at `standing` and took `cost` seconds. */
  wrote({ seconds, steps }: Standing, cost: number): void {
    this.#last = { ended: seconds + cost, cost, steps };
    this.#spent += cost;
  }
}

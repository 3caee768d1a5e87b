// Steady water by routing: when it is routed in a step, and with how many passes. The passes
// themselves are those of native/surface/water/routing/router.h.

import type { RoutingReport, SurfaceArrays, SurfaceKernel, WaterSupply } from './kernel.js';
import { DEFAULT_PASSES } from './model/routing.js';
import type { Water } from './model/water.js';
import type { RoutingState, WaterForcing, WaterState } from './water.js';

// The passes of a step have this weight between them in the running mean of the discharge. A pass
// with too much lets wide, deep rivers swing from bank to bank.
const STEP_WEIGHT = 0.8;
// The first step starts from no flow at all, and makes this many times the passes.
const FIRST_STEP_FACTOR = 3;
const ONE_PASS = Float64Array.of(1);

const FLOWS = ['discharge', 'unitDischarge'] as const;
type Flow = Pick<WaterState, (typeof FLOWS)[number]>;

const isSame = (a: Float64Array, b: Float64Array) => a.every((value, cell) => value === b[cell]);

export class RoutedWater {
  private readonly ground: Float64Array;
  private readonly plume: number;
  private readonly stepWeights: Float64Array;
  private readonly firstWeights: Float64Array;

  constructor(
    private readonly kernel: SurfaceKernel,
    private readonly forcing: WaterForcing,
    private readonly routing: RoutingState,
    { plume = 0, passes = DEFAULT_PASSES }: Pick<Water, 'plume' | 'passes'> = {},
  ) {
    this.ground = new Float64Array(routing.supply.recharge.length);
    this.plume = plume;
    this.stepWeights = new Float64Array(passes).fill(STEP_WEIGHT / passes);
    this.firstWeights = Float64Array.from({ length: FIRST_STEP_FACTOR * passes }, (_, pass) =>
      Math.max(1 / (pass + 1), STEP_WEIGHT / passes),
    );
  }

  /** Gives the kernel the discharges that carry a step's sediment, and leaves the state as it is. */
  beginStep(
    { time, elevation, lastStep }: { time: number; elevation: Float64Array; lastStep: number },
    seaLevel: number,
    end: number,
  ): void {
    const { forcing, ground, routing } = this;
    const { arrays, state, supply } = forcing;
    forcing.apply(time, end);
    for (const name of FLOWS) arrays[name].set(state[name]);
    for (let cell = 0; cell < ground.length; cell++) ground[cell] = elevation[cell] - seaLevel;
    if (lastStep === 0) {
      this.route(end - time, supply, this.firstWeights, arrays);
    } else if (
      !isSame(supply.recharge, routing.supply.recharge) ||
      !isSame(supply.evaporation, routing.supply.evaporation)
    ) {
      this.followSupply(end - time);
    }
  }

  /** Routes the water over the ground that a step's sediment left, and leaves the state as it is. */
  follow({ origin, change }: SurfaceArrays, duration: number): RoutingReport {
    const { forcing, ground } = this;
    for (let cell = 0; cell < ground.length; cell++) ground[cell] = origin[cell] + change[cell];
    return this.route(duration, forcing.supply, this.stepWeights, forcing.arrays);
  }

  /** The same, and moves the state on. */
  commit(solved: SurfaceArrays, duration: number, seaLevel: number): void {
    const { forcing, ground, routing } = this;
    const { arrays, state, supply } = forcing;
    const report = this.follow(solved, duration);
    forcing.book(report, duration);
    routing.swing[0] += report.swing;
    for (const name of FLOWS) state[name].set(arrays[name]);
    for (const name of ['recharge', 'inflow', 'evaporation'] as const) {
      routing.supply[name].set(supply[name]);
    }
    state.waterDepth.set(arrays.depth);
    let [highestGround, highestWater] = [0, 0];
    for (let cell = 0; cell < ground.length; cell++) {
      state.waterSurface[cell] = ground[cell] + seaLevel + arrays.depth[cell];
      highestGround = Math.max(highestGround, ground[cell]);
      highestWater = Math.max(highestWater, ground[cell] + arrays.depth[cell]);
    }
    routing.impounded[0] = Math.max(routing.impounded[0], highestWater - highestGround);
  }

  /** A running mean would take several steps to feel a new supply, so the change is routed apart. */
  private followSupply(duration: number): void {
    const { arrays, supply } = this.forcing;
    const [before, after] = [this.routing.supply, supply].map((own) => {
      const flow = {
        discharge: arrays.discharge.slice(),
        unitDischarge: arrays.unitDischarge.slice(),
      };
      this.route(duration, own, ONE_PASS, flow);
      return flow;
    });
    for (const name of FLOWS) {
      const mean = arrays[name];
      for (let cell = 0; cell < mean.length; cell++) {
        const [from, to] = [before[name][cell], after[name][cell]];
        // A fall is taken as a ratio, so that no mean turns negative.
        mean[cell] = to < from ? mean[cell] * (to / from) : mean[cell] + (to - from);
      }
    }
  }

  private route(
    duration: number,
    { recharge, inflow, evaporation }: WaterSupply,
    weights: Float64Array,
    { discharge, unitDischarge }: Flow,
  ): RoutingReport {
    const { arrays, state } = this.forcing;
    return this.kernel.routeWater({
      ...{ ground: this.ground, duration, weights, plume: this.plume },
      ...{ recharge, inflow, evaporation, depthBefore: state.waterDepth },
      ...{ discharge, unitDischarge, depth: arrays.depth },
    });
  }
}

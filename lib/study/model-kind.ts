// All that a study asks of a model's simulator and of its declared keys.

import { Entry } from '../core/entry.js';
import { FRACTION, type Measure } from '../core/units.js';
import type { FieldTable } from '../dataset/fields.js';
import type { AnyKey, Declaration } from '../model/keys/key.js';
import { formsAt, keyAt, type KeyFacts } from '../model/keys/path.js';
import { section } from '../model/keys/sections.js';
import { type Reading, withoutFiles } from '../model/reading.js';
import { resolveCurve } from '../model/resolve/curves.js';
import { GRID } from '../model/resolve/grid.js';
import { TIME } from '../model/resolve/schedule.js';
import type { Span } from '../model/resolve/setting.js';
import type { Curve } from '../model/types.js';
import { kindOf, simulatorOf } from '../simulators/index.js';
import { resolveDefinition } from '../simulators/resolve.js';
import type { AnyModel, BasinFacts, Simulator } from '../simulators/simulator.js';

/** What is known of a model's datasets before any run. */
export interface ModelFacts
  extends Pick<AnyModel, 'kind' | 'time' | 'grid' | 'probes'>, BasinFacts {
  fields: FieldTable;
}

export class ModelKind {
  readonly #root: Declaration;
  /** The tables that parameters scale or shift are the same objects in every run. */
  readonly #curves = new WeakMap<object, { key: string; curve: Curve }>();

  /** `modelName` is for a model that does not name itself. */
  static async of(definition: Entry, modelName: string): Promise<ModelKind> {
    const kind = kindOf(definition);
    return new ModelKind(kind, await simulatorOf(kind), modelName, definition);
  }

  private constructor(
    readonly name: string,
    readonly simulator: Simulator,
    private readonly modelName: string,
    definition: Entry,
  ) {
    const { keys, otherKeys } = simulator;
    const isOther = otherKeys && !definition.get(otherKeys.without).given;
    this.#root = section(isOther ? otherKeys.keys : keys).declaration;
  }

  /** Whether its models have the usual `grid` section, which can state the whole grid. */
  get hasGridKey(): boolean {
    return this.declares(['grid'], GRID);
  }

  /** Whether its models have the usual `time` section, which states their start and end. */
  get hasTimeKey(): boolean {
    return this.declares(['time'], TIME);
  }

  /** Whether the key at a path is one that simulators share. */
  declares(path: readonly string[], { declaration }: AnyKey): boolean {
    const shape = ({ keys, forms }: Declaration) => keys ?? forms;
    return this.formsAt(path).some((form) => shape(form) === shape(declaration));
  }

  formsAt(path: readonly string[]): Declaration[] {
    return formsAt(this.#root, path);
  }

  /** Undefined if there is no such key. */
  keyAt(path: readonly string[]): KeyFacts | undefined {
    return keyAt(this.#root, path);
  }

  /** Of a map or a curve. */
  measureAt(path: readonly string[]): Measure {
    return this.keyAt(path)?.measure ?? FRACTION;
  }

  /** A curve that is given in place, without its shift. */
  curveIn(entry: Entry, span: Span): Curve {
    const own = entry.get('shift').given ? entry.without(['shift']) : entry;
    const read = () => withoutFiles(resolveCurve(own, this.measureAt(entry.path), 'any', span));
    if (!entry.isMapping) return read();
    const key = [...entry.path, span.start, span.end].join();
    const known = this.#curves.get(entry.value as object);
    const curve = known?.key === key ? known.curve : read();
    this.#curves.set(entry.value as object, { key, curve });
    return curve;
  }

  resolve(definition: Entry): Reading<Omit<AnyModel, 'notes' | 'files'>> {
    return resolveDefinition(this.name, this.simulator, definition, this.modelName);
  }

  /** Opens no file. */
  resolveInPlace(definition: unknown): AnyModel {
    const notes = new Set<string>();
    const model = withoutFiles(this.resolve(new Entry(definition)), notes);
    return { ...model, notes: [...notes], files: [] };
  }

  factsOf(model: AnyModel): ModelFacts {
    const { kind, time, grid, probes } = model;
    const fields = this.simulator.fields(model);
    return { kind, time, grid, probes, fields, ...this.simulator.basin?.(model) };
  }
}

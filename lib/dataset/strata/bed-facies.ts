// The facies of every bed of some columns. Most beds have one; the rest are divided.

import { type Columns, indexIn } from './columns.js';
import type { Classifier, VisitPart } from './facies.js';
import type { Past } from './past.js';

/** In place of a facies' index, for a bed that has several parts. */
export const DIVIDED = 255;

export class BedFacies {
  /** By bed: an index of the facies, or `DIVIDED`. It is 0 in the substrate. */
  readonly codes: Uint8Array;
  /** The divided beds, ascending, and where the parts of each start. */
  readonly #divided: Int32Array;
  readonly #firstPart: Uint32Array;
  readonly #partCodes: Uint8Array;
  readonly #partTops: Float64Array;

  constructor(
    { start, layer, solids }: Pick<Columns, 'start' | 'layer' | 'solids'>,
    lithologies: number,
    past: Past,
    classifier: Classifier,
  ) {
    const codes = (this.codes = new Uint8Array(start[start.length - 1]));
    const [divided, firstPart, partCodes, partTops]: number[][] = [[], [0], [], []];
    const amounts = new Float64Array(lithologies);
    let bed = 0;
    const keep: VisitPart = (code, from, to) => {
      codes[bed] = from > 0 || to < 1 ? DIVIDED : code;
      if (codes[bed] !== DIVIDED) return;
      partCodes.push(code);
      partTops.push(to);
      if (to < 1) return;
      divided.push(bed);
      firstPart.push(partCodes.length);
    };
    for (let cell = 0; cell < start.length - 1; cell++) {
      if (start[cell] === start[cell + 1]) continue;
      const settingOf = past.settingsOf(cell);
      for (bed = start[cell]; bed < start[cell + 1]; bed++) {
        if (layer[bed] < 0) continue;
        let sum = 0;
        for (let i = 0; i < lithologies; i++) sum += amounts[i] = solids[bed * lithologies + i];
        classifier.divide(amounts, settingOf(layer[bed], sum), keep);
      }
    }
    this.#divided = Int32Array.from(divided);
    this.#firstPart = Uint32Array.from(firstPart);
    this.#partCodes = Uint8Array.from(partCodes);
    this.#partTops = Float64Array.from(partTops);
  }

  /** Visits what lies of a bed's parts between two heights in it. */
  forEachPart(bed: number, from: number, to: number, visit: VisitPart): void {
    if (this.codes[bed] !== DIVIDED) {
      visit(this.codes[bed], from, to);
      return;
    }
    const n = indexIn(this.#divided, bed);
    for (let part = this.#firstPart[n], base = from; part < this.#firstPart[n + 1]; part++) {
      const top = Math.min(this.#partTops[part], to);
      if (top <= base) continue;
      visit(this.#partCodes[part], base, top);
      base = top;
    }
  }

  /** The share of a bed that is of one facies, and lies between two heights in it. */
  shareOf(code: number, bed: number, from: number, to: number): number {
    if (this.codes[bed] !== DIVIDED) return this.codes[bed] === code ? to - from : 0;
    let share = 0;
    this.forEachPart(bed, from, to, (own, base, top) => {
      if (own === code) share += top - base;
    });
    return share;
  }
}

import type { Frame } from './axes.js';
import { mixValues, type Paint } from './paint.js';
import { type FillSpan, paintColumns } from './raster.js';
import type { Column, Transect } from './transect.js';

/** The column under one column of pixels. */
export interface Slice {
  /** On the page. */
  x: number;
  levels: Float64Array;
  /**
   * Paints a layer, or its lowest `share`, from its base to its top on the page. False if the layer
   * is missing.
   */
  fillLayer: (layer: number, base: number, top: number, share?: number) => boolean;
}

const SPANS_PER_PIXEL = 2;
/** A bed may be far taller than a frame that shows a few metres of it. */
const MOST_FRAMES = 10;

/** Paints a frame along a line, interpolating between its stations for each column of pixels. */
export function paintSlices(
  { transect, runs, paint }: { transect: Transect; runs: Column[][]; paint: Paint },
  { box }: Frame,
  resolution: number,
  draw: (slice: Slice, fill: FillSpan) => void,
): string {
  const levels = new Float64Array(runs[0][0].levels.length);
  const parts: Column['values'] = [];
  let mean: Float64Array | undefined;
  return paintColumns(box, resolution, (x, fill) => {
    const place = transect.locate(((x - box.x) / box.width) * transect.length);
    if (!place) return;
    const [left, right] = runs[place.run].slice(place.station, place.station + 2);
    const weights = [1 - place.share, place.share];
    mixValues([left.levels, right.levels], weights, levels);
    const fillLayer: Slice['fillLayer'] = (layer, base, top, share = 1) => {
      parts[0] = left.values[layer];
      parts[1] = right.values[layer];
      const some = parts[0] ?? parts[1];
      if (!some) return false;
      mean ??= new Float64Array(some.length);
      const values = mixValues(parts, weights, mean) ? mean : some;
      const pixels = Math.min(Math.abs(top - base), MOST_FRAMES * box.height) * resolution;
      const spans = paint.varies?.(values) ? Math.ceil(SPANS_PER_PIXEL * pixels) : 1;
      for (let n = 0, size = (top - base) / spans; n < spans; n++) {
        const colour = paint.colourOf(values, (share * (n + 0.5)) / spans);
        fill(base + n * size, base + (n + 1) * size, colour);
      }
      return true;
    };
    draw({ x, levels, fillLayer }, fill);
  });
}

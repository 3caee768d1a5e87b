// What the log of any column has: tracks against depth below the ground, and where it stands.

import type { Point } from '../formats/grids/grid.js';
import type { StatedRocks } from '../model/rock-names.js';
import { type Frame, valueAxis } from './axes.js';
import { contentBox, type Layout } from './page.js';
import { lithologyColours } from './palettes.js';
import { formatTick } from './scale.js';
import { path, text, type Vertex } from './svg.js';
import { type Curve, curveTrack, drawTracks, type Track } from './tracks.js';

/** Elevations. */
interface Interval {
  top: number;
  base: number;
}

/** The oldest bed is the first. */
interface Log<Bed> {
  top: number;
  beds: Bed[];
}

type Rock = Interval & { fractions: Record<string, number> };

export const logStyle = (stroke: string) => ({ stroke, 'stroke-width': 1.3 });

/** Each bed's value from its base to its top. */
export function blocked<Bed extends Interval>(
  { top, beds }: Log<Bed>,
  valueOf: (bed: Bed) => number,
): Curve['points'] {
  return beds.flatMap((bed) => [bed.base, bed.top].map((at) => [valueOf(bed), top - at] as const));
}

export function lithologyTrack(
  well: Log<Rock>,
  lithologies: readonly string[],
  rocks?: StatedRocks,
): Track {
  const names = well.beds.length > 0 ? lithologies : [];
  const colours = lithologyColours(names, rocks);
  // Each area runs on under those of the lithologies before it, so no seam can show.
  const area = ({ x, y }: Frame, last: number) => {
    const sum = (bed: Rock) =>
      names.slice(0, last + 1).reduce((total, name) => total + bed.fractions[name], 0);
    const edge = blocked(well, sum).map(([share, depth]): Vertex => [
      x.at(100 * share),
      y.at(depth),
    ]);
    return path([[x.from, y.to], ...edge, [x.from, y.from]], { fill: colours[last] });
  };
  return {
    quantity: { label: 'Lithology (%)', range: [0, 100] },
    weight: 1.2,
    draw: (frame) => names.map((_, n) => area(frame, n)).reverse(),
  };
}

export function logTrack(
  label: string,
  points: Curve['points'],
  colour: string,
  least?: number,
): Track {
  const values = points.map(([value]) => value);
  return curveTrack(valueAxis(label, values, least), [{ points, style: logStyle(colour) }]);
}

export function drawLog(
  { x, y, top, base, beds }: Point & Interval & Log<unknown>,
  tracks: Track[],
  layout: Layout,
) {
  const box = { ...contentBox(layout, layout.height ?? 520), y: 12 };
  const range = [0, top - base] as const;
  const depth = { label: 'Depth below the ground (m)', range, reversed: true };
  const shapes = drawTracks(box, depth, tracks);
  if (beds.length === 0) shapes.push(text('No deposits', [box.x + 8, box.y + 22]));
  const [east, north, ground] = [x, y, top].map((value) => formatTick(Number(value.toFixed(1))));
  return { box, shapes, notes: [`x ${east} m, y ${north} m`, `ground at ${ground} m`] };
}

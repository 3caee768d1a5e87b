// Distance against time: what was laid and kept, what was laid and lost, and the gaps.

import type { TimeUnit } from '../../core/time.js';
import { preservedGains } from '../../dataset/strata/step-record.js';
import type { Strata } from '../../dataset/strata/strata.js';
import { LEAST_RATE } from '../../dataset/strata/thresholds.js';
import { Frame } from '../axes.js';
import { contours } from '../contours.js';
import { contentBox, type Drawing, type Layout } from '../page.js';
import { HIATUS, INK, SEA_LINE, toRgb } from '../palettes.js';
import { extent, type Range, rounded } from '../scale.js';
import { paintSlices } from '../slices.js';
import { clipped, path, paths, type Vertex } from '../svg.js';
import { timeAxis } from '../time-axis.js';
import { type Transect, valuesIn } from '../transect.js';
import type { Colouring } from './colourings.js';

const EROSION = '#e6e2db';
/** Stripes about a unit of the page wide. A plain grey could be taken for a mixture of lithologies. */
const HATCHING = ['#555555', '#c4c4c4', '#c4c4c4'];
const SHORELINE = { stroke: INK, 'stroke-width': 1 };
const CURVE = { share: 0.14, least: 72, gap: 30 };

/** The shoreline is traced at no fewer times than this, so that it follows the beds within long steps. */
const SHORELINE_TIMES = 100;

function shorelines({ times, past }: Strata, transect: Transect, { x, y }: Frame) {
  const steps = times.length - 1;
  const parts = Math.ceil(SHORELINE_TIMES / steps);
  const moments = Array.from({ length: steps > 0 ? steps * parts + 1 : 0 }, (_, n) => {
    const step = Math.min(Math.floor(n / parts), steps - 1);
    return { step, share: n / parts - step };
  });
  const heights = transect.columns((cell) => {
    const settingOf = past.settingsOf(cell, true);
    const levels = moments.map(({ step, share }) => settingOf(step).at(share).elevation);
    return { levels: Float64Array.from(levels), values: [] };
  });
  const ys = moments.map(({ step, share }) =>
    y.at(times[step] + share * (times[step + 1] - times[step])),
  );
  return transect.runs.flatMap((stations, run) => {
    const table = moments.flatMap((_, n) => heights[run].map(({ levels }) => levels[n]));
    return contours(
      table,
      stations.map(({ distance }) => x.at(distance)),
      ys,
      0,
    );
  });
}

export function drawWheeler(
  strata: Strata,
  transect: Transect,
  colouring: Colouring,
  style: Layout & { unit: TimeUnit; range?: Range },
): Drawing {
  const { times, seaLevels, past } = strata;
  const box = contentBox(style, style.height ?? 420);
  const curveWidth = Math.max(Math.round(CURVE.share * box.width), CURVE.least);
  const time = timeAxis(times, style.unit);
  const frame = new Frame(
    { ...box, width: box.width - curveWidth - CURVE.gap },
    transect.axis,
    time,
  );
  const least = times.slice(1).map((end, step) => LEAST_RATE * (end - times[step]));
  const runs = transect.columns((cell) => {
    const levels = least.map((_, step) => past.maps.change[step][cell]);
    const valuesOf = colouring.valuesOf(cell, true);
    const values = Array.from(levels, (gain, step) =>
      gain > least[step] ? valuesOf(step) : undefined,
    );
    return { levels, values };
  });
  const paint = colouring.paint(valuesIn(runs), style.range);
  const [erosion, pause] = [EROSION, HIATUS].map(toRgb);
  const hatching = HATCHING.map(toRgb);
  // Whole pixels, or the stripes would be uneven.
  const stripe = Math.round(style.resolution) / style.resolution;
  const rows = times.map((bound) => frame.y.at(bound));
  const picture = paintSlices(
    { transect, runs, paint },
    frame,
    style.resolution,
    ({ x, levels, fillLayer }, fill) => {
      const lost = hatching[Math.floor((x - box.x) / stripe) % hatching.length];
      preservedGains(levels).forEach((kept, step) => {
        const [gain, start, end] = [levels[step], rows[step], rows[step + 1]];
        if (gain <= least[step]) {
          fill(start, end, gain < -least[step] ? erosion : pause);
          return;
        }
        // Erosion takes the youngest part of a bed first.
        const cut = start + (kept / gain) * (end - start);
        if (kept > 0 && !fillLayer(step, start, cut, kept / gain)) fill(start, cut, pause);
        if (kept < gain) fill(cut, end, lost);
      });
    },
  );

  const [low, high] = extent(seaLevels);
  const margin = high > low ? 0.05 * (high - low) : 1;
  const sea = new Frame(
    { ...box, x: box.x + box.width - curveWidth, width: curveWidth },
    { label: 'Sea level (m)', range: rounded([low - margin, high + margin], 8) },
    time,
  );
  const curve = Array.from(seaLevels, (level, n): Vertex => [sea.x.at(level), rows[n]]);
  const key = paint.key();
  const entries = [
    ...key.entries,
    { name: 'laid, later eroded', fill: Array<string[]>(7).fill(HATCHING).flat() },
    { name: 'hiatus: erosion', fill: EROSION },
    { name: `hiatus: no deposition (under ${(LEAST_RATE * 1e6).toFixed(1)} m/My)`, fill: HIATUS },
    { name: 'shoreline', stroke: SHORELINE },
  ];
  const shore = shorelines(strata, transect, frame);
  const outside = transect.outside(frame);
  return {
    box,
    shapes: [
      picture,
      outside.shape,
      clipped(frame.box, [
        paths(shore, { stroke: 'white', 'stroke-width': 2, 'stroke-opacity': 0.6 }),
        paths(shore, SHORELINE),
      ]),
      frame.axes(),
      transect.marks(frame),
      path(curve, { stroke: SEA_LINE, 'stroke-width': 1.4 }),
      sea.axes({ y: false }),
    ],
    key: { ...key, entries: [...entries, ...outside.entries] },
    notes: [transect.note, 'preserved deposits are in colour'],
  };
}

// A cross-section of the strata as SVG, coloured by lithology.
import { InputError } from '../errors.js';
import { FONT_FAMILY } from '../formats/png.js';
import { formatDuration } from '../model/time.js';
import type { Point } from '../strata/line.js';
import type { Section, Strata } from '../strata/strata.js';
import { multiples, roundStep, Scale } from './scale.js';
import { type Attributes, element, path, text, type Vertex } from './svg.js';

const PAGE = { width: 960, height: 460 };
const FRAME = { left: 68, right: 940, top: 40, bottom: 372 };
// The first three run from light to dark, as models tend to list lithologies from coarse to fine,
// so their blends stay in order under colour blindness and in grey. The rest are Okabe and Ito's.
const PALETTE = [
  '#fdeb7b',
  '#e0823c',
  '#5e548e',
  '#009e73',
  '#56b4e9',
  '#cc79a7',
  '#0072b2',
  '#000000',
];
const CHANNELS = PALETTE.map((hex) => [...Buffer.from(hex.slice(1), 'hex')]);
const WATER = '#e3f1fa';
const SUBSTRATE = '#d9d6d0';
const INK = '#222222';
const TIME_LINE = { stroke: INK, 'stroke-width': 0.5, 'stroke-opacity': 0.7 };
const SEA_LINE = { stroke: '#0072b2', 'stroke-width': 1.2, 'stroke-dasharray': '6 3' };
const MOST_TIME_LINES = 40;
// Strips between two wells are at most this wide, so that colours grade smoothly.
const STRIP_WIDTH = 1.5;
// Each bed reaches a little under the next, or rounding leaves pinholes between them.
const OVERLAP = 0.2;

/** A well, with the elevation of every layer's base and of the ground, and each layer's solids. */
interface Trace {
  distance: number;
  horizons: Float64Array;
  fractions: (number[] | undefined)[];
}

export function drawSection(strata: Strata, line: readonly Point[], title: string): string {
  const section = strata.section(line);
  const runs = traceRuns(strata, section);
  if (runs.length === 0) throw new InputError('the line of the section lies outside the basin');
  const { times, seaLevels } = strata;
  const seaLevel = seaLevels[seaLevels.length - 1];
  const lowest = section.wells.reduce((low, well) => Math.min(low, well.base), seaLevel);
  const highest = section.wells.reduce((high, well) => Math.max(high, well.top), seaLevel);
  const margin = Math.max(0.06 * (highest - lowest), 0.5);
  const x = new Scale(0, section.length, FRAME.left, FRAME.right);
  const z = new Scale(lowest - margin, highest + margin, FRAME.bottom, FRAME.top);
  const interval = roundStep(times[times.length - 1] - times[0], MOST_TIME_LINES);
  const timeLines = multiples(times[0], times[times.length - 1], interval);

  const body = runs.flatMap((traces) => {
    const along = (level: (trace: Trace) => number) =>
      traces.map((trace): Vertex => [x.at(trace.distance), z.at(level(trace))]);
    const ground = along(({ horizons }) => horizons[horizons.length - 1]);
    const floor = along(() => z.low).reverse();
    return [
      path([...along(() => seaLevel), ...floor], { fill: WATER }),
      path([...ground, ...floor], { fill: SUBSTRATE }),
      element('g', { 'shape-rendering': 'crispEdges' }, drawBeds(traces, x, z)),
      ...timeLines.map((time) =>
        path(
          along((trace) => horizonAt(trace, times, time)),
          TIME_LINE,
        ),
      ),
      path(ground, { stroke: INK, 'stroke-width': 1.1 }),
    ];
  });

  const exaggeration = Number((z.gain / x.gain).toPrecision(2));
  const page = {
    xmlns: 'http://www.w3.org/2000/svg',
    ...PAGE,
    viewBox: `0 0 ${PAGE.width} ${PAGE.height}`,
  };
  return element(
    'svg',
    { ...page, 'font-family': `${FONT_FAMILY}, sans-serif`, 'font-size': 13, fill: INK },
    [
      element('rect', { ...PAGE, fill: 'white' }),
      ...body,
      path(
        [
          [FRAME.left, z.at(seaLevel)],
          [FRAME.right, z.at(seaLevel)],
        ],
        SEA_LINE,
      ),
      ...drawAxes(x, z),
      text(title, [FRAME.left, FRAME.top - 14], { 'font-size': 15 }),
      text(`Vertical exaggeration ×${exaggeration}`, [FRAME.right, FRAME.top - 14], {
        'text-anchor': 'end',
      }),
      ...drawLegend(strata.lithologies, interval),
    ],
  );
}

/** One list of traces for each unbroken stretch of the basin, level out to its two ends. */
function traceRuns({ times, lithologies }: Strata, { wells }: Section): Trace[][] {
  const runs: Trace[][] = [];
  wells.forEach((well, n) => {
    const horizons = new Float64Array(times.length).fill(well.base);
    const fractions: Trace['fractions'] = [];
    well.beds.forEach((bed, i) => {
      horizons.fill(bed.top, bed.layer + 1, (well.beds.at(i + 1)?.layer ?? times.length) + 1);
      fractions[bed.layer] = lithologies.map((name) => bed.fractions[name]);
    });
    const traceAt = (distance: number) => ({ distance, horizons, fractions });
    if (n === 0 || wells[n - 1].to !== well.from) runs.push([traceAt(well.from)]);
    runs[runs.length - 1].push(traceAt((well.from + well.to) / 2));
    if (wells.at(n + 1)?.from !== well.to) runs[runs.length - 1].push(traceAt(well.to));
  });
  return runs;
}

function mix(from: number, to: number, share: number): number {
  return from + share * (to - from);
}

function horizonAt({ horizons }: Trace, times: Float64Array, time: number): number {
  const layer = Math.max(
    0,
    times.findLastIndex((bound) => bound < time),
  );
  if (layer === times.length - 1) return horizons[layer];
  return mix(
    horizons[layer],
    horizons[layer + 1],
    (time - times[layer]) / (times[layer + 1] - times[layer]),
  );
}

function drawBeds(traces: Trace[], x: Scale, z: Scale): string[] {
  const shapes: string[] = [];
  for (let n = 1; n < traces.length; n++) {
    const [left, right] = [traces[n - 1], traces[n]];
    const strips = Math.ceil(((right.distance - left.distance) * x.gain) / STRIP_WIDTH);
    const corner = (horizon: number, strip: number, lift = 0): Vertex => [
      x.at(mix(left.distance, right.distance, strip / strips)),
      z.at(mix(left.horizons[horizon], right.horizons[horizon], strip / strips)) - lift,
    ];
    for (let layer = 0; layer < left.horizons.length - 1; layer++) {
      const from = left.fractions[layer] ?? right.fractions[layer];
      if (!from) continue;
      const to = right.fractions[layer] ?? from;
      const fills = Array.from({ length: strips }, (_, strip) =>
        colourOf(from.map((share, i) => mix(share, to[i], (strip + 0.5) / strips))),
      );
      for (let first = 0, end = 1; end <= strips; end++) {
        if (fills[end] === fills[first]) continue;
        const corners = [
          corner(layer, first),
          corner(layer, end),
          corner(layer + 1, end, OVERLAP),
          corner(layer + 1, first, OVERLAP),
        ];
        shapes.push(path(corners, { fill: fills[first] }));
        first = end;
      }
    }
  }
  return shapes;
}

/** Blends by the squares of the shares: a plain average would turn every mixture the same brown. */
function colourOf(fractions: number[]): string {
  const total = fractions.reduce((sum, share) => sum + share ** 2, 0);
  const blend = (channel: number) =>
    fractions.reduce(
      (sum, share, i) => sum + share ** 2 * CHANNELS[i % CHANNELS.length][channel],
      0,
    );
  return `rgb(${[0, 1, 2].map((channel) => Math.round(blend(channel) / total)).join()})`;
}

function drawAxes(x: Scale, z: Scale): string[] {
  const { left, right, top, bottom } = FRAME;
  const [unit, metres] = x.high >= 2000 ? ['km', 1000] : ['m', 1];
  const label = (value: number) => String(value).replace('-', '−');
  const middle = { 'text-anchor': 'middle' };
  return [
    element('rect', {
      x: left,
      y: top,
      width: right - left,
      height: bottom - top,
      fill: 'none',
      stroke: INK,
    }),
    ...x.ticks(10).flatMap((distance) => [
      path(
        [
          [x.at(distance), bottom],
          [x.at(distance), bottom + 5],
        ],
        { stroke: INK },
      ),
      text(label(distance / metres), [x.at(distance), bottom + 19], middle),
    ]),
    ...z.ticks(8).flatMap((elevation) => [
      path(
        [
          [left - 5, z.at(elevation)],
          [left, z.at(elevation)],
        ],
        { stroke: INK },
      ),
      text(label(elevation), [left - 8, z.at(elevation) + 4.5], { 'text-anchor': 'end' }),
    ]),
    text(`Distance (${unit})`, [(left + right) / 2, bottom + 39], middle),
    text('Elevation (m)', [0, 0], {
      ...middle,
      transform: `translate(18 ${(top + bottom) / 2}) rotate(-90)`,
    }),
  ];
}

function drawLegend(lithologies: readonly string[], interval: number): string[] {
  const swatch = (fill: string) =>
    element('rect', { y: -11, width: 22, height: 13, fill, stroke: INK, 'stroke-width': 0.5 });
  const stroke = (style: Attributes) =>
    path(
      [
        [0, -4.5],
        [22, -4.5],
      ],
      style,
    );
  const shades = Array.from({ length: 11 }, (_, n) =>
    element('rect', {
      x: 2 * n,
      y: -11,
      width: 2,
      height: 13,
      fill: colourOf([1 - n / 10, n / 10]),
    }),
  );
  const entries = [
    ...lithologies.map((name, i) => [swatch(PALETTE[i % PALETTE.length]), name]),
    ...(lithologies.length > 1 ? [[shades.join('') + swatch('none'), 'mixtures']] : []),
    [swatch(SUBSTRATE), 'substrate'],
    [stroke(TIME_LINE), `time lines, every ${formatDuration(interval)}`],
    [stroke(SEA_LINE), 'final sea level'],
  ];
  let width = 0;
  const drawn = entries.map(([symbol, words]) => {
    const entry = element('g', { transform: `translate(${width})` }, [
      symbol,
      text(words, [28, 0]),
    ]);
    width += 54 + 6.8 * words.length;
    return entry;
  });
  const shrink = Math.min(1, (FRAME.right - FRAME.left) / width);
  return [
    element(
      'g',
      { transform: `translate(${FRAME.left} ${PAGE.height - 18}) scale(${shrink})` },
      drawn,
    ),
  ];
}

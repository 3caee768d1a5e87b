// The Wheeler diagram of the chosen line, beside the sea-level curve.

import { LEAST_RATE } from '../../dataset/strata/thresholds.js';
import { timeLabel } from '../../plot/labels.js';
import { along, lengthOf } from '../../plot/line.js';
import { ERODED, SEA_LINE, toRgb } from '../../plot/palettes.js';
import { Scale } from '../../plot/scale.js';
import { type Basin, type Point, span } from './basin.js';
import { Chart, legendElements, MARK, type Scene } from './chart.js';
import { join, mapUnit, metres, numberText, placeText, timeText } from './format.js';
import { distanceScale } from './section.js';
import type { Snapshot } from './snapshot.js';

/** A colour as the four bytes of an opaque pixel. */
const pixelOf = (rgb: ArrayLike<number>, at = 0) =>
  rgb[at] | (rgb[at + 1] << 8) | (rgb[at + 2] << 16) | (255 << 24);
const HATCH = pixelOf(toRgb(ERODED));
const GREY = pixelOf(toRgb(ERODED).map((channel) => Math.round((channel + 255) / 2)));
/** Stands for an eroded bed, as no opaque pixel can. */
const ERODED_BED = 1;

/** What had become of a layer in a cell by the time of the snapshot. */
function preservationOf(snapshot: Snapshot, tops: Float64Array, cell: number, layer: number) {
  const { basin } = snapshot;
  const least = LEAST_RATE * (basin.layers[layer].time - basin.layers[layer - 1].time);
  if (tops[layer] - tops[layer - 1] >= least) return 'preserved';
  return basin.laid(layer, cell) >= least ? 'eroded' : 'hiatus';
}

/** The layer of a row of pixels, and the share of its time that had gone by. */
interface Row {
  layer: number;
  share: number;
}

function rowAt(basin: Basin, time: number): Row {
  const layer = basin.indexAt(time) + 1;
  const [start, end] = [basin.layers[layer - 1].time, basin.layers.at(layer)?.time ?? Infinity];
  return { layer, share: (time - start) / (end - start) };
}

/** A hiatus is clear. */
function paintPreservation(snapshot: Snapshot, cell: number, rows: Row[], strip: Int32Array): void {
  const [{ tops, colours }, { bands }] = [snapshot.column(cell), snapshot];
  for (let row = 0; row < rows.length; row++) {
    const { layer, share } = rows[row];
    const band = layer * bands + Math.floor(share * bands);
    const state = layer <= snapshot.at ? preservationOf(snapshot, tops, cell, layer) : 'hiatus';
    strip[row] =
      state === 'preserved' ? pixelOf(colours, 3 * band) : state === 'eroded' ? ERODED_BED : 0;
  }
}

export class WheelerChart extends Chart {
  #scales?: { x: Scale; y: Scale; curve: Scale };

  constructor() {
    super('wheeler', 'Wheeler diagram');
    const swatches = [
      { name: 'laid, then eroded', colour: '#cccccc' },
      { name: `hiatus (under ${numberText(1e6 * LEAST_RATE)} m/My)`, colour: '#ffffff' },
    ];
    this.caption.append(...legendElements({ swatches }));
  }

  draw({ snapshot, line }: Scene): void {
    this.#scales = undefined;
    if (!this.begin()) return;
    const { basin } = snapshot;
    const { about, layers, grid } = basin;
    const x = distanceScale(line, this.width);
    const y = new Scale(about.start.time, about.end, this.height - 34, 6);
    const [lowstand, highstand] = span(layers.map(({ seaLevel }) => seaLevel));
    const margin = 0.1 * (highstand - lowstand) || 1;
    const curve = new Scale(lowstand - margin, highstand + margin, x.to + 20, this.width - 10);
    this.#scales = { x, y, curve };

    const image = this.imageFor(x, y);
    const { width, height, data } = image;
    const rows = Array.from({ length: height }, (_, row) =>
      rowAt(basin, y.high - ((row + 0.5) / height) * (y.high - y.low)),
    );
    const spacing = Math.round(5 * devicePixelRatio);
    const pixels = new Int32Array(data.buffer);
    const strip = new Int32Array(height);
    for (let n = 0, known = -1; n < width; n++) {
      const cell = basin.cellAt(along(line, (n + 0.5) / width));
      if (cell < 0) continue;
      if (cell !== known) paintPreservation(snapshot, (known = cell), rows, strip);
      for (let row = 0; row < height; row++) {
        if (strip[row] !== ERODED_BED) pixels[row * width + n] = strip[row];
        else pixels[row * width + n] = (n + row) % spacing === 0 ? HATCH : GREY;
      }
    }
    this.drawImage(image, x, y);

    const now = y.at(snapshot.layer.time);
    this.context.fillStyle = '#f1f1f1';
    this.context.fillRect(x.from, y.to, x.to - x.from, now - y.to);
    if (now - y.to > 20)
      this.text('still to come', (x.from + x.to) / 2, (now + y.to) / 2, 'center', '#666666');
    const unit = mapUnit(grid);
    this.axes(
      x,
      y,
      `Distance (${unit.name})`,
      timeLabel(about.timeUnit),
      unit.metres,
      about.timeUnit.years,
    );
    const levels = layers.map(({ time, seaLevel }) => ({ x: curve.at(seaLevel), y: y.at(time) }));
    this.stroke(levels, SEA_LINE, 1.3);
    this.axes(curve, y);
    const range = new Set([lowstand, highstand].map((level) => numberText(level, 2)));
    const middle = (curve.from + curve.to) / 2;
    this.text([...range].join(' to '), middle, y.from + 11, 'center');
    this.text('Sea level (m)', middle, y.from + 24, 'center');
    if (snapshot.layer.time < about.end) this.rule(x.from, now, curve.to, now, MARK);
  }

  describe({ snapshot, line }: Scene, at: Point): string {
    if (!this.#scales) return '';
    const { x, y, curve } = this.#scales;
    const { basin } = snapshot;
    const { layer, share } = rowAt(basin, y.valueAt(at.y));
    if (Number.isNaN(y.valueAt(at.y)) || layer > basin.last) return '';
    const { time, seaLevel } = basin.layers[layer];
    const when = timeText(basin.about, time);
    if (!Number.isNaN(curve.valueAt(at.x))) return join(when, `sea level ${metres(seaLevel)}`);
    const cell = basin.cellAt(along(line, x.valueAt(at.x) / lengthOf(line)));
    if (cell < 0 || layer > snapshot.at) return '';
    const state = preservationOf(snapshot, snapshot.column(cell).tops, cell, layer);
    return join(
      placeText(basin.grid, basin.centreOf(cell)),
      state === 'eroded' ? 'laid, then eroded' : state,
      state === 'hiatus' ? when : snapshot.describeBed(cell, layer, share),
    );
  }
}

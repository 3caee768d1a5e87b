// The picture of the map, which the block's surface has too.

import { LAKE_DEPTH } from '../../dataset/strata/thresholds.js';
import { bracket } from '../../plot/bilinear.js';
import { RAMPS, type Rgb, SUBSTRATE, toRgb } from '../../plot/palettes.js';
import { NO_SEA, type ViewerGrid } from '../update.js';
import { span, thicknessIn } from './basin.js';
import { colouringOf, colourTable, hasBeds, type Legend } from './colouring.js';
import type { Snapshot } from './snapshot.js';

export const MAP_CHOICES: [id: string, label: string][] = [
  ['topography', 'Topography'],
  ['thickness', 'Thickness'],
  ['topBed', 'Surface beds'],
  ['lowestBed', 'Lowest beds'],
];

/** It covers all the cells, in rows from the south-west corner. */
export interface MapPicture {
  width: number;
  height: number;
  /** Clear outside the basin. */
  pixels: Uint8ClampedArray<ArrayBuffer>;
  /** The elevation at each pixel. */
  ground: Float32Array;
  continuous: boolean;
  legends: Legend[];
}

interface Painter extends Pick<MapPicture, 'continuous' | 'legends'> {
  colourOf: (pixel: number) => Rgb;
}
type Refine = (map: Float32Array) => Float32Array;

const RIVER = toRgb(RAMPS.sea[3]);
const BARE = toRgb(SUBSTRATE);
/** A coarse map is interpolated to about this many pixels a side, so that its coast is not stepped. */
const SIDE = 300;

function refined({ nx, ny }: ViewerGrid, map: Float32Array, across: number, up: number) {
  if (across * up === 1) return map;
  const fine = new Float32Array(map.length * across * up);
  const columns = Array.from({ length: nx * across }, (_, n) => bracket((n + 0.5) / across, nx));
  for (let row = 0, pixel = 0; row < ny * up; row++) {
    const [first, second, v] = bracket((row + 0.5) / up, ny);
    const [south, north] = [first * nx, second * nx];
    for (let column = 0; column < columns.length; column++, pixel++) {
      const { 0: west, 1: east, 2: u } = columns[column];
      const below = map[south + west] + u * (map[south + east] - map[south + west]);
      const above = map[north + west] + u * (map[north + east] - map[north + west]);
      const value = below + v * (above - below);
      fine[pixel] = Number.isNaN(value)
        ? map[(v < 0.5 ? south : north) + (u < 0.5 ? west : east)]
        : value;
    }
  }
  return fine;
}

function topography({ basin, layer }: Snapshot, refine: Refine, ground: Float32Array): Painter {
  const { seaLevel } = layer;
  const [depth, discharge] = [layer.waterDepth, layer.discharge].map((map) => map && refine(map));
  const [lowest, highest] = basin.extremes().ground;
  if (seaLevel === NO_SEA) {
    const { bar, colourOf } = colourTable('Elevation (m)', RAMPS.land, [lowest, highest]);
    return { continuous: true, legends: [{ bar }], colourOf: (pixel) => colourOf(ground[pixel]) };
  }
  const [lowstand, highstand] = span(basin.layers.map((each) => each.seaLevel));
  const sea = colourTable('Sea depth (m)', RAMPS.sea, [0, highstand - lowest], true);
  const land = colourTable('Land height (m)', RAMPS.land, [0, highest - lowstand], true);
  const largest = discharge ? span(discharge)[1] : 0;
  const hasWater = basin.layers[basin.last].waterDepth !== undefined;
  return {
    continuous: true,
    legends: [
      ...(highstand > lowest ? [{ bar: sea.bar }] : []),
      ...(highest >= lowstand ? [{ bar: land.bar }] : []),
      ...(hasWater ? [{ swatches: [{ name: 'river, lake', colour: RAMPS.sea[3] }] }] : []),
    ],
    colourOf(pixel) {
      if (ground[pixel] < seaLevel) return sea.colourOf(seaLevel - ground[pixel]);
      const dry = land.colourOf(ground[pixel] - seaLevel);
      if (!depth || !discharge) return dry;
      const flow = largest > 0 ? 1.5 * Math.sqrt(Math.max(discharge[pixel], 0) / largest) : 0;
      const wet = Math.min(Math.max(depth[pixel] / LAKE_DEPTH, flow), 1);
      const mix = (i: number) => dry[i] + wet * (RIVER[i] - dry[i]);
      return [mix(0), mix(1), mix(2)];
    },
  };
}

function thickness({ basin, layer }: Snapshot, refine: Refine): Painter {
  const map = refine(thicknessIn(layer));
  const scale = colourTable('Deposits (m)', RAMPS.heat, [0, basin.extremes().thickest]);
  return {
    continuous: true,
    legends: [{ bar: scale.bar }],
    colourOf: (pixel) => scale.colourOf(map[pixel]),
  };
}

/** Has a pixel for each cell. */
function beds({ basin, at, colouring }: Snapshot, which: 'topBed' | 'lowestBed'): Painter {
  return {
    continuous: colouring.continuous,
    legends: [{ swatches: [{ name: 'bare substrate', colour: SUBSTRATE }] }],
    colourOf(cell) {
      const layer = basin[which](cell, at);
      if (layer === 0) return BARE;
      const slice = which === 'topBed' ? basin.topSlice(layer, cell, at) : basin.sliceAt(layer, 0);
      return colouring.colourOf(layer, cell, undefined, slice);
    },
  };
}

/** Has a pixel for each cell. Without beds, the viewer's main legend is this field's. */
function surfaceField({ basin, at }: Snapshot, id: string): Painter {
  const colouring = colouringOf(basin, id, at);
  return {
    continuous: true,
    legends: hasBeds(basin.about) ? [colouring.legend] : [],
    colourOf: (cell) => colouring.colourOf(0, cell),
  };
}

export function mapPicture(snapshot: Snapshot, kind: string): MapPicture {
  const { grid, about } = snapshot.basin;
  let byCell: Painter | undefined;
  if (kind === 'topBed' || kind === 'lowestBed') byCell = beds(snapshot, kind);
  else if (about.surfaceFields.some(({ id }) => id === kind)) byCell = surfaceField(snapshot, kind);
  const [across, up] = [grid.nx, grid.ny].map((cells) =>
    byCell ? 1 : Math.min(Math.max(Math.floor(SIDE / cells), 1), 12),
  );
  const refine: Refine = (map) => refined(grid, map, across, up);
  const ground = refine(snapshot.layer.ground);
  const painter = kind === 'thickness' ? thickness : topography;
  const { colourOf, ...rest } = byCell ?? painter(snapshot, refine, ground);
  const pixels = new Uint8ClampedArray(4 * ground.length);
  for (let pixel = 0; pixel < ground.length; pixel++) {
    const inside = !Number.isNaN(ground[pixel]);
    const colour = inside ? colourOf(pixel) : BARE;
    for (let i = 0; i < 3; i++) pixels[4 * pixel + i] = colour[i];
    pixels[4 * pixel + 3] = inside ? 255 : 0;
  }
  return { width: grid.nx * across, height: grid.ny * up, pixels, ground, ...rest };
}

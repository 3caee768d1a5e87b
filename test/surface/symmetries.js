// Changes to a basin that must move its answer with them. Each gives the changed basin, and the
// function that moves a map.

function move(basin, grid, from, place) {
  const map = (values) =>
    values.map((_, cell) => values[from(cell % grid.nx, Math.floor(cell / grid.nx))]);
  const relocate = (item) => ({ ...item, ...place(item) });
  const moved = {
    ...basin,
    ...grid,
    topography: map(basin.topography),
    subsidence: basin.subsidence?.map(map),
    erosion: basin.erosion?.map(map),
    layers: basin.layers.map((layer) => ({ ...layer, thickness: map(layer.thickness) })),
    sources: basin.sources.map(relocate),
    outlets: basin.outlets.map(relocate),
  };
  return { basin: moved, map };
}

function mirror(basin) {
  const { nx, ny, dx } = basin;
  const width = nx * dx;
  const place = ({ side, from, to, x }) => {
    if (!side) return { x: width - x };
    const opposite = { west: 'east', east: 'west' }[side];
    return opposite ? { side: opposite } : { from: width - to, to: width - from };
  };
  return move(basin, { nx, ny }, (i, j) => j * nx + nx - 1 - i, place);
}

function transpose(basin) {
  const { nx, ny, dx, dy } = basin;
  const sides = { west: 'south', south: 'west', east: 'north', north: 'east' };
  const place = ({ side, x, y }) => (side ? { side: sides[side] } : { x: y, y: x });
  return move(basin, { nx: ny, ny: nx, dx: dy, dy: dx }, (i, j) => i * nx + j, place);
}

function rotate(basin) {
  const first = transpose(basin);
  const second = mirror(first.basin);
  return { basin: second.basin, map: (values) => second.map(first.map(values)) };
}

function reorder(basin) {
  const [first, ...others] = basin.lithologies;
  return { basin: { ...basin, lithologies: [...others, first] }, map: (values) => values };
}

export const SYMMETRIES = {
  'mirroring the map': mirror,
  'rotating the map': rotate,
  'reordering the lithologies': reorder,
};

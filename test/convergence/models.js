/** A delta that builds out along a section, under a rising sea. */
export function delta(changes = {}) {
  return {
    grid: { cellSize: '2 km', width: '40 km', height: '2 km' },
    time: { start: '0 ky', end: '800 ky', step: '100 ky' },
    topography: '-60 m',
    seaLevel: {
      points: [
        [0, 0],
        [800, 10],
      ],
      timeUnit: 'ky',
      unit: 'm',
    },
    lithologies: {
      sand: { diffusivity: { continental: '2 km2/ky', marine: '0.02 km2/ky' } },
      mud: { diffusivity: { continental: '4 km2/ky', marine: '0.1 km2/ky' } },
    },
    substrate: { sand: 1 },
    shorelineSmoothing: '5 m',
    sources: [{ side: 'west', rate: '3 km3/My', composition: { sand: 0.5, mud: 0.5 } }],
    ...changes,
  };
}

/** The summed difference between two maps, over the sum of the first. */
export function relativeChange(map, other) {
  const sum = (values) => values.reduce((total, value) => total + (Math.abs(value) || 0), 0);
  return sum(map.map((value, cell) => value - other[cell])) / sum(map);
}

// Rain on `range`, with one lithology and no erosion limit, in metres and years.

const SIDE = 200e3;

export const poseProblem = (cells) => ({
  cells,
  cellSize: SIDE / cells,
  span: 20e3,
  rain: 1,
  diffusivity: 100,
});

/** The coefficients are those of the case's silt. */
export const definitionOf = ({ cellSize, span, rain, diffusivity, steps }, topography) => ({
  grid: { cellSize: `${cellSize} m` },
  time: { start: '0 yr', end: `${span} yr`, step: `${span / steps} yr` },
  topography,
  shorelineSmoothing: '5 m',
  water: { rain: `${rain} m/yr`, referenceDischarge: '1 m2/s' },
  lithologies: {
    silt: {
      diffusivity: `${diffusivity} m2/yr`,
      waterDiffusivity: { continental: '3000 km2/ky', marine: '5 km2/ky' },
    },
  },
});

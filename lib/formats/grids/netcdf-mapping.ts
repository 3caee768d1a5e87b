// The coordinate system of a NetCDF variable, from its CF grid mapping.

import { declaredSystem, fromDefinition, type CoordinateSystem } from './coordinate-system.js';
import { numbersOf, textOf, type Dataset, type Variable } from './netcdf-dataset.js';

const DEFINITIONS = [
  ...['crs_wkt', 'spatial_ref', 'esri_pe_string', 'proj4', 'proj4text', 'proj4string'],
  ...['proj4_params', 'epsg_code', 'EPSG_code', 'crs'],
];
const PROJECTIONS = new Map([
  ['latitude_longitude', 'longlat'],
  ['transverse_mercator', 'tmerc'],
  ['mercator', 'merc'],
  ['polar_stereographic', 'stere'],
  ['stereographic', 'stere'],
  ['lambert_conformal_conic', 'lcc'],
  ['lambert_azimuthal_equal_area', 'laea'],
  ['albers_conical_equal_area', 'aea'],
]);
const PARAMETERS = {
  longitude_of_central_meridian: 'lon_0',
  longitude_of_projection_origin: 'lon_0',
  straight_vertical_longitude_from_pole: 'lon_0',
  latitude_of_projection_origin: 'lat_0',
  scale_factor_at_central_meridian: 'k_0',
  scale_factor_at_projection_origin: 'k_0',
  false_easting: 'x_0',
  false_northing: 'y_0',
  semi_major_axis: 'a',
  semi_minor_axis: 'b',
  inverse_flattening: 'rf',
  earth_radius: 'R',
};

function fromParameters(mapping: Variable): CoordinateSystem | undefined {
  const name = textOf(mapping, 'grid_mapping_name') ?? '';
  const projection = PROJECTIONS.get(name);
  if (!projection) return undefined;
  const terms = new Map([
    ['x_0', 0],
    ['y_0', 0],
  ]);
  for (const [attribute, term] of Object.entries(PARAMETERS)) {
    for (const value of numbersOf(mapping, attribute)) terms.set(term, value);
  }
  const conic = projection === 'lcc' || projection === 'aea';
  numbersOf(mapping, 'standard_parallel').forEach((latitude, index) =>
    terms.set(conic ? `lat_${index + 1}` : 'lat_ts', latitude),
  );
  const shape = terms.has('a') || terms.has('R') ? '' : ' +datum=WGS84';
  const text = [...terms].map(([term, value]) => `+${term}=${value}`).join(' ');
  return fromDefinition(`+proj=${projection} ${text}${shape}`, name.replaceAll('_', ' '));
}

export function mappingOf(dataset: Dataset, variable: Variable): CoordinateSystem | undefined {
  const named = textOf(variable, 'grid_mapping')?.split(':')[0];
  const names = named ? [named] : ['crs', 'spatial_ref'];
  const mapping = dataset.variables.find(({ name }) => names.includes(name));
  for (const owner of [mapping, variable, dataset]) {
    for (const name of DEFINITIONS) {
      const text = textOf(owner, name);
      const system = text && declaredSystem(text);
      if (system) return system;
    }
  }
  return mapping && fromParameters(mapping);
}

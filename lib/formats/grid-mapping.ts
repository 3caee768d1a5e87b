// A projected system as the attributes of a grid mapping (CF conventions, appendix F).

import { createRequire } from 'node:module';
import type { CoordinateSystem } from './grids/coordinate-system.js';
import type { Attributes } from './netcdf.js';

/** A system as proj4 holds it, with angles in radians. */
type Projection = {
  names: string[];
  datumCode?: string;
  datum_params?: (string | number)[];
} & Record<'a' | 'b', number> &
  Partial<
    Record<
      'lat0' | 'lat1' | 'lat2' | 'lat_ts' | 'long0' | 'k0' | 'x0' | 'y0' | 'from_greenwich',
      number
    >
  >;

type Parameters = Record<string, string | number | number[]>;

const degrees = (radians = 0) => Number(((radians * 180) / Math.PI).toPrecision(14));

/** Undefined for a projection that CF cannot describe. */
function projectionParameters(projection: Projection): Parameters | undefined {
  const { names, lat1, lat2, lat_ts: trueScale, k0: scale = 1 } = projection;
  const is = (...some: string[]) => some.some((name) => names.includes(name));
  const [longitude, latitude] = [projection.long0, projection.lat0].map((angle) => degrees(angle));
  const meridian = {
    longitude_of_central_meridian: longitude,
    latitude_of_projection_origin: latitude,
  };
  const scaling: Parameters = trueScale
    ? { standard_parallel: degrees(trueScale) }
    : { scale_factor_at_projection_origin: scale };

  if (is('utm', 'tmerc', 'etmerc')) {
    return {
      grid_mapping_name: 'transverse_mercator',
      ...meridian,
      scale_factor_at_central_meridian: scale,
    };
  }
  if (is('laea')) {
    return {
      grid_mapping_name: 'lambert_azimuthal_equal_area',
      longitude_of_projection_origin: longitude,
      latitude_of_projection_origin: latitude,
    };
  }
  if (is('lcc', 'aea') && scale === 1) {
    return {
      grid_mapping_name: is('lcc') ? 'lambert_conformal_conic' : 'albers_conical_equal_area',
      ...meridian,
      standard_parallel: [degrees(lat1), degrees(lat2 ?? lat1)],
    };
  }
  if (is('merc'))
    return { grid_mapping_name: 'mercator', longitude_of_projection_origin: longitude, ...scaling };
  if (is('stere') && Math.abs(latitude) === 90) {
    return {
      grid_mapping_name: 'polar_stereographic',
      straight_vertical_longitude_from_pole: longitude,
      latitude_of_projection_origin: latitude,
      ...scaling,
    };
  }
  return undefined;
}

/** CF's own parameters where it has them, and always the whole definition, as WKT or for PROJ. */
export function gridMapping({ name, definition, epsg }: CoordinateSystem): Attributes | undefined {
  if (!definition) return undefined;
  const { Proj } = createRequire(import.meta.url)('proj4') as {
    Proj: new (definition: string) => Projection;
  };
  const projection = new Proj(definition);
  const { a, b, x0 = 0, y0 = 0, datumCode = '' } = projection;
  const own = projectionParameters(projection);
  const shift = projection.datum_params?.map(Number) ?? [];
  const parameters: Parameters = {
    projected_crs_name: name,
    [definition.startsWith('+') ? 'proj4_params' : 'crs_wkt']: definition,
    ...(epsg !== undefined && { epsg_code: `EPSG:${epsg}` }),
    ...(own && {
      ...own,
      false_easting: x0,
      false_northing: y0,
      ...(a === b
        ? { earth_radius: a }
        : { semi_major_axis: a, inverse_flattening: Number((a / (a - b)).toPrecision(12)) }),
      longitude_of_prime_meridian: degrees(projection.from_greenwich),
      ...(/^wgs84$/i.test(datumCode) && { horizontal_datum_name: 'World Geodetic System 1984' }),
      ...(shift.some((term) => term !== 0) && { towgs84: shift }),
    }),
  };
  // A bare number would be stored as an integer when it is whole.
  return Object.fromEntries(
    Object.entries(parameters).map(([key, value]) => [
      key,
      typeof value === 'string' ? value : Float64Array.from([value].flat()),
    ]),
  );
}

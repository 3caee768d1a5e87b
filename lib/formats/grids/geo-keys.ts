// The coordinate system that the keys of a GeoTIFF give: by EPSG code, or piece by piece.

import {
  declaredSystem,
  fromDefinition,
  fromEpsg,
  localSystem,
  LONGITUDE_LATITUDE,
  type CoordinateSystem,
} from './coordinate-system.js';

export type GeoKeys = Partial<Record<string, unknown>>;

const GEOGRAPHIC = 2;
const USER_DEFINED = 32767;
export const UNITS = new Map([
  [9001, { name: 'm', metres: 1 }],
  [9002, { name: 'ft', metres: 0.3048 }],
  [9003, { name: 'US survey foot', metres: 1200 / 3937 }],
  [9036, { name: 'km', metres: 1000 }],
]);
const PROJECTIONS = new Map([
  [1, 'tmerc'],
  [7, 'merc'],
  [8, 'lcc'],
  [9, 'lcc'],
  [10, 'laea'],
  [11, 'aea'],
  [12, 'aeqd'],
  [14, 'stere'],
  [16, 'sterea'],
  [18, 'cass'],
]);
const PARAMETERS = {
  lat_0: ['NatOriginLat', 'FalseOriginLat', 'CenterLat'],
  lon_0: ['NatOriginLong', 'FalseOriginLong', 'CenterLong'],
  lat_1: ['StdParallel1'],
  lat_2: ['StdParallel2'],
  k_0: ['ScaleAtNatOrigin', 'ScaleAtCenter'],
  x_0: ['FalseEasting', 'FalseOriginEasting'],
  y_0: ['FalseNorthing', 'FalseOriginNorthing'],
};

function numberIn(keys: GeoKeys, name: string): number | undefined {
  const value = keys[`${name}GeoKey`];
  return typeof value === 'number' ? value : undefined;
}

/** The PROJ terms for the datum or the ellipsoid. */
function datumOf(keys: GeoKeys): string {
  const known = fromEpsg(numberIn(keys, 'GeographicType') ?? USER_DEFINED)?.definition;
  if (known) return known.replace('+proj=longlat', '').trim();
  const [a, b, rf] = ['SemiMajorAxis', 'SemiMinorAxis', 'InvFlattening'].map((name) =>
    numberIn(keys, `Geog${name}`),
  );
  return a ? `+a=${a} ${rf ? `+rf=${rf}` : `+b=${b ?? a}`}` : '+datum=WGS84';
}

function projectionOf(keys: GeoKeys, metres: number): string | undefined {
  const code = numberIn(keys, 'Projection') ?? 0;
  if (code > 16000 && code <= 16160 && code % 100 <= 60) {
    return `+proj=utm +zone=${code % 100}${code > 16100 ? ' +south' : ''}`;
  }
  const name = PROJECTIONS.get(numberIn(keys, 'ProjCoordTrans') ?? 0);
  const terms = Object.entries(PARAMETERS).flatMap(([term, names]) => {
    const value = names
      .map((key) => numberIn(keys, `Proj${key}`))
      .find((found) => found !== undefined);
    if (value === undefined) return [];
    return `+${name === 'merc' && term === 'lat_1' ? 'lat_ts' : term}=${/^[xy]/.test(term) ? value * metres : value}`;
  });
  // A cone that touches the Earth does so at its origin.
  if (name === 'lcc' && numberIn(keys, 'ProjStdParallel1') === undefined) {
    terms.push(`+lat_1=${numberIn(keys, 'ProjNatOriginLat')}`);
  }
  return name && `+proj=${name} ${terms.join(' ')}`;
}

export function systemOfKeys(keys: GeoKeys): CoordinateSystem | undefined {
  const [model, projected, geographic] = ['GTModelType', 'ProjectedCSType', 'GeographicType'].map(
    (name) => numberIn(keys, name),
  );
  if (model === GEOGRAPHIC || (!model && !projected && geographic)) {
    return (
      fromEpsg(geographic ?? 4326) ??
      fromDefinition(`+proj=longlat ${datumOf(keys)}`, 'longitude and latitude') ??
      LONGITUDE_LATITUDE
    );
  }
  const unit =
    UNITS.get(numberIn(keys, 'ProjLinearUnits') ?? 0)?.metres ??
    numberIn(keys, 'ProjLinearUnitSize');
  const epsg = projected && projected !== USER_DEFINED ? projected : undefined;
  const known = epsg === undefined ? undefined : fromEpsg(epsg);
  if (known && Math.abs((unit ?? known.metresPerUnit) / known.metresPerUnit - 1) < 1e-4)
    return known;

  const citation = [keys.PCSCitationGeoKey, keys.GTCitationGeoKey].find(
    (text) => typeof text === 'string',
  );
  const wkt = citation?.match(/PROJCS\[.*\]/s)?.[0];
  const cited = wkt ? declaredSystem(wkt) : undefined;
  if (cited) return cited;
  const name = epsg ? `EPSG:${epsg}` : (citation?.split('|')[0] ?? 'unnamed projection');
  const metres = unit ?? 1;
  const projection = projectionOf(keys, metres);
  const terms =
    known?.definition?.replace(/\+(units|to_meter)=\S+/g, '') ??
    (projection && `${projection} ${datumOf(keys)}`);
  const built = terms ? fromDefinition(`${terms} +to_meter=${metres}`, name) : undefined;
  return built ?? (model || projected || unit ? { ...localSystem(metres, name), epsg } : undefined);
}

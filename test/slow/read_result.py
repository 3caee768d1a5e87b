"""Prints, as JSON, what netCDF4 and xarray find in a result file."""
import json
import sys
import warnings

import netCDF4
import numpy as np
import xarray

warnings.simplefilter('error')

with netCDF4.Dataset(sys.argv[1]) as file:
    found = {
        'format': file.data_model,
        'dimensions': {name: list(of.dimensions) for name, of in file.variables.items()},
        'undescribed': [
            name for name, of in file.variables.items() if not {'units', 'long_name'} <= set(of.ncattrs())
        ],
        'masked': int(np.ma.count_masked(file['elevation'][-1])),
    }

with xarray.open_dataset(sys.argv[1]) as data:
    def listed(values):
        return [None if np.isnan(value) else value for value in values.values.ravel().tolist()]

    resolved = json.loads(data.attrs['model_resolved'])
    area = resolved['grid']['dx'] * resolved['grid']['dy']
    deposits = (data.layer_thickness * data.layer_fraction).sum('layer')
    eroded = data.basement_eroded.sum() * data.basement_fraction
    if 'substrate_layer' in data.dims:
        compositions = [layer['composition'] for layer in resolved['substrate']['layers']]
        shares = xarray.DataArray(compositions, dims=('substrate_layer', 'lithology'))
        eroded += (data.substrate_initial_thickness * shares).sum(('substrate_layer', 'y', 'x'))
        eroded -= (data.substrate_thickness * data.substrate_fraction).sum(('substrate_layer', 'y', 'x'))
    gained = data.supplied_volume + eroded * area
    imbalance = gained - data.exported_volume - deposits.sum(('y', 'x')) * area
    found |= {
        'title': data.attrs['title'],
        'status': data.attrs['status'],
        'definition': json.loads(data.attrs['model_definition']),
        'lithologies': data.lithology.values.tolist(),
        'x': listed(data.x),
        'time': listed(data.time),
        'elevation': listed(data.elevation[-1]),
        'waterDepth': listed(data.water_depth[-1]),
        'deposits': [listed(deposits.sel(lithology=name)) for name in data.lithology.values],
        'imbalance': float(abs(imbalance).max()),
        'moved': float(gained.sum()),
    }

print(json.dumps(found))

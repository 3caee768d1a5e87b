"""Usage: check_hdf5.py CHECK FILE. Reads and edits what hdf5-writer.test.js wrote.

Each check imports its own library, since each library brings its own copy of HDF5.
"""

import sys

import numpy as np
from numpy.testing import assert_array_equal as same

NAMES = ["grès", "", "砂🌊", "x" * 5000]
TEXTS = {"题": "Côte d’Ivoire", "blank": "", "long": "é\n" * 100_000}
TEXTS.update({f"a{n}": f"text {n}" for n in range(300)})


def chunks(open_file, grow):
    maps = np.arange(700 * 35.0).reshape(700, 5, 7)
    gaps = maps[:600].copy()
    gaps[3::10] = 0
    with open_file("a") as file:
        same(file["time"][:], np.arange(600))
        for count in 1, 64, 65, 4096, 4097:
            same(file[f"line{count}"][:], np.arange(count) + 1)
        for name in "plain", "deflated":
            same(file[name][:], gaps)
        # Chunks go into full nodes, and beyond the last.
        for name in "plain", "deflated":
            file[name][3:600:10] = maps[3:600:10]
        for name, values in ("time", np.arange(700)), ("plain", maps), ("deflated", maps):
            grow(file[name])
            file[name][600:700] = values[600:]
    with open_file("r") as file:
        same(file["time"][:], np.arange(700))
        same(file["plain"][:], maps)
        same(file["deflated"][:], maps)


def chunks_h5py(path):
    import h5py

    with h5py.File(path) as file:
        plain, deflated = file["plain"], file["deflated"]
        assert (plain.dtype, plain.compression, plain.maxshape) == ("<f4", None, (None, 5, 7))
        assert (deflated.compression, deflated.compression_opts) == ("gzip", 1)
        assert deflated.id.get_num_chunks() == 540 * 9
    chunks(lambda mode: h5py.File(path, mode), lambda variable: variable.resize(700, axis=0))


def chunks_netcdf(path):
    import netCDF4

    chunks(lambda mode: netCDF4.Dataset(path, mode), lambda variable: None)


def names_h5py(path):
    import h5py

    def read(file):
        count = file.attrs["count"]
        assert list(file)[: 5 + count] == ["name", "none", "empty", "unwritten", "crs"] + [
            f"é{n}" for n in range(count)
        ]
        assert list(file.attrs)[1:304] == list(TEXTS)
        for name, text in TEXTS.items():
            assert file.attrs[name] in (text, text.encode())
        assert list(file["name"].asstr()) == NAMES
        assert (file["empty"].shape, file["empty"].dtype) == ((0, 4), "<f4")
        same(file["unwritten"], np.zeros(4))
        same(file["crs"].attrs["parallels"], [44, 49])
        for n in 0, count // 2, count - 1:
            variable = file[f"é{n}"]
            same(variable, np.arange(4) + n)
            assert variable.attrs["units"] == "m³"
            assert variable.dims[0].keys() == ["name"]

    with h5py.File(path, "a") as file:
        read(file)
        for n in range(20):
            file.attrs[f"new{n}"] = file["crs"].attrs[f"new{n}"] = f"ü{n}"
            file.create_dataset(f"new{n}", data=[n] * 4).dims[0].attach_scale(file["name"])
    with h5py.File(path) as file:
        read(file)
        assert file.attrs["new19"] == file["crs"].attrs["new19"] == "ü19"
        assert file["new19"].dims[0].keys() == ["name"]


def names_netcdf(path):
    import netCDF4

    def read(file):
        assert file.data_model == "NETCDF4"
        assert {name: file.getncattr(name) for name in TEXTS} == TEXTS
        assert list(file["name"][:]) == NAMES
        assert file.dimensions["none"].isunlimited()
        assert (file["empty"].dimensions, file["empty"].shape) == (("none", "name"), (0, 4))
        assert (file["crs"].shape, file["crs"].factor, file["crs"].code) == ((), 0.5, -3)
        for n in range(file.count):
            variable = file[f"é{n}"]
            same(variable[:], np.arange(4) + n)
            assert (variable.dimensions, variable.units) == (("name",), "m³")

    with netCDF4.Dataset(path, "a") as file:
        read(file)
        file.renameVariable("unwritten", "renamed")
        for n in range(20):
            file.setncattr(f"new{n}", f"ü{n}")
            file.createVariable(f"new{n}", "f8", ("name",))[:] = n
        file.delncattr("new0")
    with netCDF4.Dataset(path) as file:
        read(file)
        assert (file.new19, file["new19"].dimensions) == ("ü19", ("name",))
        same(file["renamed"][:], np.zeros(4))


def axes_netcdf(path):
    import netCDF4

    with netCDF4.Dataset(path) as file:
        assert {file[f"é{n}"].dimensions for n in range(file.count)} == {("name",)}
        same(file[f"é{file.count - 1}"][:], np.arange(4) + file.count - 1)


def result_gdal(path):
    import rasterio
    import xarray

    with rasterio.open(f"netcdf:{path}:elevation") as raster, xarray.open_dataset(path) as result:
        assert raster.res == (1000, 1000)
        same(raster.read()[:, ::-1], result.elevation)


def result_h5py(path):
    import h5py

    with h5py.File(path, "a") as file:
        fraction = file["layer_fraction"]
        for axis, name in enumerate(["layer", "lithology", "y", "x"]):
            assert h5py.h5ds.is_attached(fraction.id, file[name].id, axis)
        fraction.dims[3].detach_scale(file["x"])
        fraction.dims[3].attach_scale(file["x"])
        del file["basement_eroded"].attrs["units"]
        file.attrs["title"] = "édité"


def result_netcdf(path):
    import netCDF4

    with netCDF4.Dataset(path, "a") as file:
        assert file.title == "édité"
        file.createVariable("twice", "f8", ("time", "y", "x"))[:] = 2 * file["water_depth"][:]
    with netCDF4.Dataset(path) as file:
        assert file["layer_fraction"].dimensions == ("layer", "lithology", "y", "x")
        same(file["twice"][:], 2 * file["water_depth"][:])


globals()[sys.argv[1]](sys.argv[2])
print("ok")

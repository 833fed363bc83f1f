"""xarray, CDO and GDAL must find in each export the pixel that PROJ finds in the source."""
import json
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pyproj
import xarray
from osgeo import gdal
from product import fixedgrid

gdal.UseExceptions()
SHAPE = (560, 600)
TIMES = np.array(["2024-01-15T03:00:20", "2024-01-15T03:10:20"], "datetime64[ns]")
HEIGHT_M, RADII_M = 35786023.0, (6378137.0, 6356752.31414)
STEP_M = 112e-6 * HEIGHT_M
FORMATS = ("netcdf3", "netcdf4", "cog", "zarr")
# What GDAL writes for measurements, beyond what the JDK's TIFF writer gives the Java tests.
TIFF_OPTIONS = ("-co COMPRESS=ZSTD -co PREDICTOR=2 -co BIGTIFF=YES -co TILED=YES",
                "-co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG",
                "-unscale -ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3",
                "-unscale -ot Float64 -of COG -co COMPRESS=ZSTD -co PREDICTOR=YES",
                "-mo AREA_OR_POINT=Point -ot Int32 -co COMPRESS=PACKBITS")


@dataclass
class Case:
    """Synthetic noise far from both axes, so that the wrong sweep or a slip of a pixel shows."""
    platform: str
    sweep: str
    to: str

    @property
    def mapping(self) -> dict[str, str | float]:
        return {"grid_mapping_name": "geostationary", "sweep_angle_axis": self.sweep,
                "longitude_of_projection_origin": -75.0, "latitude_of_projection_origin": 0.0,
                "perspective_point_height": HEIGHT_M, "semi_major_axis": RADII_M[0], "semi_minor_axis": RADII_M[1]}

    def kelvin(self) -> np.ndarray:
        return np.random.default_rng(1).integers(200 * 128, 320 * 128, (len(TIMES), *SHAPE)) / 128

    def write(self, path: Path) -> None:
        x, y = (np.arange(SHAPE[1]) + 300.5) * STEP_M, (899.5 - np.arange(SHAPE[0])) * STEP_M
        band = {"units": "K", "standard_name": "toa_brightness_temperature", "grid_mapping": "crs"}
        xarray.Dataset({"C13": (("time", "y", "x"), self.kelvin(), band), "crs": ((), 0, self.mapping)},
                       {"time": TIMES, "x": ("x", x, {"units": "m"}), "y": ("y", y, {"units": "m"})},
                       {"platform": self.platform, "instrument": "made", "sector": "region", "comment": "Synthetic."}
                       ).to_netcdf(path, encoding={"C13": {"dtype": "u2", "scale_factor": 1 / 128, "_FillValue": 65535}})

    def points(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Centres of 0.05 degree cells that lie well inside a source pixel, and its values by time."""
        lon, lat = (grid.ravel() for grid in np.meshgrid(np.arange(-59.975, -35, 1.75), np.arange(14.025, 35, 1.75)))
        x, y = pyproj.Proj(proj="geos", sweep=self.sweep, lon_0=-75, h=HEIGHT_M, a=RADII_M[0], b=RADII_M[1])(lon, lat)
        line, col = 900 - y / STEP_M, x / STEP_M - 300
        keep = ((line > 3) & (line < SHAPE[0] - 3) & (col > 3) & (col < SHAPE[1] - 3)
                & (abs(line % 1 - 0.5) < 0.2) & (abs(col % 1 - 0.5) < 0.2))
        require(keep.sum() > 10, "too few points")
        return lon[keep], lat[keep], self.kelvin()[:, line[keep].astype(int), col[keep].astype(int)]


CASES = (Case("X", "x", "goes"), Case("Y", "y", "goes-east-4km,definition=cgms"), Case("L", "x", "latlon-0.05"))


def require(holds: bool, fault: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {fault}")


def same(found: np.ndarray, expected: np.ndarray, what: str) -> None:
    # Steps of 1/128 K are exact in every format; this allows for CDO's printed digits.
    require(found.shape == expected.shape and np.allclose(found, expected, rtol=0, atol=1e-3), f"{what}: {found} {expected}")
    print(f"ok: {what}")


def quiet(*command: object) -> str:
    """What a tool prints. A warning is a failure."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    require(done.returncode == 0 and not done.stderr and "Warning" not in done.stdout, f"{command}: {done.stderr}")
    return done.stdout


def by_xarray(data: xarray.Dataset, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    if "lon" in data.dims:
        where = {"lon": lon, "lat": lat}
    else:
        crs = pyproj.CRS.from_cf(data[data.C13.grid_mapping].attrs)
        where = dict(zip("xy", pyproj.Proj(crs)(lon, lat)))
    return data.C13.sel({name: xarray.DataArray(at) for name, at in where.items()}, method="nearest").values


def by_gdal(name: str, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    image = gdal.Open(name)
    band = image.GetRasterBand(1)
    x, y = pyproj.Transformer.from_crs(4326, image.GetSpatialRef().ExportToProj4(), always_xy=True).transform(lon, lat)
    west, step_x, _, north, _, step_y = image.GetGeoTransform()
    stored = band.ReadAsArray()[((y - north) / step_y).astype(int), ((x - west) / step_x).astype(int)]
    return stored * (band.GetScale() or 1) + (band.GetOffset() or 0)


def by_cdo(path: Path, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    grid = path.with_suffix(".grid")
    grid.write_text(f"gridtype = unstructured\ngridsize = {len(lon)}\n"
                    f"xvals = {' '.join(map(str, lon))}\nyvals = {' '.join(map(str, lat))}\n")
    return np.array(quiet("cdo", "-s", "outputf,%.4f", f"-remapnn,{grid}", path).split(), float).reshape(-1, len(lon))


def check_case(case: Case, work: Path) -> None:
    lon, lat, expected = case.points()
    where = f"on {case.to}"
    files = {kind: sorted((work / kind).glob(f"{case.platform}-*")) for kind in FORMATS}
    for kind in ("netcdf3", "netcdf4"):
        same(np.vstack([by_xarray(xarray.open_dataset(file), lon, lat) for file in files[kind]]), expected, f"xarray, {kind} {where}")
        same(np.vstack([by_gdal(f'NETCDF:"{file}":C13', lon, lat) for file in files[kind]]), expected, f"GDAL, {kind} {where}")
    same(np.vstack([by_gdal(str(file), lon, lat) for file in files["cog"]]), expected, f"GDAL, cog {where}")
    cube = xarray.open_zarr(work / "zarr" / case.platform)
    require(np.array_equal(cube.time, TIMES), f"the cube's times are {cube.time.values}")
    same(by_xarray(cube, lon, lat), expected, f"xarray, zarr {where}")
    same(np.vstack([by_gdal(f'ZARR:"{work / "zarr"}":/{case.platform}/C13:{time}', lon, lat) for time in (0, 1)]),
         expected, f"GDAL, zarr {where}")
    joined = work / f"{case.platform}.nc"
    quiet("cdo", "-s", "mergetime", *files["netcdf4"], joined)
    require(quiet("cdo", "-s", "showtimestamp", joined).split() == [str(time)[:19] for time in TIMES], "CDO's times")
    same(by_cdo(joined, lon, lat), expected, f"CDO, netcdf4 {where}")


def check_layouts(work: Path) -> None:
    cog = next((work / "cog").glob("X-*"))
    quiet(sys.executable, "-m", "osgeo_utils.samples.validate_cloud_optimized_geotiff", "--full-check=yes", cog)
    image = gdal.Open(str(cog))
    band = image.GetRasterBand(1)
    means = band.ReadAsArray().reshape(SHAPE[0] // 4, 4, SHAPE[1] // 4, 4).mean((1, 3))
    require(abs(band.GetOverview(0).ReadAsArray() - means).max() <= 0.5, "the overview is not the rounded mean")
    print("ok: GDAL's validator takes the COG, and its overview holds means")
    edited = Path(shutil.copy(next((work / "netcdf4").glob("X-*")), work / "edited.nc"))
    with h5py.File(edited) as file:
        require([scale[0].name for scale in file["C13"].dims] == ["/time", "/y", "/x"], "HDF5's dimension scales")
    with netCDF4.Dataset(edited, "a") as file:
        file.note = file["C13"].note = "added"
        file["C13"][1] = file["C13"][0] + 1
    with netCDF4.Dataset(edited) as file:
        same(file["C13"][1] - file["C13"][0], np.ones(SHAPE), "the netCDF library extends a netcdf4 file")


def check_geotiffs(work: Path) -> None:
    """GDAL writes our COGs again in its other ways, and they must read back."""
    (work / "tiffs").mkdir()
    for number, options in enumerate(TIFF_OPTIONS):
        cog = sorted((work / "cog").glob("XY"[number % 2] + "-*"))[0]
        gdal.Translate(str(work / f"tiffs/{number}.tif"), str(cog), options=f"{options} -mo sector=T{number}")
    fixedgrid("harmonise", work / "tiffs", "--to", CASES[2].to, "--out", work / "read")
    fixedgrid("export", work / "read", "--format", "zarr", "--out", work / "read.zarr")
    for number, options in enumerate(TIFF_OPTIONS):
        lon, lat, expected = CASES[number % 2].points()
        cube = xarray.open_zarr(work / "read.zarr", group=f"{CASES[number % 2].platform}_T{number}")
        same(by_xarray(cube, lon, lat), expected[:1], f"GeoTIFF of {options}")


def check_mean(work: Path) -> None:
    lon, lat, expected = CASES[2].points()
    fixedgrid("aggregate", work / "L", "--product", "daily", "--mean", "plain", "--out", work / "daily")
    for kind in ("zarr", "netcdf4"):
        fixedgrid("export", work / "daily", "--format", kind, "--out", work / f"daily-{kind}")
    file = next((work / "daily-netcdf4").glob("*.nc"))
    for data in (xarray.open_zarr(work / "daily-zarr"), xarray.open_dataset(file)):
        require(data.C13.cell_methods == "time: mean", "cell_methods")
        require(np.array_equal(data.time_bnds, np.array([["2024-01-15", "2024-01-16"]], "datetime64[ns]")), "bounds")
        same(by_xarray(data, lon, lat), expected.mean(0, keepdims=True), "xarray, a daily mean")
    same(by_cdo(file, lon, lat)[:2], np.vstack([expected.mean(0), np.full(len(lon), 2)]), "CDO, a daily mean and its count")


def check_missing_coordinates(work: Path) -> None:
    """Where a rename cannot replace a file, a chunk is absent for a moment."""
    store = Path(shutil.copytree(work / "zarr/L", work / "gaps.zarr"))
    for chunk in ("time/0", "time_bnds/0.0", "lon/0"):
        (store / chunk).unlink()
    cube = xarray.open_zarr(store, decode_times=False)
    require(all(cube[name].isnull().all() for name in ("time", "time_bnds", "lon")), f"missing coordinates read as {cube}")
    print("ok: xarray reads a missing chunk of coordinates as missing")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        for case in CASES:
            case.write(work / f"{case.platform}-source.nc")
            fixedgrid("harmonise", work / f"{case.platform}-source.nc", "--to", case.to, "--out", work / case.platform)
            # One dataset on three grids. Version 3 has no manifests, so its files are taken as they are.
            shutil.copytree(work / case.platform, work / "all", dirs_exist_ok=True, ignore=shutil.ignore_patterns("_[!d]*"))
        described = work / "all/_dataset.json"
        described.write_text(json.dumps(json.loads(described.read_text()) | {"format_version": 3}))
        for kind in FORMATS:
            fixedgrid("export", work / "all", "--format", kind, "--out", work / kind)
        for case in CASES:
            check_case(case, work)
        check_layouts(work)
        check_geotiffs(work)
        check_mean(work)
        check_missing_coordinates(work)


if __name__ == "__main__":
    main()

"""Times CLASS infrared disks of GOES-13 beside Satpy, which takes their positions as a swath.

Run as a program, it is Satpy's side: heritage.py OUT_DIR FILE...
"""
import sys
import time
import warnings
from argparse import Namespace
from datetime import timedelta
from pathlib import Path

import agreement
import inputs
import netCDF4
import numpy as np
import pyproj
import regrid
import with_satpy
from cases import Area, Case
from measure import fresh
from satpy import Scene

NAME = "class"
ROWS, COLS, ROW_RAD, COL_RAD, HEIGHT_M = 2704, 5208, 112e-6, 64e-6, 35786228
SCANS, PEER_SCANS = (4, 16), (1, 3)
OFF_EARTH_DEG = 2.1e9


def write_disk(folder: Path, scan: int) -> None:
    """Synthetic counts, with the positions that PROJ gives the imager's grid."""
    start = inputs.FIRST.replace(year=2012) + timedelta(hours=3 * scan)
    x_rad, y_rad = (np.arange(COLS) - COLS // 2) * COL_RAD, (ROWS // 2 - np.arange(ROWS)) * ROW_RAD
    proj = pyproj.Proj(proj="geos", sweep="x", lon_0=-75, a=6378137, b=6356753.3, h=HEIGHT_M)
    lon, lat = (np.nan_to_num(each, posinf=OFF_EARTH_DEG) for each in proj(*np.meshgrid(x_rad * HEIGHT_M, y_rad * HEIGHT_M), inverse=True))
    counts = np.clip(inputs.counts(range(COLS), COLS, COL_RAD, 0, scan)[:ROWS] // 4, 50, 1023)
    with netCDF4.Dataset(folder / f"goes13.{start:%Y.%j.%H%M%S}.BAND_04.nc", "w", format="NETCDF3_64BIT_OFFSET") as file:
        file.setncattr("Satellite Sensor", "G-13 IMG    ")
        for name, size in (("time", 1), ("yc", ROWS), ("xc", COLS)):
            file.createDimension(name, size)
        for name, kind, axes, values in (("data", "f4", "time yc xc", 32 * counts[None]), ("lat", "f4", "yc xc", lat), ("lon", "f4", "yc xc", lon),
                                         ("bands", "i4", "", 4), ("lineRes", "i4", "", 4),
                                         ("time", "i4", "time", netCDF4.date2num(start, "seconds since 1970-1-1"))):
            file.createVariable(name, kind, axes.split())[...] = values
        file["time"].units = "seconds since 1970-1-1 0:0:0"


def disks(work: Path, scans: int) -> inputs.Scenes:
    return inputs.made(work / NAME, scans, write_disk)


TARGET = Area("EPSG:4326", (-156.4, -81.4, 6.4, 81.4), 4070, 4070)
CASE = Case(NAME, disks, "latlon-0.04", "nearest", TARGET, TARGET, ("10_7",))


def table(options: Namespace) -> None:
    scenes, out = disks(options.work, SCANS[1]), options.work / "out"
    ours = regrid.Result.of_rounds([
        regrid.two_runs(lambda n: regrid.harmonise(CASE, scenes[:n], out), scenes, out, *SCANS)
        for _ in range(options.rounds)])
    regrid.table()
    ours.print(NAME, "fixedgrid", ours)
    if not options.no_peers:
        sample = agreement.ours(CASE, scenes[0], options.work)
        theirs = regrid.peer(Path(__file__).name, NAME, scenes[:PEER_SCANS[1]], fresh(out), PEER_SCANS[0])
        theirs.print(NAME, "Satpy", ours, agreement.compare(sample, np.load(out / "sample.npy")))


def main(_: str, out: str, *files: str) -> None:
    warnings.simplefilter("ignore")
    first = swath = None
    for file in files:
        start = time.perf_counter()
        scene = Scene([file], reader="goes-imager_nc")
        scene.load(["10_7"])
        # One swath for all scenes lets the index be reused, as a careful user would have it.
        swath = scene["10_7"].attrs["area"] = swath or scene["10_7"].attrs["area"]
        image = scene.resample(with_satpy.area(TARGET), resampler="nearest", radius_of_influence=10_000, reduce_data=False)["10_7"].values
        print(time.perf_counter() - start)
        if first is None:
            first = scene
            np.save(Path(out, "sample.npy"), image[::with_satpy.SAMPLE_STEP, ::with_satpy.SAMPLE_STEP])


if __name__ == "__main__":
    main(*sys.argv[1:])

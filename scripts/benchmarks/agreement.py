"""Checks that the contenders made the same image of the first scene."""
import bz2
import struct
from pathlib import Path

import h5py
import inputs
import netCDF4
import numpy as np
from cases import Case
from measure import LAUNCHER, fresh, run
from osgeo import gdal
from with_satpy import SAMPLE_STEP

# The peers approximate the navigation or weigh pixels differently, so some values always differ.
# A wrong sweep axis or a flipped image falls far short of this correlation.
LEAST_CORRELATION = 0.995
SAME_K = 0.05
LEAST_SHARED = 0.9
# A bucket average leaves a cell empty if no pixel's centre is in it, as a quarter are toward the limb.
LEAST_SHARED_BY_BUCKETS = 0.7
GLOBE_STEP_DEG = 0.05


def ours(case: Case, files: list[Path], work: Path) -> np.ndarray:
    """Our pixels at every SAMPLE_STEP of the case's target, by way of export."""
    run([LAUNCHER, "harmonise", *files, "--to", case.to, "--resampling", case.resampling,
         "--bands", case.bands[-1], "--out", fresh(work / "one")])
    run([LAUNCHER, "export", work / "one", "--out", fresh(work / "export")])
    west, _, east, north = case.target.extent
    step = (east - west) / case.target.width
    with netCDF4.Dataset(next((work / "export").rglob("*.nc"))) as file:
        image = file[case.bands[-1]]
        y, x = (file[name] for name in image.dimensions[-2:])
        metres = file[image.grid_mapping].perspective_point_height if x.units.startswith("rad") else 1
        lines = np.rint((north - y[:] * metres) / step - 0.5).astype(int)
        cols = np.rint((x[:] * metres - west) / step - 0.5).astype(int)
        values = np.squeeze(image[:].filled(np.nan))
    wanted = [(at >= 0) & (at < case.target.width) & (at % SAMPLE_STEP == 0) for at in (lines, cols)]
    sample = np.full([-(-case.target.width // SAMPLE_STEP)] * 2, np.nan)
    sample[np.ix_(lines[wanted[0]] // SAMPLE_STEP, cols[wanted[1]] // SAMPLE_STEP)] = values[np.ix_(*wanted)]
    return sample


def kelvin_table(case: Case, file: Path) -> np.ndarray:
    """Calibrates GDAL's counts by each agency's formula."""
    count = np.arange(4095)
    if case.format == "agri":
        with h5py.File(file) as agri:
            return agri[f"CALChannel{case.bands[-1][1:]}"][:4095]
    if case.format == "abi":
        with netCDF4.Dataset(file) as abi:
            radiance = count * abi["Rad"].scale_factor + abi["Rad"].add_offset
            fk1, fk2, bc1, bc2 = (float(abi[f"planck_{name}"][...]) for name in ("fk1", "fk2", "bc1", "bc2"))
        return (fk2 / np.log(fk1 / radiance + 1) - bc1) / bc2
    with bz2.open(file) as hsd:
        block = hsd.read(745)[598:]
    metres = struct.unpack_from("<d", block, 5)[0] * 1e-6
    gain, offset, c0, c1, c2, _, _, _, c, h, k = struct.unpack_from("<11d", block, 19)
    effective = h * c / (k * metres) / np.log(1 + 2 * h * c * c / (metres**5 * (gain * count + offset) * 1e6))
    return c0 + c1 * effective + c2 * effective**2


def of_gdal(case: Case, file: Path, out: Path) -> np.ndarray:
    warped = gdal.Open(str(out / "0.tif"))
    counts = warped.GetRasterBand(len(case.bands)).ReadAsArray()[::SAMPLE_STEP, ::SAMPLE_STEP].astype(int)
    with np.errstate(invalid="ignore"):
        table = kelvin_table(case, file)
    return np.where((counts > 0) & (counts < len(table)), table[np.clip(counts, 0, len(table) - 1)], np.nan)


def compare(one: np.ndarray, other: np.ndarray, least_shared: float = LEAST_SHARED) -> str:
    both = np.isfinite(one) & np.isfinite(other)
    correlation = np.corrcoef(one[both], other[both])[0, 1]
    shared = both.sum() / np.isfinite(one).sum()
    if not (correlation >= LEAST_CORRELATION and shared > least_shared):
        raise SystemExit(f"bench: the outputs disagree: correlation {correlation:.4f} over {shared:.0%} of our pixels")
    return f"{np.mean(np.abs(one - other)[both] <= SAME_K):.1%} within {SAME_K} K, r = {correlation:.4f}, over {shared:.0%}"


def on_globe(dataset: Path, work: Path) -> dict[str, np.ndarray]:
    """The first scan's images on all of latlon-0.05, by platform."""
    run([LAUNCHER, "export", dataset, "--until", f"{inputs.start_of(1):%Y-%m-%dT%H:%M}Z",
         "--out", fresh(work / "export")])
    images = {}
    for path in (work / "export").rglob("*.nc"):
        with netCDF4.Dataset(path) as file:
            image = next(each for each in file.variables.values() if getattr(each, "units", "") == "K")
            lines, cols = (np.rint(deg / GLOBE_STEP_DEG - 0.5).astype(int)
                           for deg in (90 - file["lat"][:], 180 + file["lon"][:]))
            globe = np.full((round(180 / GLOBE_STEP_DEG), round(360 / GLOBE_STEP_DEG)), np.nan, "f4")
            globe[np.ix_(lines, cols)] = np.squeeze(image[:].filled(np.nan))
            images[file.platform] = globe
    return images


def of_mosaic(pair: Path, mosaic: Path, work: Path) -> str:
    """Of two satellites at one height, the nearer in longitude has the smaller view zenith angle."""
    disks = on_globe(pair, work)
    east, west = disks["GOES-16"], disks["GOES-18"]
    lon_deg = (np.arange(east.shape[1]) + 0.5) * GLOBE_STEP_DEG - 180
    east_is_nearer = np.cos(np.radians(lon_deg - inputs.EAST_DEG)) > np.cos(np.radians(lon_deg - inputs.WEST_DEG))
    expected = np.where(np.isnan(west) | (east_is_nearer & ~np.isnan(east)), east, west)
    if not np.array_equal(on_globe(mosaic, work)["mosaic"], expected, equal_nan=True):
        raise SystemExit("bench: the mosaic differs from NumPy's")
    return f"all {np.isfinite(expected).sum():,} pixels equal NumPy's mosaic"

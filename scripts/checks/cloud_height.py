"""--cloud-height on a real FY-4A scan must give the pixels that NumPy and PROJ give."""
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
import pyproj
import xarray
from product import SHARED, fixedgrid

NAME = "FY4A-_AGRI--_N_REGC_1047E_L2-_{}-_MULT_NOM_20221214135336_20221214135753_4000M_V0001.NC"
FILES = {"CTT": SHARED / "real/agri" / NAME.format("CTT"), "CTH": SHARED / "real/climate" / NAME.format("CTH")}
# NSMC's 4 km grid, and the lines of it that the scan holds.
LON_DEG, DISTANCE_M, A_M, B_M = 104.7, 42164000.0, 6378137.0, 6356752.3
STEP_RAD, CENTRE, FIRST_LINE = np.radians(2 ** 16 / 10233137), 1373.5, 175
HIGHEST_M, ONE_CLOUD_M = 20_000.0, 3000.0
# 20 km of height are never more than this many pixels.
MOST_EDGES = 5
# The cached navigation is good to 0.005 pixel, so that near an edge either side is right.
SLIP = 0.007


def read(band: str) -> np.ndarray:
    """On the whole disk; NaN outside the file's valid range."""
    with netCDF4.Dataset(FILES[band]) as file:
        file.set_auto_maskandscale(False)
        values, (least, most) = file[band][:], file[band].valid_range
    disk = np.full((2748, 2748), np.nan, np.float32)
    disk[FIRST_LINE:FIRST_LINE + len(values)] = np.where((values >= least) & (values <= most), values, np.nan)
    return disk


def appears(lon: np.ndarray, lat: np.ndarray, height_m: float) -> np.ndarray:
    """Lines and columns, counted from the disk's corner, by the CGMS angles of PROJ's Earth-centred points."""
    centred = pyproj.Transformer.from_pipeline(f"+proj=cart +a={A_M} +b={B_M}")
    x, y, z = centred.transform(lon - LON_DEG, lat, np.full(lon.shape, height_m))
    north, east = np.arctan2(z, np.hypot(DISTANCE_M - x, y)), np.arctan2(y, DISTANCE_M - x)
    return np.stack([CENTRE + 0.5 - north / STEP_RAD, CENTRE + 0.5 + east / STEP_RAD])


def placed(foot: np.ndarray, lean: np.ndarray, heights: np.ndarray, values: np.ndarray) -> np.ndarray:
    """For each vertical, the highest of: a top that it pierces, a small step that it crosses, clear ground."""
    def pixel(height_m: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        line, col = np.clip(foot + lean * height_m, 0, 2747).astype(int)
        return line, col

    ground = pixel(np.zeros(foot.shape[1]))
    best_m, found = np.zeros(foot.shape[1]), np.where(np.isnan(heights[ground]), values[ground], np.nan)

    def offer(where: np.ndarray, height_m: np.ndarray, value: np.ndarray) -> None:
        wins = where & (height_m > best_m)
        best_m[wins], found[wins] = height_m[wins], value[wins]

    def offer_top(at: tuple[np.ndarray, np.ndarray]) -> None:
        line, col = pixel(np.nan_to_num(heights[at]))
        offer((line == at[0]) & (col == at[1]), heights[at], values[at])

    offer_top(ground)
    for axis in (0, 1):
        for step in range(MOST_EDGES):
            edge = np.where(lean[axis] > 0, np.floor(foot[axis]) + 1 + step, np.floor(foot[axis]) - step)
            edge_m = np.minimum((edge - foot[axis]) / lean[axis], 2 * HIGHEST_M)
            outer, inner = pixel(edge_m + 0.01), pixel(edge_m - 0.01)
            offer_top(outer)
            under, over = edge_m - heights[outer], heights[inner] - edge_m
            offer((under >= 0) & (over > 0) & (under + over < ONE_CLOUD_M), edge_m,
                  np.where(under < over, values[outer], values[inner]))
    return found


def main() -> None:
    if not SHARED.is_dir():
        print("Skipped: the real files in ../shared are not here")
        return
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        fixedgrid("harmonise", *FILES.values(), "--to", "latlon-0.25", "--bands", "CTT", "--cloud-height", "CTH",
                  "--strict", "--out", work / "dataset")
        fixedgrid("export", work / "dataset", "--out", work / "images")
        ours = xarray.load_dataset(next((work / "images").rglob("*.nc")))["CTT"].squeeze()
    lons, lats = np.arange(20.125, 190, 0.25), np.arange(0.125, 65, 0.25)
    got = ours.assign_coords(lon=ours.lon % 360).sortby("lon").reindex(lon=lons, lat=lats).values.ravel()
    lon, lat = (axis.ravel() for axis in np.meshgrid(lons, lats))
    geos = pyproj.Proj(proj="geos", sweep="y", lon_0=LON_DEG, h=DISTANCE_M - A_M, a=A_M, b=B_M)
    in_sight = np.isfinite(geos(lon, lat)[0])
    lon, lat, got = lon[in_sight], lat[in_sight], got[in_sight]
    if np.isfinite(got).sum() != np.isfinite(ours).sum():
        sys.exit("FAILED: there are values outside the scan")

    heights, kelvin = read("CTH"), read("CTT")
    foot = appears(lon, lat, 0)
    lean = (appears(lon, lat, HIGHEST_M) - foot) / HIGHEST_M

    def equals_ours(expected: np.ndarray) -> np.ndarray:
        return (expected == got) | (np.isnan(expected) & np.isnan(got))

    expected = placed(foot, lean, heights, kelvin)
    exact = equals_ours(expected)
    near = exact.copy()
    for slip in np.stack(np.meshgrid(*[np.linspace(-SLIP, SLIP, 3)] * 2)).reshape(2, -1).T:
        near |= equals_ours(placed(foot + slip[:, None], lean, heights, kelvin))
    unmoved = kelvin[tuple(foot.astype(int))]
    cloudy = np.isfinite(expected) | np.isfinite(got)
    print(f"Of {cloudy.sum()} cells with a value, {exact[cloudy].mean():.2%} are equal, and {(~near).sum()} differ "
          f"by more than a slip of {SLIP} pixel explains. Uncorrected, {equals_ours(unmoved)[cloudy].mean():.0%} "
          "would be equal.")
    if not near.all() or cloudy.sum() < 10_000:
        sys.exit(f"FAILED at {list(zip(lon[~near], lat[~near]))[:5]}")


if __name__ == "__main__":
    main()

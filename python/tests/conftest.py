"""Synthetic scenes, written without fixedgrid."""
import os
import sys
from pathlib import Path

import numpy as np
import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
STORED = CHECKOUT / "spark-job/src/test/resources/org/fixedgrid/store"
os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1"}
# An environment of conda sets this only when it is activated.
os.environ.setdefault("PROJ_DATA", f"{sys.base_prefix}/share/proj")
os.environ.pop("SPARK_HOME", None)


@pytest.fixture(scope="session")
def real():
    folder = CHECKOUT.parent / "shared/real"
    if not folder.is_dir():
        pytest.skip("The real files in ../shared are not here")
    return folder


def write_scenes(folder):
    """Two satellites, two bands that start 2 s apart and a mask, around the turn of a month."""
    import pyproj
    import xarray as xr

    random = np.random.default_rng(1)
    starts = np.datetime64("2020-01-31T21:00", "ns") + np.arange(4) * np.timedelta64(2, "h")
    for platform, lon_deg, sweep in (("GOES-16", -75, "x"), ("GOES-18", -137, "y")):
        mapping = {"grid_mapping_name": "geostationary", "sweep_angle_axis": sweep, "longitude_of_projection_origin": lon_deg,
                   "perspective_point_height": 35786023.0, "semi_major_axis": 6378137.0, "semi_minor_axis": 6356752.31414}
        centre = np.array(pyproj.Proj(pyproj.CRS.from_cf(mapping))(-106, 20)) / 35786023 // 56e-6
        x, y = ((middle + sign * np.arange(-40, 40) + 0.5) * 56e-6 for middle, sign in zip(centre, (1, -1)))
        for band, times in (("C13", starts), ("C15", starts[1:] + np.timedelta64(2, "s")), ("BCM", starts)):
            values = 250 + np.add.outer(np.arange(len(times)), np.add.outer(np.arange(80), np.arange(80)) / 10)
            values = np.where(random.random(values.shape) < 0.02, np.nan, values % 2 // 1 if band == "BCM" else values)
            attributes = {"flag_values": [0, 1], "flag_meanings": "clear cloudy"} if band == "BCM" else {"units": "K"}
            xr.Dataset({band: (("time", "y", "x"), values, attributes | {"grid_mapping": "crs"}), "crs": ((), 0, mapping)},
                       {"time": times, "x": ("x", x, {"units": "rad"}), "y": ("y", y, {"units": "rad"})},
                       {"platform": platform, "comment": "Synthetic."}).to_netcdf(
                folder / f"{platform}-{band}.nc",
                encoding={band: {"dtype": "u2", "_FillValue": 65535} | ({} if band == "BCM" else {"scale_factor": 0.01})})
    return folder

"""The coordinates of a grid, from the string that a dataset has for it."""
import json
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fixedgrid._outcome import Error

Axis = tuple[NDArray[np.float64], dict[str, str]]


@dataclass(frozen=True)
class Grid:
    tile: int
    axes: dict[str, Axis]
    """Of the whole disk or globe: from north to south, then from west to east."""
    mapping: dict[str, Any]


@cache
def parse(text: str) -> Grid:
    name, *pairs = text.split(",")
    given = dict(pair.split("=") for pair in pairs)
    if name.startswith("latlon-"):
        return _latlon(round(180 / float(name.removeprefix("latlon-"))), given)
    known = json.loads(Path(__file__).with_name("grids.json").read_text())
    if name != "fixed" and name not in known:
        raise Error(f"The grid {text} is unknown to this release; use a newer fixedgrid")
    preset = known.get(name, {})
    keys = preset | known.get(given.pop("definition", ""), {})
    keys |= {key: value if key == "sweep" else float(value) for key, value in given.items()}
    return _fixed(keys, preset["centre"] if keys["size"] == preset.get("size") else (keys["size"] - 1) / 2)


def _latlon(lines: int, given: dict[str, str]) -> Grid:
    tile = int(given.get("tile", math.ceil(lines / (60 if lines > 30 * 4096 else 30))))
    return Grid(tile, {
        "lat": ((lines / 2 - np.arange(lines) - 0.5) * 180 / lines,
                {"standard_name": "latitude", "units": "degrees_north", "axis": "Y"}),
        "lon": ((np.arange(2 * lines) + 0.5 - lines) * 180 / lines,
                {"standard_name": "longitude", "units": "degrees_east", "axis": "X"}),
    }, {"grid_mapping_name": "latitude_longitude", "longitude_of_prime_meridian": 0.0,
        "semi_major_axis": 6378137.0, "inverse_flattening": 298.257223563})


def _fixed(keys: dict[str, Any], centre: float) -> Grid:
    height_m = keys["distance_m"] - keys["a_m"]
    pixels = np.arange(keys["size"], dtype=np.float64)
    angles_rad = {
        "y": (keys.get("centre_line", centre) - pixels) * (keys.get("line_step_urad", keys["step_urad"]) * 1e-6),
        "x": (pixels - keys.get("centre_col", centre)) * (keys["step_urad"] * 1e-6),
    }
    return Grid(int(keys.get("tile", 512)), {
        name: (angles * height_m, {"standard_name": f"projection_{name}_coordinate", "units": "m", "axis": name.upper()})
        for name, angles in angles_rad.items()
    }, {"grid_mapping_name": "geostationary", "sweep_angle_axis": keys["sweep"],
        "longitude_of_projection_origin": keys["lon"], "latitude_of_projection_origin": 0.0,
        "perspective_point_height": height_m, "false_easting": 0.0, "false_northing": 0.0,
        "semi_major_axis": keys["a_m"], "semi_minor_axis": keys["b_m"]})

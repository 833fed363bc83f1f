"""Runs the NumPy decoder of docs/reference/encoding.md on compact tiles, and holds them against plain ones."""
import csv
import io
import re
import tempfile
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from product import CHECKOUT, SHARED, fixedgrid

SIDE = 700


def write_scene(path: Path) -> None:
    """Synthetic fields on a disk, each made for one way of storing a tile."""
    random = np.random.default_rng(1)
    line, col = np.mgrid[:SIDE, :SIDE]
    fields = {"smooth": 20_000 + 9 * np.round(900 * np.sin(col / 9) + line),
              "rough": 7 * random.integers(0, 60, line.shape),
              "patches": random.integers(0, 4, (SIDE // 2, SIDE // 2)).repeat(2, 0).repeat(2, 1),
              "noise": random.integers(0, 60_000, line.shape)}
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts({"platform": "Synthetic", "time_coverage_start": "2024-01-15T00:00:00Z"})
        for axis, sign in (("y", -1), ("x", 1)):
            file.createDimension(axis, SIDE)
            angles = file.createVariable(axis, "f8", (axis,))
            angles.setncatts({"units": "rad", "standard_name": f"projection_{axis}_coordinate"})
            angles[:] = sign * (np.arange(SIDE) - (SIDE - 1) / 2) * 448e-6
        file.createVariable("geos", "i4").setncatts({
            "grid_mapping_name": "geostationary", "perspective_point_height": 35786023.0, "sweep_angle_axis": "x",
            "semi_major_axis": 6378137.0, "semi_minor_axis": 6356752.31414, "longitude_of_projection_origin": 0.0})
        for name, numbers in fields.items():
            image = file.createVariable(name, "u2", ("y", "x"), fill_value=65535)
            image.setncatts({"units": "1", "grid_mapping": "geos"})
            image[:] = numbers


def rasters(dataset: Path) -> dict[tuple[str, ...], dict[str, Any]]:
    query = ("SELECT 'tile' AS mark, source, band, tile_y, tile_x, raster.height, raster.width, raster.dtype, raster.data"
             f" FROM parquet.`{dataset}`")
    csv.field_size_limit(1 << 24)
    return {tuple(row[1:5]): {"height": int(row[5]), "width": int(row[6]), "dtype": row[7],
                              "data": bytes.fromhex(row[8])}
            for row in csv.reader(io.StringIO(fixedgrid("sql", "--format", "csv", query))) if row[:1] == ["tile"]}


def main() -> None:
    page = (CHECKOUT / "docs/reference/encoding.md").read_text(encoding="utf-8")
    names: dict[str, Any] = {}
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], names)
    decode = names["stored_numbers"]
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        write_scene(work / "synthetic.nc")
        inputs = [work / "synthetic.nc", *SHARED.glob("real/abi/*L1b-RadM1*")]
        for encoding in ("plain", "compact"):
            fixedgrid("harmonise", *inputs, "--to", "goes", "--strict", "--encoding", encoding, "--out", work / encoding)
        plain, compact = rasters(work / "plain"), rasters(work / "compact")
    assert plain.keys() == compact.keys()
    for key, raster in compact.items():
        assert decode(raster).tobytes() == plain[key]["data"], key
    ways = {raster["data"][12] if raster["dtype"] == "compact16" else raster["dtype"] for raster in compact.values()}
    assert ways >= {0, 1, 2, "uint16"}, ways

    sound = next(raster for raster in compact.values() if raster["dtype"] == "compact16")
    try:
        decode(sound | {"data": sound["data"][:-1] + bytes([sound["data"][-1] ^ 1])})
    except ValueError:
        print(f"The manual's decoder gives the plain pixels of {len(compact)} tiles, and refuses a damaged one.")
    else:
        raise AssertionError("The manual's decoder took a damaged raster")


if __name__ == "__main__":
    main()

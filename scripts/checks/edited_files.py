"""Real files, edited by xarray, NCO, CDO, GDAL and Satpy, must give the original's cells or a refusal.

An edit is compared with a copy of its original in which the pixels that it lacks are overwritten
with the fill value, and nothing else is touched. Each edit and each such copy is moved to a day of
its own, so that one run of harmonise takes them all.
"""
import csv
import itertools
import logging
import math
import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import satpy
import xarray as xr
from product import SHARED, fixedgrid

DATED = ("units", "time_coverage_start", "time_coverage_end", "nominal_product_time", "start_time", "end_time")
DAYS = itertools.count(1)
# The sum of float32 values that were unpacked in another order. One wrong cell moves it far more.
ROUNDING = 1e-6
Mask = Callable[[h5py.File], object]
Sums = dict[tuple[str, datetime], tuple[str, float]]


@dataclass(frozen=True)
class Product:
    pattern: str
    variable: str
    band: str
    rows: str = "y"
    cols: str = "x"
    corner: tuple[int, int] = (200, 200)
    satpy_reader: str = ""

    @property
    def path(self) -> Path:
        return min((SHARED / "real").glob(self.pattern))

    @property
    def box(self) -> tuple[slice, slice]:
        return slice(self.corner[0], self.corner[0] + 150), slice(self.corner[1], self.corner[1] + 140)


STORM = Product("abi/*RadM1-M6C13*", "Rad", "C13", satpy_reader="abi_l1b")
GROUND = Product("abi/*LSTM2*", "LST", "LST", corner=(0, 200), satpy_reader="abi_l2_nc")
AEROSOL = Product("abi/*AODC-M3*s20183191802*", "AOD", "AOD", corner=(600, 1000))
LATER_AEROSOL = Product("abi/*AODC-M3*s20183191807*", "AOD", "AOD")
RAIN = Product("cf/S_NWC_CRR*", "crr_intensity", "crr_intensity", "ny", "nx", (700, 1200))
TOPS = Product("agri/*CTT*", "CTT", "CTT", "x", "y", (400, 1300))
BLUE = Product("abi/*CMIPM2-M3C01*", "CMI", "C01")

# Else GDAL 3.6 takes packed x from 180 to 360 for longitudes, and moves the image by 360 pixels.
GDAL = "gdal_translate -q -of netCDF --config GDAL_NETCDF_CENTERLONG_180 NO"
TOOLS = {
    "ncks-groups": "ncks -G scene/one {crop} {out}",
    "ncpdq-turned": "ncpdq -a {cols},-{rows} {crop} {out}",
    "ncpdq-unpacked": "ncpdq -U {crop} {out}",
    "ncecat": "ncecat {crop} {out}",
    "cdo-south-up": "cdo -s -b F32 invertlat {crop} {out}",
    "gdal": GDAL + " NETCDF:{crop}:{variable} {out}",
    "gdal-unscaled": GDAL + " -unscale -ot Float32 NETCDF:{crop}:{variable} {out}",
}
# By the start of the edit's name.
REFUSALS = {
    "xarray-no-coordinates": "coordinates for",
    "ncpdq-unpacked-AOD": "unpacked as signed",
    "gdal-C13": "planck_fk1",
    "gdal-unscaled-C13": "planck_fk1",
    "gdal-crr": "cut short",
    "gdal-unscaled-crr": "cut short",
    "gdal-CTT": "geospatial_lat_lon_extent",
    "gdal-unscaled-CTT": "geospatial_lat_lon_extent",
}


def groups(group: netCDF4.Group) -> Iterator[netCDF4.Group]:
    yield group
    for inner in group.groups.values():
        yield from groups(inner)


def move(path: Path, days: int) -> None:
    def later(found: re.Match[str]) -> str:
        return str(date.fromisoformat(found[0]) + timedelta(days))

    with netCDF4.Dataset(path, "a") as file:
        for owner in [each for group in groups(file) for each in (group, *group.variables.values())]:
            for name in set(DATED) & set(owner.ncattrs()):
                text = str(owner.getncattr(name))
                if re.search(r"\d{4}-\d\d-\d\d", text):
                    owner.setncattr(name, re.sub(r"\d{4}-\d\d-\d\d", later, text))


class Archive:
    """The files of the one run, and which scenes must equal which."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.pairs: list[tuple[str, str, datetime, datetime]] = []
        self.refusals: dict[str, str] = {}
        folder.mkdir()

    def add(self, name: str, files: list[Path]) -> int:
        days = next(DAYS)
        for number, file in enumerate(files):
            move(shutil.copyfile(file, self.folder / f"{name}.{number}.nc"), days)
        return days

    def reference(self, product: Product, *kept: tuple[slice, slice] | Mask, source: Path | None = None) -> int:
        """The day of an original that keeps only some boxes or masks, or all if none is given."""
        days = next(DAYS)
        path = shutil.copyfile(source or product.path, self.folder / f"original-{days}.nc")
        if kept:
            # netCDF4 swaps the bytes of what it writes into AGRI's big-endian variables.
            with h5py.File(path, "r+") as file:
                image = file[product.variable]
                stored = image[:]
                masked = np.full_like(stored, image.attrs.get("_FillValue", image.attrs.get("FillValue")))
                for each in kept:
                    where = each(file) if callable(each) else each
                    masked[where] = stored[where]
                image[:] = masked
        move(path, days)
        return days

    def expect(self, name: str, product: Product, days: int, reference: int, band: str = "") -> None:
        with netCDF4.Dataset(product.path) as file:
            start = datetime.fromisoformat(file.time_coverage_start[:19])
        self.pairs.append((name, band or product.band, start + timedelta(days), start + timedelta(reference)))


def twelve_cases(archive: Archive, cases: Path) -> None:
    subprocess.run([SHARED / "tools/make-edited-files", cases], check=True, capture_output=True)
    whole = {each: archive.reference(each) for each in (RAIN, TOPS, AEROSOL, LATER_AEROSOL, GROUND, STORM, BLUE)}
    parts = {
        "nwcsaf-crop": archive.reference(RAIN, np.s_[200:700, 600:1600]),
        "agri-crop": archive.reference(TOPS, np.s_[200:700, 1200:2000]),
        "masked-floats": archive.reference(AEROSOL, lambda file: np.isin(file["DQF"][:], (0, 1))),
        "two-crops": archive.reference(STORM, np.s_[:, :200], np.s_[:, 300:]),
    }
    for name, products in {
        "nwcsaf-crop": [RAIN],
        "nwcsaf-south-up": [RAIN],
        "agri-crop": [TOPS],
        "agri-south-up": [TOPS],
        "masked-floats": [AEROSOL],
        "masked-floats-in-kelvin": [GROUND],
        "crop-beside-original": [STORM],
        "two-crops": [STORM],
        "time-stack": [AEROSOL, LATER_AEROSOL],
        "gdal-two-channels": [BLUE],
        "without-flags": [AEROSOL],
    }.items():
        days = archive.add(name, sorted((cases / name / "edited").iterdir()))
        for product in products:
            archive.expect(name, product, days, parts.get(name, whole[product]))
        if name == "gdal-two-channels":
            second = archive.reference(BLUE, source=max((cases / name / "original").iterdir()))
            archive.expect(name, BLUE, days, second, "C02")
    shutil.copytree(cases / "wrapped/edited", archive.folder / "wrapped")
    for product in (AEROSOL, LATER_AEROSOL, STORM, RAIN):
        archive.expect("wrapped", product, 0, whole[product])


def xarray_edits(product: Product, crop: xr.Dataset) -> Iterator[tuple[str, xr.Dataset]]:
    rows, cols, image = product.rows, product.cols, crop[product.variable]
    back = slice(None, None, -1)
    yield "turned", crop.isel({rows: back, cols: back}).transpose(..., cols, rows)
    yield "renamed", crop.rename({rows: "line", cols: "pixel"})
    yield "floats", crop.assign({product.variable: image.where(image.notnull())})
    yield "no-coordinates", crop.isel({rows: back}).drop_vars([rows, cols])
    if "t" in crop.coords:
        yield "time-last", crop.expand_dims("t").transpose(rows, cols, ...)
        height = crop.goes_imager_projection.perspective_point_height
        yield "metres", crop.assign_coords(x=crop.x.astype("f8") * height, y=crop.y.astype("f8") * height)


def further_edits(archive: Archive, product: Product, folder: Path) -> None:
    folder.mkdir()
    rows, cols = product.box
    reference = archive.reference(product, product.box)
    crop = folder / "ncks-crop.nc"
    limits = [f"-d{name},{part.start},{part.stop - 1}" for name, part in ((product.rows, rows), (product.cols, cols))]
    subprocess.run(["ncks", *limits, product.path, crop], check=True, capture_output=True)
    for name, command in TOOLS.items():
        words = [word.format(crop=crop, out=folder / f"{name}.nc", **vars(product)) for word in command.split()]
        subprocess.run(words, check=True, capture_output=True)
    opened = xr.load_dataset(crop)
    opened.to_netcdf(folder / "xarray-group.nc", group="scene")
    for name, edited in xarray_edits(product, opened):
        edited.to_netcdf(folder / f"xarray-{name}.nc")
    if product.satpy_reader:
        scene = satpy.Scene(reader=product.satpy_reader, filenames=[str(product.path)])
        scene.load([product.band])
        scene[product.box].save_datasets(writer="cf", filename=str(folder / "satpy.nc"), groups={"ir": [product.band]})
    for file in sorted(folder.iterdir()):
        name = f"{file.stem}-{product.band}"
        days = archive.add(name, [file])
        reason = next((text for start, text in REFUSALS.items() if name.startswith(start)), "")
        if reason:
            archive.refusals[f"{name}.0.nc"] = reason
        else:
            archive.expect(name, product, days, reference)


def results(dataset: Path) -> tuple[Sums, dict[str, str]]:
    """For each band and time, its sector with its cells, and a sum of their values; and the refusals."""
    weight = "1 + (line * 31 + col * 17) % 101"
    query = f"""
        SELECT band, date_format(time, 'yyyy-MM-dd HH:mm:ss') AS at,
          concat_ws(' ', count(*), 'cells in', min(sector), sum({weight})) AS text, sum(value * ({weight})) AS total
        FROM parquet.`{dataset}` GROUP BY band, time
        UNION ALL SELECT 'refused', path, reason, 0 FROM parquet.`{dataset}/_rejected/rejected.parquet`"""
    rows = [row for row in csv.reader(fixedgrid("sql", "--format", "csv", query).splitlines()) if len(row) == 4][1:]
    return (
        {(band, datetime.fromisoformat(at)): (text, float(total)) for band, at, text, total in rows if band != "refused"},
        {Path(path).name: reason for band, path, reason, _ in rows if band == "refused"},
    )


def check(folder: Path) -> Iterator[tuple[bool, str]]:
    archive = Archive(folder / "archive")
    twelve_cases(archive, folder / "cases")
    for product in (STORM, GROUND, AEROSOL, RAIN, TOPS):
        further_edits(archive, product, folder / product.band)
    bands = ",".join({band for _, band, _, _ in archive.pairs})
    options = ["--to", "latlon-0.1", "--layout", "pixels", "--precision", "float32", "--bands", bands]
    fixedgrid("harmonise", archive.folder, *options, "--out", folder / "out")
    sums, refusals = results(folder / "out")
    for name, band, time, reference in archive.pairs:
        cells, total = sums.get((band, time), ("nothing", 0))
        wanted_cells, wanted = sums.get((band, reference), ("nothing", 0))
        right = cells == wanted_cells and wanted != 0 and math.isclose(total, wanted, rel_tol=ROUNDING)
        yield right, f"{name}: {band}, {cells}" + ("" if right else f", sum {total}; not {wanted_cells}, sum {wanted}")
    for name in sorted({*refusals, *archive.refusals}):
        reason = refusals.get(name, "not refused")
        yield name in archive.refusals and archive.refusals[name] in reason, f"{name}: {reason}"
    flagless = folder / "cases/without-flags/edited"
    printed = fixedgrid("harmonise", flagless, "--to", "goes", "--quality", "good", "--out", folder / "good", code=1)
    yield "no quality flags for AOD" in printed, "without-flags: --quality good says that they are absent"


def main() -> None:
    if not SHARED.is_dir():
        print(f"Skipped: the real files are not in {SHARED}")
        return
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    wrong = 0
    with tempfile.TemporaryDirectory() as folder:
        for right, line in check(Path(folder)):
            print("ok   " if right else "WRONG", line, flush=True)
            wrong += not right
    sys.exit(1 if wrong else 0)


if __name__ == "__main__":
    main()

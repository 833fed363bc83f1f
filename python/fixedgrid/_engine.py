"""``xarray.open_dataset(folder, engine="fixedgrid")``: a dataset as a lazy cube, named as in the Zarr export."""
import math
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import fsspec
import numpy as np
import pandas as pd
import xarray as xr
from xarray.backends import BackendEntrypoint
from xarray.core.indexing import LazilyIndexedArray

from fixedgrid import _grid
from fixedgrid._array import NO_SCAN, BandArray, Indices
from fixedgrid._catalogue import Band, Catalogue, Packing, Series
from fixedgrid._outcome import Error
from fixedgrid._platforms import named

SAME_SCAN_MICROS = 5_000_000
"""Bands that start so close together share a time, as in the cube."""
CHUNK_SIDE = 512
STANDARD_NAMES = {"temperature": "toa_brightness_temperature",
                  "reflectance": "toa_lambertian_equivalent_albedo_multiplied_by_cosine_solar_zenith_angle"}


class Engine(BackendEntrypoint):
    description = "Opens a dataset, mosaic or aggregate of fixedgrid"

    def guess_can_open(self, filename_or_obj: Any) -> bool:
        return isinstance(filename_or_obj, str | os.PathLike) and Path(filename_or_obj, "_dataset.json").is_file()

    def open_dataset(self, filename_or_obj: Any, *, drop_variables: str | Iterable[str] | None = None,
                     platform: str | None = None, instrument: str | None = None, sector: str | None = None,
                     grid: str | None = None, storage_options: dict[str, Any] | None = None) -> xr.Dataset:
        """The platform, and then its instrument, sector or grid, are needed only where a dataset has several."""
        catalogue = Catalogue(*fsspec.core.url_to_fs(os.fspath(filename_or_obj), **(storage_options or {})))
        asked = {"platform": platform and named(platform), "instrument": instrument, "sector": sector, "grid": grid}
        cube = _cube(catalogue, _chosen(catalogue, {name: value for name, value in asked.items() if value is not None}))
        return cube.drop_vars(drop_variables or [], errors="ignore")


def _chosen(catalogue: Catalogue, asked: dict[str, str]) -> Series:
    if not catalogue.series:
        raise Error(f"{catalogue.root} has no rows")
    matches = [each for each in catalogue.series if all(getattr(each, name) == value for name, value in asked.items())]
    if len(matches) == 1:
        return matches[0]
    offered = sorted(matches or catalogue.series)
    # Only the fields that are needed to tell one from the others are named.
    calls = [", ".join(f"{name}={value!r}" for place, (name, value) in enumerate(each._asdict().items()) if not place
                       or any(other.platform == each.platform and other[place] != value for other in offered))
             for each in offered]
    raise Error(f"{catalogue.root} has {'several series' if matches else 'no such series'}; give one of: {'; '.join(calls)}")


def _cube(catalogue: Catalogue, series: Series) -> xr.Dataset:
    grid = _grid.parse(series.grid)
    bands = [band for _, band in sorted(catalogue.series[series].items())]
    scans = [np.concatenate(band.scans) for band in bands]
    every = np.concatenate(scans)
    slots, starts = _shared_times([np.unique(own[:, 1]) for own in scans])
    coords: dict[str, Any] = {"crs": ((), np.int32(0), grid.mapping)}
    pixels = []
    for axis, (name, (values, attributes)) in enumerate(grid.axes.items()):
        first = int(every[:, 3 + axis].min()) * grid.tile
        end = min(len(values), int((every[:, 3 + axis] + every[:, 5 + axis]).max()) * grid.tile)
        # A cube is at least two pixels a side, so that its step can be told.
        pixels.append(np.arange(min(first, len(values) - 2), max(end, min(first + 2, len(values)))))
        coords[name] = (name, values[pixels[-1]], attributes)
    ends = slots.copy()
    for own, start in zip(scans, starts, strict=True):
        present = np.flatnonzero(start != NO_SCAN)
        np.maximum.at(ends, present[start[present].searchsorted(own[:, 1])], own[:, 2])
    times = _instants(slots)
    coords["time"] = ("time", times, {"standard_name": "time", "axis": "T", "bounds": "time_bnds"},
                      {"units": "milliseconds since 1970-01-01", "dtype": "int64"})
    is_mean = catalogue.info["command"] == "aggregate"
    coords["time_bnds"] = (("time", "nv"), np.stack([times, _period_ends(times, catalogue.info["settings"]) if is_mean else _instants(ends)], 1))

    side = math.ceil(CHUNK_SIDE / grid.tile) * grid.tile
    dims = ("time", *grid.axes)
    taken = {"x", "y", "lon", "lat", "time", "time_bnds", "nv", "crs"}
    variables = {}
    for band, start in zip(bands, starts, strict=True):
        name = _free_name(re.sub("^(?![A-Za-z0-9])", "band", band.label["band"]), taken)
        for raster, packing in zip(catalogue.rasters, band.packings, strict=True):
            array = BandArray(series, band.label, raster, catalogue.info["layout"] == "tiles", grid.tile, band.files,
                              (start, pixels[0], pixels[1]), _dtype(packing))
            variables[name if raster == "raster" else _free_name(f"{name}_{raster}", taken)] = xr.Variable(
                dims, LazilyIndexedArray(array),
                _attributes(band, raster, catalogue.info["settings"]) | (_meanings(catalogue, series, band) if raster == "raster" else {}),
                {"preferred_chunks": dict(zip(dims, (1, side, side), strict=True))})
    settings = {f"fixedgrid_{name.replace('-', '_')}": value for name, value in catalogue.info["settings"].items()}
    return xr.Dataset(variables, coords, settings | {"platform": series.platform, "instrument": series.instrument,
                                                     "sector": series.sector, "fixedgrid_grid": series.grid})


def _instants(micros: Indices) -> Any:
    return (micros // 1000).astype("datetime64[ms]").astype("datetime64[ns]")


def _shared_times(starts: list[Indices]) -> tuple[Indices, list[Indices]]:
    """The cube's times, and for each band its own start at each of them, or NO_SCAN."""
    every = np.unique(np.concatenate(starts))
    slot_of = every.copy()
    places = [every.searchsorted(own) for own in starts]
    has = np.zeros((len(starts), len(every)), bool)
    for band, own in enumerate(places):
        has[band, own] = True
    for place in np.flatnonzero(np.diff(every) <= SAME_SCAN_MICROS) + 1:
        first = every.searchsorted(slot_of[place - 1])
        if every[place] - every[first] <= SAME_SCAN_MICROS and not has[has[:, place], first:place].any():
            slot_of[place] = every[first]
    slots = np.unique(slot_of)
    by_slot = np.full((len(starts), len(slots)), NO_SCAN)
    for band, own in enumerate(places):
        by_slot[band, slots.searchsorted(slot_of[own])] = every[own]
    return slots, list(by_slot)


def _period_ends(times: Any, settings: dict[str, str]) -> Any:
    product, starts = settings["product"], pd.DatetimeIndex(times)
    first, last = map(int, settings.get("base-years", "0-0").split("-"))
    months = {"daily": 0, "seasonal": 3, "annual": 12, "climatology": 12 * (last - first) + 1, "trend": 12 * (last - first + 1)}
    ends = starts + pd.DateOffset(months=months.get(product, 1)) + pd.Timedelta(days={"daily": 1, "diurnal": -1}.get(product, 0))
    return (ends + pd.Timedelta(minutes=int(settings["step"][:-1]) if product == "diurnal" else 0)).to_numpy("datetime64[ns]")


def _dtype(packing: Packing) -> np.dtype[Any]:
    """float32 wherever that holds every value exactly."""
    values = np.array([1, 65533, 65534]) * packing[0] + packing[1] if packing else np.zeros(1)
    return np.dtype("f4" if np.array_equal(values, values.astype("f4")) else "f8")


def _free_name(wanted: str, taken: set[str]) -> str:
    name = re.sub(r"[^A-Za-z0-9_]", "_", wanted)
    while name.lower() in taken:
        name += "_"
    taken.add(name.lower())
    return name


def _meanings(catalogue: Catalogue, series: Series, band: Band) -> dict[str, Any]:
    """A class gets its flags, and the share of one class says which it is. A mosaic has them if its satellites agree."""
    name, _, number = band.label["band"].partition("_class_")
    known = [own for platform, own in catalogue.classes.get(name, {}).items() if series.platform in (platform, "mosaic")]
    meanings = {int(value): meaning for value, meaning in known[0].items()} if known and all(own == known[0] for own in known) else {}
    if band.label["kind"] == "class" and meanings:
        return {"flag_values": np.array(list(meanings), "f4"), "flag_meanings": " ".join(meanings.values())}
    meaning = meanings.get(int(number.replace("minus", "-"))) if re.fullmatch(r"(minus)?\d+", number) else None
    return {"class_meaning": meaning} if meaning else {}


def _attributes(band: Band, raster: str, settings: dict[str, str]) -> dict[str, Any]:
    label = band.label
    if raster != "raster":
        units = {"platform_id": "1", "count": "1", "view_zenith": "degree", "stderr": label["units"]}
        return {"long_name": f"{raster} of {label['band']}", "grid_mapping": "crs",
                "units": units.get(raster, label["units"].replace("/decade", ""))}
    is_normalised = label["kind"] == "reflectance" and "reflectance" in settings
    attributes = {"long_name": label["band"], "units": label["units"], "channel": label["channel"], "grid_mapping": "crs",
                  "standard_name": "toa_bidirectional_reflectance" if is_normalised else STANDARD_NAMES.get(label["kind"]),
                  "wavelength_um": label["wavelength_um"]}
    return {name: value for name, value in attributes.items() if value is not None}

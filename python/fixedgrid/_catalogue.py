"""What a dataset holds: from its manifests, or for an older one from the labels of its rows."""
import gzip
import json
import posixpath
import re
import warnings
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from fixedgrid._files import DataFile
from fixedgrid._outcome import Error
from fixedgrid._platforms import named

NEWEST_VERSION = 4
_SCAN_FIELDS = ("label", "time_micros", "last_tile_time_micros", "first_tile_y", "first_tile_x", "tile_rows", "tile_cols")

Packing = tuple[float, float] | None


class Series(NamedTuple):
    platform: str
    instrument: str
    sector: str
    grid: str


@dataclass
class Band:
    """One band of one series through time."""

    label: dict[str, Any]
    packings: list[Packing]
    """Of the band and its further rasters. None where the tiles are floats, or differ."""
    scans: list[NDArray[np.int64]] = field(default_factory=list)
    """Each row has the fields of a manifest's scan."""
    files: list[tuple[DataFile, int, int]] = field(default_factory=list)
    """Each with the first and the last of this band's times in it."""


class Catalogue:
    def __init__(self, fs: Any, root: str) -> None:
        self.fs, self.root = fs, root.rstrip("/")
        self.series: dict[Series, dict[tuple[str, str], Band]] = defaultdict(dict)
        try:
            self.info = self._json("_dataset.json")
        except (FileNotFoundError, NotADirectoryError) as cause:
            raise Error(f"{root} is not a dataset: it has no _dataset.json. For a result of reconcile,"
                        " open its folder mosaic") from cause
        if self.info["format_version"] > NEWEST_VERSION:
            raise Error(f"{root} has format version {self.info['format_version']}, and this release reads up to"
                        f" {NEWEST_VERSION}; use a newer fixedgrid")
        self.rasters = ["raster", *self.info.get("layers", [])]
        self.classes = self._json("_provenance.json")["classes"] if fs.exists(f"{self.root}/_provenance.json") else {}
        self._require_settled()
        try:
            if self.info["format_version"] >= 4:
                self._read_manifests()
            else:
                self._read_labels()
        except FileNotFoundError as cause:
            raise Error(f"{root} lacks a file ({cause}); run fixedgrid check") from cause
        finally:
            self._require_settled()

    def _bytes(self, place: str) -> bytes:
        content: bytes = self.fs.cat_file(f"{self.root}/{place}")
        try:
            return gzip.decompress(content) if place.endswith(".gz") else content
        except (OSError, EOFError) as cause:
            raise Error(f"Cannot read {self.root}/{place}: it is damaged; run fixedgrid check") from cause

    def _json(self, place: str) -> Any:
        return json.loads(self._bytes(place))

    def _sizes(self, folder: str) -> dict[str, int]:
        self.fs.invalidate_cache(folder)
        try:
            return {posixpath.basename(each["name"].rstrip("/")): each["size"] for each in self.fs.ls(folder, detail=True)}
        except FileNotFoundError:
            return {}

    def _require_settled(self) -> None:
        # A mosaic is committed with its neighbours, from the folder above.
        for folder in [self.root, posixpath.dirname(self.root)][:2 if self.info["command"] == "reconcile" else 1]:
            records = sorted(filter(re.compile(r"\d{10}-[0-9a-f]{24}-\d{10}\.(json|done)").fullmatch, self._sizes(f"{folder}/_commits")))
            journal = f"{folder}/_commit.json"
            if (records and records[-1].endswith(".json")) or (self.fs.exists(journal) and self.fs.size(journal)):
                raise Error(f"{self.root} is in the middle of a commit. If a run is writing to it, try again in a moment;"
                            " if one died, run it again to finish")

    def _read_manifests(self) -> None:
        listed = self._json("_manifests/list.json.gz")
        folders = self._sizes(self.root)
        absent = []
        for month, entry in sorted(listed["months"].items()):
            if month < (listed.get("expired_before") or "") or not entry["files"]:
                continue
            if f"month={month}" not in folders:
                absent.append(month)
                continue
            if entry["lost_scans"]:
                warnings.warn(f"{self.root} has lost {entry['lost_scans']} scans of {month}", stacklevel=2)
            self._add_month(self._json(entry["manifest"]))
        if absent:
            warnings.warn(f"Absent from {self.root}, deleted or not mounted: {', '.join(absent)}", stacklevel=2)

    def _add_month(self, manifest: dict[str, Any]) -> None:
        scans = np.array([[scan[name] for name in _SCAN_FIELDS] for scan in manifest["scans"]], np.int64)
        bands = [self._band(label["series"] | {"wavelength_um": label.get("wavelength_um")},
                            [each and (each["scale_factor"], each["add_offset"]) for each in label["packings"]])
                 for label in manifest["labels"]]
        for number, band in enumerate(bands):
            band.scans.append(scans[scans[:, 0] == number])
        for entry in manifest["files"]:
            file = DataFile(self.fs, f"{self.root}/{entry['place']}", entry["bytes"])
            runs = entry["scans"]
            own = np.concatenate([scans[first:last + 1, :2] for first, last in zip(runs[::2], runs[1::2], strict=True)])
            for number in np.unique(own[:, 0]):
                micros = own[own[:, 0] == number, 1]
                bands[number].files.append((file, int(micros.min()), int(micros.max())))

    def _band(self, label: dict[str, Any], packings: list[Packing]) -> Band:
        series = Series(named(label["platform"]), label["instrument"], label["sector"], label["grid"])
        band = self.series[series].setdefault((label["band"], label["units"]), Band(label, packings))
        band.packings = [one if one == other else None for one, other in zip(band.packings, packings, strict=True)]
        return band

    def _read_labels(self) -> None:
        for folder in sorted(name for name in self._sizes(self.root) if name.startswith("month=")):
            for path, entry in sorted(self.fs.find(f"{self.root}/{folder}", detail=True).items()):
                if re.search(r"/tiles-[0-9a-f-]{36}\.parquet$", path):
                    self._add_file(DataFile(self.fs, path, entry["size"]))

    def _add_file(self, file: DataFile) -> None:
        names = ["platform", "instrument", "sector", "band", "channel", "kind", "units", "wavelength_um"]
        has_tiles = self.info["layout"] == "tiles"
        packings = [f"{raster}.{name}" for raster in self.rasters for name in ("dtype", "scale_factor", "add_offset")]
        names += ["raster.grid", *packings] if has_tiles else ["grid"]
        tile_x = file.folder_number("tile_x")
        with file.opened() as stream:
            rows = pq.ParquetFile(stream).read([*names, "time", "tile_time", *(["tile_x"] if tile_x is None else [])]).flatten()
        if tile_x is not None:
            rows = rows.append_column("tile_x", pa.repeat(tile_x, len(rows)))
        scans = rows.group_by([*names, "time"]).aggregate([("tile_time", "max"), ("tile_x", "min"), ("tile_x", "max")])
        for name in ("time", "tile_time_max"):
            scans = scans.set_column(scans.column_names.index(name), name, scans[name].cast(pa.int64()))
        for scan in scans.to_pylist():
            band = self._band({"grid": scan.get("raster.grid")} | scan, [
                (scan[f"{raster}.scale_factor"], scan[f"{raster}.add_offset"])
                if scan.get(f"{raster}.dtype", "float32") != "float32" else None for raster in self.rasters])
            band.scans.append(np.array([[0, scan["time"], scan["tile_time_max"], file.folder_number("tile_y"), scan["tile_x_min"],
                                         1, scan["tile_x_max"] - scan["tile_x_min"] + 1]]))
            band.files.append((file, scan["time"], scan["time"]))

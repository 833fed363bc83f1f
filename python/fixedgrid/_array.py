"""One raster of one band as a lazy array."""
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray
from xarray.backends import BackendArray
from xarray.core import indexing

from fixedgrid._catalogue import Series
from fixedgrid._files import MISSING, DataFile, footer, stored_numbers
from fixedgrid._platforms import named

NO_SCAN = np.iinfo(np.int64).min
Indices = NDArray[np.int64]
_RASTER_FIELDS = ("first_line", "first_col", "height", "width", "dtype", "scale_factor", "add_offset")


@dataclass
class Selection:
    """Each axis rises, and has no value twice."""

    micros: Indices
    lines: Indices
    cols: Indices
    values: NDArray[Any]


@dataclass
class BandArray(BackendArray):
    series: Series
    label: dict[str, Any]
    raster: str
    has_tiles: bool
    tile: int
    files: list[tuple[DataFile, int, int]]
    axes: tuple[Indices, Indices, Indices]
    """The band's own start at each time, or NO_SCAN; and the grid's lines and columns."""
    dtype: np.dtype[Any]

    def __post_init__(self) -> None:
        self.shape = tuple(len(axis) for axis in self.axes)

    def __getitem__(self, key: indexing.ExplicitIndexer) -> Any:
        return indexing.explicit_indexing_adapter(key, self.shape, indexing.IndexingSupport.OUTER, self._read)

    def _read(self, key: tuple[Any, ...]) -> NDArray[Any]:
        asked = [axis[each] for axis, each in zip(self.axes, key, strict=True)]
        micros, lines, cols = (np.unique(each) for each in asked)
        wanted = Selection(micros, lines, cols, np.full((len(micros), len(lines), len(cols)), np.nan, self.dtype))
        tile_ys, tile_xs = set(lines // self.tile), np.unique(cols // self.tile)
        by_tile_y: dict[int | None, list[DataFile]] = {}
        for file in dict.fromkeys(file for file, first, last in self.files
                                  if micros.searchsorted(first) < micros.searchsorted(last, "right")):
            if file.folder_number("tile_y") in tile_ys and file.folder_number("tile_x") in (None, *tile_xs):
                by_tile_y.setdefault(file.folder_number("tile_y"), []).append(file)

        def read_in_order(files: list[DataFile]) -> None:
            for file in files:
                self._read_file(file, tile_xs, wanted)

        # Rows of tiles share no pixel, so their threads cannot overwrite each other.
        with ThreadPoolExecutor(pa.cpu_count()) as threads:
            list(threads.map(read_in_order, by_tile_y.values()))
        values = wanted.values
        for axis in (2, 1, 0):
            rising = (micros, lines, cols)[axis]
            if not np.array_equal(asked[axis], rising):
                values = values.take(rising.searchsorted(asked[axis]), axis)
        return np.asarray(values)

    def _read_file(self, file: DataFile, tile_xs: Indices, wanted: Selection) -> None:
        pages = footer(file)
        groups = pages.groups_with(self.label["channel"], tile_xs, wanted.micros)
        if not groups:
            return
        with file.opened() as stream:
            reader = pq.ParquetFile(stream, metadata=pages.metadata)
            if self.has_tiles:
                self._paste_tiles(file, stream, groups, reader, wanted)
            else:
                for group in groups:
                    self._paste_pixels(self._rows(reader, [group], ["grid", "line", "col", "value"], wanted), wanted)

    def _rows(self, reader: Any, groups: list[int], columns: list[str], wanted: Selection) -> Any:
        """This band's rows at the wanted times, each with its number. The first of the columns has the grid."""
        rows = reader.read_row_groups(groups, ["platform", "instrument", "sector", "band", "units", "time", *columns], use_threads=False).flatten()
        rows = rows.append_column("number", pa.array(np.arange(len(rows)))).append_column("micros", rows["time"].cast(pa.int64()))
        platforms = [each for each in pc.unique(rows["platform"]).to_pylist() if named(each) == self.series.platform]
        is_ours = pc.and_(pc.is_in(rows["micros"], pa.array(wanted.micros)), pc.is_in(rows["platform"], pa.array(platforms, pa.string())))
        for column, text in {columns[0]: self.series.grid, **{name: self.label[name] for name in ("instrument", "sector", "band", "units")}}.items():
            is_ours = pc.and_(is_ours, pc.equal(rows[column], text))
        return rows.filter(is_ours)

    def _paste_tiles(self, file: DataFile, stream: BinaryIO, groups: list[int], reader: Any, wanted: Selection) -> None:
        pages = footer(file)
        columns = [f"{self.raster}.{name}" for name in _RASTER_FIELDS]
        rows = self._rows(reader, groups, [f"{self.raster}.grid", *columns], wanted)
        firsts = np.cumsum([0, *(pages.groups[group].num_rows for group in groups)])
        for time, group, row, (line, col, height, width, dtype, scale, offset) in _each(rows, columns, firsts, wanted):
            down, lines = _overlap(wanted.lines, line, height)
            across, cols = _overlap(wanted.cols, col, width)
            into = wanted.values[time, down, across]
            if into.size:
                stored = stored_numbers(pages.page(stream, groups[group], f"{self.raster}.data", row), dtype, (height, width))[lines][:, cols]
                if dtype == "float32":
                    np.copyto(into, stored, where=~np.isnan(stored))
                else:
                    np.copyto(into, stored * scale + offset, where=stored != MISSING, casting="same_kind")

    @staticmethod
    def _paste_pixels(rows: Any, wanted: Selection) -> None:
        micros, lines, cols, values = (rows[name].to_numpy() for name in ("micros", "line", "col", "value"))
        inside = np.isin(lines, wanted.lines) & np.isin(cols, wanted.cols)
        wanted.values[wanted.micros.searchsorted(micros[inside]), wanted.lines.searchsorted(lines[inside]),
                      wanted.cols.searchsorted(cols[inside])] = values[inside]


def _each(rows: Any, columns: list[str], firsts: Indices, wanted: Selection) -> Iterator[tuple[int, int, int, tuple[Any, ...]]]:
    """Each row's place among the wanted times, its place among the groups and in its own, and its raster's fields."""
    numbers = rows["number"].to_numpy()
    groups = firsts.searchsorted(numbers, "right") - 1
    return zip(wanted.micros.searchsorted(rows["micros"].to_numpy()).tolist(), groups.tolist(), (numbers - firsts[groups]).tolist(),
               zip(*(rows[name].to_pylist() for name in columns), strict=True), strict=True)


def _overlap(wanted: Indices, first: int, count: int) -> tuple[slice, slice | Indices]:
    """Which of the wanted lines or columns a tile has, and where it has them."""
    start, end = wanted.searchsorted((first, first + count)).tolist()
    is_run = end > start and wanted[end - 1] - wanted[start] == end - 1 - start
    return slice(start, end), slice(wanted[start] - first, wanted[end - 1] - first + 1) if is_run else wanted[start:end] - first

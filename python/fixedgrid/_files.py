"""One data file: the labels of its rows by PyArrow, and the pixels of single rows."""
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from fixedgrid._outcome import Error

MISSING = 65535
# A page's header in Thrift's compact protocol: its two sizes and its checksum, and then how it is encoded.
_NUMBER = rb"[\x80-\xff]*[\x00-\x7f]"
_PAGE_HEADER = re.compile(rb"\x15\x00\x15(N)\x15(N)(?:\x15N)?[\x1c\x2c](?:\x15N){4}\x00\x00".replace(b"N", _NUMBER))
_MAX_HEADER_BYTES = 64


@dataclass(frozen=True)
class DataFile:
    fs: Any
    path: str
    size: int

    def folder_number(self, name: str) -> int | None:
        """Its tile_y or tile_x, if its folder is named for one."""
        found = re.search(rf"/{name}=(\d+)(?:/tile_x=\d+)?/[^/]+$", self.path)
        return int(found[1]) if found else None

    @contextmanager
    def opened(self) -> Iterator[BinaryIO]:
        try:
            with self.fs.open(self.path) as stream:
                if (size := stream.seek(0, 2)) != self.size:
                    raise ValueError(f"it has {size} bytes, and should have {self.size}")
                yield stream
        except (FileNotFoundError, ValueError, IndexError, pa.ArrowException) as cause:
            raise Error(f"Cannot read {self.path}: {cause}. If a command has changed the dataset, open it again;"
                        " otherwise run fixedgrid check --deep") from cause


class Footer:
    """Which tiles and times each row group has. A data file never changes, so this can be kept."""

    def __init__(self, stream: BinaryIO) -> None:
        self.metadata = pq.read_metadata(stream)
        self.columns = {self.metadata.schema.column(i).path: i for i in range(self.metadata.num_columns)}
        self.groups = [self.metadata.row_group(i) for i in range(self.metadata.num_row_groups)]
        self.ranges = {name: np.array([self._range(group, name) for group in self.groups]) for name in ("tile_x", "time")}
        self.channels = [self._channel(group) for group in self.groups]
        self._page_starts: dict[tuple[int, str], list[int]] = {}

    def _range(self, group: Any, name: str) -> tuple[int, int]:
        values = group.column(self.columns[name]).statistics if name in self.columns else None
        return (values.min_raw, values.max_raw) if values and values.has_min_max else (-2**62, 2**62)

    def _channel(self, group: Any) -> str | None:
        values = group.column(self.columns["channel"]).statistics
        return values.min if values and values.has_min_max and values.min == values.max else None

    def groups_with(self, channel: str, tile_xs: NDArray[np.int64], micros: NDArray[np.int64]) -> list[int]:
        """Both arrays must rise."""
        is_wanted = np.array([each in (None, channel) for each in self.channels])
        for name, values in (("tile_x", tile_xs), ("time", micros)):
            first, last = self.ranges[name].T
            is_wanted &= np.searchsorted(values, first) < np.searchsorted(values, last, "right")
        return [int(group) for group in np.flatnonzero(is_wanted)]

    def page(self, stream: BinaryIO, group: int, column: str, row: int) -> memoryview:
        """One row's binary value. PyArrow would decompress the whole group, which may be a month of the tile."""
        key = group, column
        # A copy, since dask's threads share this footer.
        starts = self._page_starts.get(key) or [self.groups[group].column(self.columns[column]).data_page_offset]
        if len(starts) <= row:
            starts = list(starts)
            while len(starts) <= row:
                starts.append(sum(_header(stream, starts[-1])[:2]))
            self._page_starts[key] = starts
        start, packed_bytes, plain_bytes = _header(stream, starts[row])
        if len(starts) == row + 1:
            self._page_starts[key] = [*starts, start + packed_bytes]
        stream.seek(start)
        try:
            plain = pa.decompress(stream.read(packed_bytes), plain_bytes, "zstd")
        except OSError as cause:
            raise ValueError(f"the page at byte {start} is damaged") from cause
        return memoryview(plain).cast("B")[4:]


def _header(stream: BinaryIO, start: int) -> tuple[int, int, int]:
    """Where a page's content starts, its size, and its size when it is decompressed."""
    stream.seek(start)
    found = _PAGE_HEADER.match(stream.read(_MAX_HEADER_BYTES))
    if not found:
        raise ValueError(f"the page at byte {start} is damaged, or not fixedgrid's")
    plain_bytes, packed_bytes = (sum((byte & 127) << 7 * i for i, byte in enumerate(number)) >> 1 for number in found.groups())
    return start + found.end(), packed_bytes, plain_bytes


@lru_cache(maxsize=256)
def footer(file: DataFile) -> Footer:
    with file.opened() as stream:
        return Footer(stream)


def stored_numbers(data: memoryview, dtype: str, shape: tuple[int, int]) -> NDArray[Any]:
    """Decodes a raster as the manual's page on the compact encoding says."""
    if dtype != "compact16":
        return np.frombuffer(data, {"uint16": "<u2", "float32": "<f4"}[dtype]).reshape(shape)
    checksum, width, size, axes = np.frombuffer(data, "<u4", 4).tolist()
    if checksum != zlib.crc32(data[4:]) or width != shape[1]:
        raise ValueError("a compact raster is damaged")
    narrow = np.frombuffer(data, "i1", size + shape[0] * width, 16)
    numbers = narrow.astype("u2")
    numbers[narrow == -128] = np.frombuffer(data[16 + narrow.size:], "<u2")
    palette, ranks = numbers[:size].cumsum(dtype="u2"), numbers[size:].reshape(shape)
    ranks = ranks.cumsum(axis=0, dtype="u2") if axes == 2 else ranks
    return np.reshape(palette[ranks.cumsum(dtype="u2") if axes else ranks], shape)

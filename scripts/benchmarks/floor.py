"""The least that a scene can cost: decompressing it."""
import bz2
import time
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

import h5py
import inputs
from cases import Case

ZLIB_SCENES, HSD_SCENES = 12, 4


def on_cores(cores: int, expand: Callable[[bytes], bytes], packed: list[bytes]) -> float:
    """The seconds for data that are already in memory. Both libraries work without Python's lock."""
    with ThreadPoolExecutor(cores) as pool:
        start = time.perf_counter()
        list(pool.map(lambda core: [len(expand(each)) for each in packed[core::cores]], range(cores)))
        return time.perf_counter() - start


def inflate_seconds(path: Path, cores: int) -> float:
    with h5py.File(path) as file:
        images = [file[name].id for name in file if name == "Rad" or name.startswith("NOMChannel")]
        chunks = [image.read_direct_chunk(image.get_chunk_info(i).chunk_offset)[1]
                  for image in images for i in range(image.get_num_chunks())]
    return on_cores(cores, lambda chunk: zlib.decompress(chunk, bufsize=1 << 20), chunks)


def seconds(case: Case, scenes: inputs.Scenes, cores: int) -> float:
    """With zlib, the mean over some scenes. HSD's all have the same pixels, so with libbz2 it is the best of a few."""
    if case.format == "hsd":
        return min(on_cores(cores, bz2.decompress, [file.read_bytes() for file in scene]) for scene in scenes[:HSD_SCENES])
    return mean(inflate_seconds(scene[0], cores) for scene in scenes[:ZLIB_SCENES])

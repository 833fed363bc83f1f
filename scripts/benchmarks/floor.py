"""The least that a scene can cost: decompressing it, on all cores."""
import os
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

import h5py

import inputs
from cases import Case
from measure import java, run


def inflate_seconds(path: Path) -> float:
    """With zlib, and the chunks already in memory."""
    with h5py.File(path) as file:
        images = [file[name].id for name in file if name == "Rad" or name.startswith("NOMChannel")]
        chunks = [image.read_direct_chunk(image.get_chunk_info(i).chunk_offset)[1]
                  for image in images for i in range(image.get_num_chunks())]
    cores = len(os.sched_getaffinity(0))
    with ThreadPoolExecutor(cores) as pool:
        start = time.perf_counter()
        list(pool.map(lambda core: [len(zlib.decompress(c, bufsize=1 << 20)) for c in chunks[core::cores]],
                      range(cores)))
        return time.perf_counter() - start


def seconds(case: Case, scenes: inputs.Scenes) -> float:
    """The mean over some scenes. HSD's all have the same pixels, so there it is the best time of one."""
    if case.format == "hsd":
        return float(run(java("org.fixedgrid.bench.BenchTools", "bzip2", *scenes[0])).stdout)
    return mean(inflate_seconds(scene[0]) for scene in scenes)

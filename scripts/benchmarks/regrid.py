"""Times fixedgrid, its peers and the floor on the regridding cases, and reconcile."""
import os
import sys
import time
import zlib
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import h5py
import numpy as np

import agreement
import inputs
from cases import CASES, Case
from measure import LAUNCHER, Command, Cost, fresh, heading, java, row, run, size

HERE = Path(__file__).resolve().parent


@dataclass
class Result:
    one_more_seconds: float
    whole_seconds: dict[int, float]
    """By the number of scenes, start-up included."""
    peak_bytes: int
    output_bytes: int

    def print(self, case: str, contender: str, ours: "Result", check: str = "") -> None:
        row(case, contender, f"{self.one_more_seconds:.3f}",
            f"{self.one_more_seconds / ours.one_more_seconds:.1f}",
            ", ".join(f"{seconds:.1f} ({scenes})" for scenes, seconds in self.whole_seconds.items()),
            f"{self.peak_bytes / 1e9:.1f}",
            f"{self.output_bytes / 1e6:.1f}", check)


def two_runs(command: Callable[[int], Command], out: Path, few: int, many: int) -> Result:
    """The difference between two runs leaves out start-up, compilation and building an index."""
    costs: list[Cost] = []
    for scenes in (few, many):
        fresh(out)
        costs.append(run(command(scenes)))
    return Result((costs[1].seconds - costs[0].seconds) / (many - few),
                  {few: costs[0].seconds, many: costs[1].seconds}, costs[1].peak_bytes, size(out) // many)


def harmonise(case: Case, scenes: inputs.Scenes, out: Path) -> Command:
    return [LAUNCHER, "harmonise", *(file for scene in scenes for file in scene),
            "--to", case.to, "--resampling", case.resampling, "--out", out]


def peer(script: str, name: str, scenes: inputs.Scenes, out: Path) -> Command:
    return [sys.executable, "-B", HERE / script, name, out, *(":".join(map(str, scene)) for scene in scenes)]


def satpy(name: str, scenes: inputs.Scenes, out: Path) -> Result:
    cost = run(peer("with_satpy.py", name, scenes, fresh(out)))
    cached = [float(line) for line in cost.stdout.split()][1:]
    return Result(float(np.median(cached)), {len(scenes): cost.seconds}, cost.peak_bytes, 0)


def floor_seconds(case: Case, files: list[Path]) -> float:
    """Decompressing one scene that is already in memory, shared over the cores; the best of five."""
    if case.format == "hsd":
        return float(run(java("org.fixedgrid.bench.BenchTools", "bzip2", *files)).stdout)
    with h5py.File(files[0]) as file:
        images = [file[name].id for name in file if name == "Rad" or name.startswith("NOMChannel")]
        chunks = [image.read_direct_chunk(image.get_chunk_info(i).chunk_offset)[1]
                  for image in images for i in range(image.get_num_chunks())]
    cores = len(os.sched_getaffinity(0))
    times = []
    with ThreadPoolExecutor(cores) as pool:
        for _ in range(5):
            start = time.perf_counter()
            list(pool.map(lambda core: [len(zlib.decompress(c, bufsize=1 << 20)) for c in chunks[core::cores]],
                          range(cores)))
            times.append(time.perf_counter() - start)
    return min(times)


def table() -> None:
    heading("Regridding", "Case", "Contender", "One more scene, s", "Times ours",
            "Whole process, s (scenes)", "Peak, GB", "Output, MB a scene", "Agreement with ours")


def regrid(name: str, options: Namespace) -> None:
    case, work = CASES[name], options.work
    few, many = options.scenes
    scenes = case.scenes(work, many)
    out = work / "out"
    sample = agreement.ours(case, scenes[0], work)
    ours = two_runs(lambda n: harmonise(case, scenes[:n], out), out, few, many)
    ours.print(name, "fixedgrid", ours)
    floor = floor_seconds(case, scenes[0])
    row(name, "floor", f"{floor:.3f}", f"{floor / ours.one_more_seconds:.2f}", "", "", "", "")
    if name == "abi-cgms-nearest":
        one_core = ["taskset", "--cpu-list", min(os.sched_getaffinity(0))]
        two_runs(lambda n: one_core + harmonise(case, scenes[:n], out), out, few, many).print(
            name, "fixedgrid, one core", ours)
    if options.no_peers:
        return
    few, many = options.peer_scenes or options.scenes
    warped = two_runs(lambda n: peer("with_gdal.py", name, scenes[:n], out), out, few, many)
    warped.print(name, "gdalwarp", ours, agreement.compare(sample, agreement.of_gdal(case, scenes[0][0], out)))
    resampled = satpy(name, scenes[:many], out)
    resampled.print(name, "Satpy", ours, agreement.compare(sample, np.load(out / "sample.npy")))


def reconcile(options: Namespace) -> None:
    """A scene here is one time slot: GOES-East and GOES-West on latlon-0.05. There is no peer."""
    work = options.work
    few, many = options.scenes
    east, west = inputs.abi(work, many), inputs.abi_west(work, many)
    for count in (few, many):
        run([LAUNCHER, "harmonise", *(scene[0] for scene in east[:count] + west[:count]),
             "--to", "latlon-0.05", "--out", fresh(work / f"pair-{count}")])
    out = work / "out"
    ours = two_runs(lambda n: [LAUNCHER, "reconcile", work / f"pair-{n}", "--slot", "10m", "--out", out],
                    out, few, many)
    ours.print("reconcile", "fixedgrid", ours)

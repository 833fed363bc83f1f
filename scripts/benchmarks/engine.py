"""Times the xarray engine on a dataset, beside open_zarr on its cube. PYTHON must have the package and zarr."""
import time
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

import inputs
import xarray as xr
from measure import LAUNCHER, fresh, heading, java, row, run

IMAGES = 40_000
DISKS = 144


def best(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(3))


def repeated(work: Path, count: int, *options: str) -> Path:
    run([LAUNCHER, "harmonise", *inputs.abi(work.parent.parent, 1)[0], "--to", "latlon-0.05", *options, "--out", work / "one"])
    run(java("org.fixedgrid.bench.MeanBenchTools", work / "one", work / "scans", count))
    run([LAUNCHER, "export", work / "scans", "--format", "zarr", "--out", work / "cube"])
    return work


def table(options: Namespace) -> None:
    long = repeated(fresh(options.work / "engine/long"), IMAGES, "--bbox=-75,0,-74.5,0.5")
    wide = repeated(fresh(options.work / "engine/wide"), DISKS)
    heading("The xarray engine beside open_zarr", "Task", "Engine, s", "Cube, s", "Times the cube")
    tasks: dict[str, tuple[Path, Callable[[xr.Dataset], object]]] = {
        f"Opening {IMAGES:,} images": (long, lambda cube: cube),
        f"One map of {DISKS} ABI disks": (wide, lambda cube: cube.C13[DISKS // 2].values),
        f"One pixel of {DISKS} ABI disks": (wide, lambda cube: cube.C13.sel(lon=-80, lat=25, method="nearest").values)}
    for name, (work, use) in tasks.items():
        ours = best(lambda work=work, use=use: use(xr.open_dataset(work / "scans", engine="fixedgrid")))
        theirs = best(lambda work=work, use=use: use(xr.open_zarr(work / "cube", chunks=None)))
        row(name, f"{ours:.3f}", f"{theirs:.3f}", f"{ours / theirs:.2f}")
    fresh(options.work / "engine")

"""Times a defined band beside CDO and xarray, and extract beside xarray."""
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable
from itertools import chain
from pathlib import Path

import inputs
import netCDF4
import numpy as np
import pyproj
from cases import GOES
from measure import LAUNCHER, Command, fresh, heading, java, one_jvm, row, run

SCENES = (24, 144)
PEER_SCENES = (2, 8)
DISKS = (4, 24)
ROUNDS = 3
SPLIT = """
import sys, xarray
cube = xarray.open_dataset(sys.argv[2], chunks={"time": 1})
(cube.C13 - cube.C15).drop_vars("crs", errors="ignore").resample(time="MS").mean().to_netcdf(sys.argv[1])
"""
STATIONS = """
import multiprocessing, sys, numpy, xarray
lines, cols = numpy.load(sys.argv[1])
def read(path):
    with xarray.open_dataset(path) as file:
        radiance = file.Rad.values[lines, cols]
        return (file.planck_fk2.item() / numpy.log(file.planck_fk1.item() / radiance + 1) - file.planck_bc1.item()) / file.planck_bc2.item()
with multiprocessing.Pool() as pool:
    numpy.savetxt(sys.argv[2], pool.map(read, sys.argv[3:]))
"""


def one_more(counts: tuple[int, int], cost: Callable[[int], float], rounds: int = ROUNDS) -> float:
    """The least of some rounds, since the first of them warms the JVM."""
    few, many = np.min([[cost(count) for count in counts] for _ in range(rounds)], axis=0)
    return float(many - few) / (counts[1] - counts[0])


def two_bands(work: Path) -> None:
    """Datasets of C13 and C15 on latlon-0.05, and the same as deflated netCDF for the peers."""
    first = inputs.abi(work.parent, 1)[0][0]
    second = Path(shutil.copy(first, work / first.name.replace("C13", "C15")))
    with netCDF4.Dataset(second, "a") as file:
        file.dataset_name = second.name
        file["band_id"][...], file["band_wavelength"][...] = 15, 12.3
    run([LAUNCHER, "harmonise", first, second, "--to", "latlon-0.05", "--out", work / "one"])
    run(java("org.fixedgrid.bench.MeanBenchTools", work / "one",
             *chain.from_iterable((work / str(count), count) for count in (*SCENES, PEER_SCENES[1]))))
    run([LAUNCHER, "export", work / str(PEER_SCENES[1]), "--format", "netcdf4", "--out", work / "netcdf"])
    for count in PEER_SCENES:
        for band in ("C13", "C15"):
            run(["cdo", "-s", "-O", "mergetime", *sorted((work / "netcdf").glob(f"*{band}*.nc"))[:count], work / f"{band}.nc"])
        run(["cdo", "-s", "-z", "zip_1", "merge", work / "C13.nc", work / "C15.nc", work / f"{count}.nc"])


def defined(options: Namespace) -> None:
    work = fresh(options.work / "defined")
    two_bands(work)
    heading("The monthly mean of C13 - C15 on latlon-0.05", "Contender", "One more scan, s", "Times ours")
    with one_jvm() as timed:
        def aggregate(*more: str) -> float:
            return one_more(SCENES, lambda count: timed([
                "aggregate", work / str(count), "--product", "monthly", "--min-days", 1, "--min-cycle", 0,
                "--out", fresh(work / "out"), *more])[0])

        costs = {"aggregate --define": aggregate("--define", "split=C13 - C15"), "aggregate of both bands": aggregate()}
    peers: dict[str, Callable[[int], Command]] = {
        "cdo expr and monmean": lambda count: ["cdo", "-s", "-P", 2, "monmean", "-expr,split=C13-C15", work / f"{count}.nc", work / "mean.nc"],
        "xarray": lambda count: [sys.executable, "-c", SPLIT, work / "mean.nc", work / f"{count}.nc"]}
    for name, command in peers.items():
        costs[name] = one_more(PEER_SCENES, lambda count, command=command: run(command(count)).seconds, 1)
    for name, seconds in costs.items():
        row(name, f"{seconds:.4f}", f"{seconds / costs['aggregate --define']:.2f}")
    fresh(work)


def bytes_read(command: Command) -> int:
    """The kernel adds a child's reads to its parent's when it has ended."""
    def so_far() -> int:
        return int(Path("/proc/self/io").read_text().split()[1])

    before = so_far()
    run(command)
    return so_far() - before


def stations(options: Namespace) -> None:
    work = fresh(options.work / "stations")
    disks = list(chain.from_iterable(inputs.abi(options.work, DISKS[1])))
    random = np.random.default_rng(1)
    lons, lats = random.uniform(-125, -25, 500), random.uniform(-50, 50, 500)
    x, y = np.array(pyproj.Proj(f"{GOES} +lon_0=-75")(lons, lats)) / 35786023 / 56e-6
    np.save(work / "indices.npy", np.floor([2712 - y, 2712 + x]).astype(int))
    for count in (1, 500):
        np.savetxt(work / f"{count}.csv", np.c_[range(500), lons, lats][:count], delimiter=",", header="id,lon,lat", comments="")

    def extract(points: int, count: int) -> Command:
        return ["extract", *disks[:count], "--points", work / f"{points}.csv", "--out", work / "out.csv"]

    with one_jvm() as timed:
        ours, one = (one_more(DISKS, lambda count, points=points: timed(extract(points, count))[0]) for points in (500, 1))
    theirs = one_more(DISKS, lambda count: run([sys.executable, "-c", STATIONS, work / "indices.npy", work / "out.txt", *disks[:count]]).seconds, 1)
    share = one_more(DISKS, lambda count: bytes_read([LAUNCHER, *extract(1, count)]), 1) / disks[0].stat().st_size
    heading("Stations from ABI disks", "Contender", "One more scan, s", "Times ours")
    for name, seconds in (("extract, 500 stations", ours), ("xarray, 500 stations", theirs), ("extract, one station", one)):
        row(name, f"{seconds:.4f}", f"{seconds / ours:.2f}")
    print(f"\nOne station reads {share:.1%} of each file.")

"""Times a monthly mean: aggregate, fg_mean, CDO, xarray, and only decompressing the tiles."""
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from statistics import median

import inputs
from measure import LAUNCHER, Command, Cost, fresh, heading, java, row, run

SCENES = (48, 288)
"""Ours cost so little that only a long run shows them beside the start-up."""
PEER_SCENES = (4, 16)
XARRAY = """
import sys, xarray
cube = xarray.open_mfdataset(sys.argv[2:], data_vars="minimal", coords="minimal", compat="override")
cube[["C13"]].drop_vars("crs", errors="ignore").resample(time="MS").mean().to_netcdf(sys.argv[1])
"""


def prepare(work: Path) -> tuple[float, list[Path]]:
    """An ABI disk on latlon-0.05, again and again. Returns the floor, and the peers' deflated netCDF."""
    run([LAUNCHER, "harmonise", *inputs.abi(work.parent, 1)[0], "--to", "latlon-0.05", "--out", work / "one"])
    copies = [word for count in (*SCENES, PEER_SCENES[1]) for word in (work / str(count), count)]
    floor = float(run(java("org.fixedgrid.bench.MeanBenchTools", work / "one", *copies)).stdout)
    run([LAUNCHER, "export", work / str(PEER_SCENES[1]), "--format", "netcdf4", "--out", work / "netcdf"])
    run(["cdo", "-s", "-z", "zip_1", "mergetime", *sorted((work / "netcdf").glob("*.nc")), work / "many.nc"])
    run(["cdo", "-s", "-z", "zip_1", f"seltimestep,1/{PEER_SCENES[0]}", work / "many.nc", work / "few.nc"])
    return floor, [work / "few.nc", work / "many.nc"]


def table(options: Namespace) -> None:
    work = fresh(options.work / "means")
    out = work / "out"
    floor, cubes = prepare(work)
    cube = dict(zip(PEER_SCENES, cubes))

    def aggregate(count: int) -> Command:
        # Two days are too few for the usual rules, which would leave nothing to write.
        return [LAUNCHER, "aggregate", work / str(count), "--product", "monthly", "--out", out,
                "--min-days", "1", "--min-cycle", "0"]

    def fg_mean(count: int) -> Command:
        return [LAUNCHER, "sql", f"INSERT OVERWRITE DIRECTORY '{out}' USING parquet SELECT fg_mean(raster) AS raster"
                f" FROM parquet.`{work / str(count)}` GROUP BY tile_y, tile_x"]

    contenders: dict[str, tuple[Callable[[int], Command], tuple[int, int]]] = {
        "aggregate": (aggregate, SCENES),
        "fg_mean": (fg_mean, SCENES),
        "cdo monmean": (lambda count: ["cdo", "-s", "-P", 2, "monmean", cube[count], out / "mean.nc"], PEER_SCENES),
        "xarray": (lambda count: [sys.executable, "-c", XARRAY, out / "mean.nc", cube[count]], PEER_SCENES),
    }
    heading("A monthly mean of ABI disks on latlon-0.05", "Contender", "One more scene, s", "Times ours",
            "Whole process, s (scenes)", "Peak, GB")
    ours = 0.0
    for name, (command, counts) in contenders.items():
        if options.no_peers and counts == PEER_SCENES:
            continue
        costs: dict[int, list[Cost]] = {count: [] for count in counts}
        for _ in range(options.rounds if counts == SCENES else 1):
            for count in counts:
                fresh(out)
                costs[count].append(run(command(count)))
        few, many = (median(cost.seconds for cost in costs[count]) for count in counts)
        one_more = (many - few) / (counts[1] - counts[0])
        ours = ours or one_more
        row(name, f"{one_more:.4f}", f"{one_more / ours:.2f}", f"{few:.1f} ({counts[0]}), {many:.1f} ({counts[1]})",
            f"{max(cost.peak_bytes for cost in costs[counts[1]]) / 1e9:.1f}")
    row("only decompressing the tiles", f"{floor:.4f}", f"{floor / ours:.2f}", "", "")
    fresh(work)

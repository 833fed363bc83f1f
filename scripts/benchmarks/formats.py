"""What each export format costs for one more scene, beside harmonise, and on the largest disk."""
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

import inputs
from measure import LAUNCHER, Command, fresh, heading, row, run, size

FORMATS = ("netcdf3", "netcdf4", "zarr", "cog")


def one_more(command: Callable[[int], Command], out: Callable[[int], Path], few: int, many: int) -> tuple[float, float]:
    """The seconds for one more scene, and for the whole shorter run."""
    seconds = []
    for count in (few, many):
        fresh(out(count))
        seconds.append(run([*command(count), "--out", out(count)]).seconds)
    return (seconds[1] - seconds[0]) / (many - few), seconds[0]


def export(options: Namespace) -> None:
    """ABI disks on latlon-0.05."""
    work = options.work
    few, many = options.scenes or (8, 24)
    files = [scene[0] for scene in inputs.abi(work, many)]
    heading("Export", "", "One more scene, s", "Of harmonise's", f"Whole process, s ({few})", "MB a scene", "Of the dataset's")
    made, whole = one_more(lambda n: [LAUNCHER, "harmonise", *files[:n], "--to", "latlon-0.05"],
                           lambda n: work / f"tiles-{n}", few, many)
    dataset = size(work / f"tiles-{many}")
    row("harmonise", f"{made:.3f}", "", f"{whole:.1f}", f"{dataset / many / 1e6:.1f}", "")
    for kind in FORMATS:
        each, whole = one_more(lambda n: [LAUNCHER, "export", work / f"tiles-{n}", "--format", kind],
                               lambda n: work / "out", few, many)
        written = size(work / "out")
        row(kind, f"{each:.3f}", f"{each / made:.2f}", f"{whole:.1f}", f"{written / many / 1e6:.1f}", f"{written / dataset:.2f}")


def memory(options: Namespace) -> None:
    work = options.work
    heading("Export of one 21696 x 21696 disk, 2 GB heap", "Format", "Whole process, s", "Peak, GB", "MB")
    disk = inputs.made_abi(work, 1, 21696)[0][0]
    run([LAUNCHER, "harmonise", disk, "--to", "goes", "--out", fresh(work / "tiles-large")])
    for kind in FORMATS:
        cost = run([LAUNCHER, "export", work / "tiles-large", "--format", kind, "--driver-memory", "2g",
                    "--out", fresh(work / "out")])
        row(kind, f"{cost.seconds:.1f}", f"{cost.peak_bytes / 1e9:.1f}", f"{size(work / 'out') / 1e6:.0f}")

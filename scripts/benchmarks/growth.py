"""What one more day costs each command, in a record of one month and in one of ten years."""
import statistics
from argparse import Namespace
from datetime import date, timedelta
from pathlib import Path

from measure import LAUNCHER, Command, fresh, heading, java, row, run

TOOLS = "org.fixedgrid.bench.LongRecord"
LAST_DAY = date(2024, 12, 20)
RECORD_DAYS = (30, 3652)
ADDED_DAYS = 3
CUBE_IMAGES = (70_000, 10_000_000)


def commands(record: Path, scenes: Path) -> dict[str, Command]:
    scans = record / "scans"
    return {
        "harmonise": ["harmonise", scenes, "--to", "latlon-0.25", "--out", scans],
        "reconcile": ["reconcile", scans, "--no-screening", "--out", record / "merged"],
        "aggregate, daily": ["aggregate", scans, "--product", "daily", "--out", record / "daily"],
        "aggregate, monthly": ["aggregate", scans, "--product", "monthly", "--out", record / "monthly"],
        "export, zarr": ["export", scans, "--format", "zarr", "--out", record / "cube.zarr"],
    }


def table(options: Namespace) -> None:
    """Each figure is the median of three days, in a new JVM and so with Spark's start."""
    work = fresh(options.work / "growth")
    days = [work / str(LAST_DAY + timedelta(days=day)) for day in range(ADDED_DAYS + 1)]
    for scenes in days:
        run(java(TOOLS, "scenes", scenes, scenes.name))
    records = [work / f"{length}-days" for length in RECORD_DAYS]
    for record, length in zip(records, RECORD_DAYS):
        harmonise, *derive = commands(record, days[0]).values()
        run([LAUNCHER, *harmonise])
        run(java(TOOLS, "repeat", record / "scans", length - 1))
        for command in derive:
            run([LAUNCHER, *command])
    seconds: dict[tuple[str, Path], list[float]] = {}
    for scenes in days[1:]:
        for record in records:
            for name, command in commands(record, scenes).items():
                seconds.setdefault((name, record), []).append(run([LAUNCHER, *command]).seconds)
    heading("One more day of 16 small synthetic scans", "Command", "After one month, s", "After ten years, s", "Ratio")
    for name in commands(work, work):
        short, long = (statistics.median(seconds[name, record]) for record in records)
        row(name, f"{short:.1f}", f"{long:.1f}", f"{long / short:.2f}")


def long_cube(options: Namespace) -> None:
    """Synthetic cubes of 16 bands every ten minutes, whose old images are listed but have no chunks."""
    heading("One more day of 2,304 small images, with a 2 GB driver", "Images in the cube", "Whole process, s", "Peak, GB")
    for images in CUBE_IMAGES:
        work = fresh(options.work / "long-cube")
        run(java("org.fixedgrid.jobs.export.zarr.LongCube", work / "scans", work / "cube.zarr", images))
        cost = run([LAUNCHER, "export", work / "scans", "--format", "zarr", "--driver-memory", "2g", "--out", work / "cube.zarr"])
        row(f"{images:,}", f"{cost.seconds:.1f}", f"{cost.peak_bytes / 1e9:.1f}")

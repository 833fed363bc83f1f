"""What a day costs each command, in a record of one month and in one of years."""
import statistics
from argparse import Namespace
from datetime import date, timedelta
from pathlib import Path

from measure import LAUNCHER, Command, fresh, heading, java, row, run

TOOLS = "org.fixedgrid.bench.LongRecord"
LAST_DAY = date(2024, 12, 20)
MONTH_DAYS = 30
TURNS = 3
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


def compare(work: Path, title: str, years: int, days: list[tuple[date, int]], *options: str) -> None:
    """Builds both records up to the first day, and times each further day and production in a new JVM."""
    folders = [work / f"{day}-{production}" for day, production in days]
    for scenes, (day, production) in zip(folders, days):
        run(java(TOOLS, "scenes", scenes, str(day), production))
    records = {work / f"{length}-days": length for length in (MONTH_DAYS, round(365.2 * years))}
    for record, length in records.items():
        harmonise, *derive = commands(record, folders[0]).values()
        run([LAUNCHER, *harmonise])
        run(java(TOOLS, "repeat", record / "scans", length - 1))
        for command in derive:
            run([LAUNCHER, *command])
    seconds: dict[tuple[str, Path], list[float]] = {}
    for scenes in folders[1:]:
        for record in records:
            for name, command in commands(record, scenes).items():
                cost = run([LAUNCHER, *command, *(options if name == "harmonise" else ())])
                if not cost.stdout.startswith("Wrote") or cost.stdout.startswith("Wrote 0"):
                    raise SystemExit(f"bench: {name} had nothing to do: {cost.stdout}")
                seconds.setdefault((name, record), []).append(cost.seconds)
    heading(title, "Command", "In one month, s", f"In {years} years, s", "Ratio")
    for name in commands(work, work):
        short, long = (statistics.median(seconds[name, record]) for record in records)
        row(name, f"{short:.1f}", f"{long:.1f}", f"{long / short:.2f}")


def table(options: Namespace) -> None:
    days = [(LAST_DAY + timedelta(days=turn), 0) for turn in range(TURNS + 1)]
    compare(fresh(options.work / "growth"), "One more day of 16 small synthetic scans", 10, days)


def replace(options: Namespace) -> None:
    days = [(LAST_DAY, turn) for turn in range(TURNS + 1)]
    compare(fresh(options.work / "growth"), "Replacing a day of 16 small synthetic scans", 3, days, "--replace")


def long_cube(options: Namespace) -> None:
    """Synthetic cubes of 16 bands every ten minutes, whose old images are listed but have no chunks."""
    heading("One more day of 2,304 small images, with a 2 GB driver", "Images in the cube", "Whole process, s", "Peak, GB")
    for images in CUBE_IMAGES:
        work = fresh(options.work / "long-cube")
        run(java("org.fixedgrid.jobs.export.zarr.LongCube", work / "scans", work / "cube.zarr", images))
        cost = run([LAUNCHER, "export", work / "scans", "--format", "zarr", "--driver-memory", "2g", "--out", work / "cube.zarr"])
        row(f"{images:,}", f"{cost.seconds:.1f}", f"{cost.peak_bytes / 1e9:.1f}")

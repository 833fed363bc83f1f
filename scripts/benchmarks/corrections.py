"""What the limb and spectral corrections add to reconcile's time."""
from argparse import Namespace
from pathlib import Path

from measure import LAUNCHER, Cost, fresh, heading, java, row, run, size

FEW, MANY = 8, 24
"""Slots. The fits sample eight of a month, so both runs spend alike on fitting."""
ADJUSTED = ["--adjust-to", "Himawari-8"]
CASES = ([], ADJUSTED, *([*ADJUSTED, "--spectral", "--limb", limb] for limb in ("fit", "table")))


def archive(work: Path, slots: int) -> Path:
    """Made once, and kept."""
    folder = work / f"layered-{slots}"
    if not folder.exists():
        partial = fresh(work / "layered-partial")
        run(java("org.fixedgrid.jobs.reconcile.LayeredArchive", partial, slots))
        partial.rename(folder)
    return folder


def first_run(dataset: Path, out: Path, words: list[str]) -> Cost:
    cost = run([LAUNCHER, "reconcile", dataset, "--out", fresh(out), *words])
    if "cannot support" in cost.stdout or "Too little overlap" in cost.stdout:
        raise SystemExit(f"bench: a correction was refused, so its cost was not measured:\n{cost.stdout}")
    return cost


def table(options: Namespace) -> None:
    """What is added includes the monthly adjustment, which --spectral needs, and writing the adjustment raster."""
    archives = [archive(options.work, slots) for slots in (FEW, MANY)]
    out = options.work / "out"
    heading("Corrections: two synthetic disks in five bands, on latlon-0.1", "Options", "One more slot, s",
            "Added", f"First run of {MANY} slots with its fitting, s", "Added", "Output, MB a slot")
    slots: list[float] = []
    wholes: list[float] = []

    def added(seconds: list[float]) -> str:
        return f"{seconds[-1] / seconds[0] - 1:+.0%}" if len(seconds) > 1 else ""

    for words in CASES:
        few, many = (first_run(dataset, out, words).seconds for dataset in archives)
        slots.append((many - few) / (MANY - FEW))
        wholes.append(many)
        row(f"`{' '.join(words)}`" if words else "none", f"{slots[-1]:.2f}", added(slots),
            f"{many:.1f}", added(wholes), f"{size(out) / MANY / 1e6:.0f}")
    fresh(out)

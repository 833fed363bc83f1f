"""What the limb and spectral corrections add to reconcile's time."""
from argparse import Namespace
from pathlib import Path

import numpy as np

from measure import LAUNCHER, Cost, fresh, heading, java, one_jvm, row, run, size

FEW, MANY = 8, 24
"""Slots. The fits sample eight of a month, so both runs spend alike on fitting."""
ROUNDS = 6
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
    """One more slot is timed by turns in a warm JVM, at best: in a new one, compiling varies by more than a case."""
    archives = [archive(options.work, slots) for slots in (FEW, MANY)]
    out = options.work / "out"
    wholes = [(first_run(archives[1], out, words).seconds, size(out)) for words in CASES]
    with one_jvm() as timed:
        few, many = np.min([[[timed(["reconcile", dataset, "--out", fresh(out), *words])[0] for words in CASES]
                             for dataset in archives] for _ in range(ROUNDS)], axis=0)
    slots = (many - few) / (MANY - FEW)
    figures = np.transpose([slots, many, [seconds for seconds, _ in wholes]])
    heading("Corrections: two synthetic disks in five bands, on latlon-0.1", "Options", "One more slot, s",
            f"{MANY} slots with their fitting, warm, s", "In a new JVM, s", "Output, MB a slot")
    for words, own, (_, output) in zip(CASES, figures, wholes):
        row(f"`{' '.join(words)}`" if words else "none",
            *(f"{seconds:.2f} ({seconds / plain - 1:+.0%})" for seconds, plain in zip(own, figures[0])),
            f"{output / MANY / 1e6:.0f}")
    fresh(out)

"""What the limb and spectral corrections add to reconcile's time."""
from argparse import Namespace
from pathlib import Path

import numpy as np
import reconcile
from measure import LAUNCHER, Command, Cost, fresh, heading, java, one_jvm, row, run, size

LAYERED_SLOTS = 8, 24
"""The fits sample eight of a month, so both runs spend alike on fitting."""
ROUNDS = 3


def layered(work: Path, slots: int) -> Path:
    """Made once, and kept."""
    folder = work / f"layered-{slots}"
    if not folder.exists():
        partial = fresh(work / "layered-partial")
        run(java("org.fixedgrid.jobs.reconcile.LayeredArchive", partial, slots))
        partial.rename(folder)
    return folder


def first_run(command: Command) -> Cost:
    cost = run([LAUNCHER, *command])
    for line in cost.stdout.splitlines():
        if "cannot support" in line or "Too little overlap" in line:
            print(f"\nThe times below leave out what was refused under `{' '.join(map(str, command[-4:]))}`: {line}")
    return cost


def measure(title: str, inputs: dict[int, Command], cases: list[str], out: Path) -> None:
    """One more slot is timed by turns in a warm JVM, at best: in a new one, compiling varies by more than a case.

    The inputs are by their number of slots.
    """
    def command(slots: int, case: str) -> Command:
        return ["reconcile", *inputs[slots], "--out", fresh(out), *case.split()]

    few, many = inputs
    cases = ["", *cases]
    first_s, out_bytes = zip(*((first_run(command(many, case)).seconds, size(out)) for case in cases))
    with one_jvm() as timed:
        few_s, many_s = np.min([[[timed(command(slots, case))[0] for case in cases] for slots in inputs]
                                for _ in range(ROUNDS)], axis=0)
    figures = np.transpose([(many_s - few_s) / (many - few), many_s, first_s])
    heading(f"Corrections: {title}", "Options", "One more slot, s", f"{many} slots with their fitting, warm, s",
            "In a new JVM, s", "Output, MB a slot")
    for case, own, own_bytes in zip(cases, figures, out_bytes):
        row(f"`{case}`" if case else "none",
            *(f"{seconds:.2f} ({seconds / plain - 1:+.0%})" for seconds, plain in zip(own, figures[0])),
            f"{own_bytes / many / 1e6:.0f}")
    fresh(out)


def table(options: Namespace) -> None:
    work = options.work
    measure("two synthetic disks in five bands, on latlon-0.1",
            {slots: [layered(work, slots)] for slots in LAYERED_SLOTS},
            ["--adjust-to Himawari-8",
             *(f"--adjust-to Himawari-8 --spectral --limb {limb}" for limb in ("fit", "table"))],
            work / "out")
    # These disks are copies of one scene, from which nothing can be fitted.
    measure("GOES-East and GOES-West in one band, on latlon-0.05",
            {slots: [pair, "--slot", "10m"] for slots, pair in reconcile.pairs(work).items()},
            ["--adjust-to GOES-16", "--adjust-to GOES-16 --limb table"], work / "out")

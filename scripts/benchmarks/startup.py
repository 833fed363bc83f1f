"""How long the quick commands keep a user waiting, on a few local files."""
from argparse import Namespace
from pathlib import Path
from statistics import median

import inputs
from measure import LAUNCHER, Command, fresh, heading, row, run

SCENES = 3
ROUNDS = 3


def answer(launcher: Path, command: Command, out: Path, rounds: int) -> tuple[float, tuple[str, list[bytes]]]:
    """The median seconds, and what was printed and drawn."""
    fresh(out)
    costs = [run([launcher, *command]) for _ in range(rounds)]
    return median(cost.seconds for cost in costs), (costs[0].stdout, [png.read_bytes() for png in out.glob("*.png")])


def table(options: Namespace) -> None:
    files = [scene[0] for scene in inputs.abi(options.work, SCENES)]
    out = options.work / "startup-out"
    commands: dict[str, Command] = {
        "`--help`": ["--help"],
        "`inspect`": ["inspect", *files],
        "`harmonise --dry-run`": ["harmonise", *files, "--to", "cgms", "--out", out / "dataset", "--dry-run"],
        "`quicklook`": ["quicklook", *files, "--out", out / "scene.png"],
    }
    heading(f"Start-up, on {SCENES} ABI full disks", "Command", "Whole process, s", "Baseline, s", "Share",
            "The baseline's output")
    for name, command in commands.items():
        seconds, output = answer(LAUNCHER, command, out, ROUNDS)
        if options.baseline:
            before, theirs = answer(options.baseline, command, out, 1)
            row(name, f"{seconds:.2f}", f"{before:.2f}", f"{seconds / before:.0%}",
                "the same" if theirs == output else "differs")
        else:
            row(name, f"{seconds:.2f}", "", "", "")

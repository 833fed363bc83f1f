"""Times reconcile, and that of another release beside it. No peer does this job."""
from argparse import Namespace
from pathlib import Path

import agreement
import inputs
from measure import LAUNCHER, fresh, heading, run
from regrid import Result, two_runs

FEW, MANY = 8, 36
"""Slots. With more, release 1.0.0 alone would take minutes."""
TABLES = ("mosaic", "pairs", "biases/daily.parquet", "biases/monthly.parquet")


def timed(launcher: Path, work: Path, out: Path) -> Result:
    return two_runs(lambda n: [launcher, "reconcile", work / f"pair-{n}", "--slot", "10m", "--out", out],
                    [], out, FEW, MANY)


def same_rows(ours: Path, theirs: Path) -> str:
    """By a hash of every column, the pixels included."""
    def digest(table: Path) -> str:
        return f"(SELECT struct(count(*), bit_xor(xxhash64(*))) FROM parquet.`{table}`)"

    query = " UNION ALL ".join(
        f"SELECT '{name}' AS name, if({digest(ours / name)} = {digest(theirs / name)}, 'equal', 'unlike') AS verdict"
        for name in TABLES)
    verdicts = run([LAUNCHER, "sql", query]).stdout
    if verdicts.count("equal") != len(TABLES):
        raise SystemExit(f"bench: the baseline's rows are not ours:\n{verdicts}")
    return "the same mosaic, pairs and biases"


def pairs(work: Path) -> dict[int, Path]:
    """Datasets of GOES-East and GOES-West in one band, by their number of slots."""
    east, west = inputs.abi(work, MANY), inputs.abi_west(work, MANY)
    for count in (FEW, MANY):
        run([LAUNCHER, "harmonise", *(scene[0] for scene in east[:count] + west[:count]),
             "--to", "latlon-0.05", "--out", fresh(work / f"pair-{count}")])
    return {count: work / f"pair-{count}" for count in (FEW, MANY)}


def table(options: Namespace) -> None:
    work = options.work
    few_slots = pairs(work)[FEW]
    heading("Reconciling GOES-East and GOES-West on latlon-0.05", "Case", "Contender", "One more slot, s",
            "Times ours", "Whole process, s (slots)", "Peak, GB", "Output, MB a slot", "Agreement")
    out, their_out = work / "out", work / "baseline-out"
    # Before and after the baseline, because a shared machine's speed drifts.
    rounds = [timed(LAUNCHER, work, out)]
    baseline = timed(options.baseline, work, their_out) if options.baseline else None
    rounds += [timed(LAUNCHER, work, out) for _ in range(min(options.rounds, 2) - 1)]
    ours = Result.of_rounds(rounds)
    ours.print("reconcile", "fixedgrid", ours, agreement.of_mosaic(few_slots, out / "mosaic", work))
    if baseline:
        baseline.print("reconcile", "baseline", ours, same_rows(out, their_out))

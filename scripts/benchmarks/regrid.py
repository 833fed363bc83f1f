"""Times fixedgrid, its peers and the floor on the regridding cases."""
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

import agreement
import floor
import inputs
import numpy as np
from cases import CASES, HEADLINE, PEERS, Case
from measure import LAUNCHER, Command, Cost, fresh, heading, row, run, size, warm
from profiles import Profiles

HERE = Path(__file__).resolve().parent


@dataclass
class Result:
    one_more_seconds: list[float]
    """Of each round."""
    whole_seconds: dict[int, float]
    """By the number of scenes, start-up included."""
    peak_bytes: int = 0
    output_bytes: int = 0

    @staticmethod
    def of_rounds(rounds: list["Result"]) -> "Result":
        return Result([seconds for each in rounds for seconds in each.one_more_seconds],
                      {n: median(each.whole_seconds[n] for each in rounds) for n in rounds[0].whole_seconds},
                      max(each.peak_bytes for each in rounds), rounds[0].output_bytes)

    def print(self, case: str, contender: str, ours: "Result", check: str = "") -> None:
        seconds = self.one_more_seconds
        spread = f" ({min(seconds):.3f} to {max(seconds):.3f})" if len(seconds) > 1 else ""
        row(case, contender, f"{median(seconds):.3f}{spread}",
            f"{median(seconds) / median(ours.one_more_seconds):.2f}",
            ", ".join(f"{whole:.1f} ({scenes})" for scenes, whole in self.whole_seconds.items()),
            f"{self.peak_bytes / 1e9:.1f}" if self.peak_bytes else "",
            f"{self.output_bytes / 1e6:.1f}" if self.output_bytes else "", check)


def two_runs(command: Callable[[int], Command], scenes: inputs.Scenes, out: Path, few: int, many: int) -> Result:
    """The difference between two runs leaves out start-up, compilation and building an index."""
    costs: list[Cost] = []
    for count in (few, many):
        fresh(out)
        warm(scenes[:count], out.parent)
        costs.append(run(command(count)))
    return Result([(costs[1].seconds - costs[0].seconds) / (many - few)],
                  {few: costs[0].seconds, many: costs[1].seconds}, costs[1].peak_bytes, size(out) // many)


def harmonise(case: Case, scenes: inputs.Scenes, out: Path) -> Command:
    return [LAUNCHER, "harmonise", *(file for scene in scenes for file in scene),
            "--to", case.to, "--resampling", case.resampling, "--out", out]


def peer(script: str, name: str, scenes: inputs.Scenes, out: Path, few: int) -> Result:
    """A peer works scene by scene and prints what each added, so one run also gives the shorter one."""
    fresh(out)
    warm(scenes, out.parent)
    cost = run([sys.executable, "-B", HERE / script, name, out, *(":".join(map(str, scene)) for scene in scenes)])
    later = [float(line) for line in cost.stdout.split()][few:]
    return Result([mean(later)], {few: cost.seconds - sum(later), len(scenes): cost.seconds}, cost.peak_bytes,
                  sum(image.stat().st_size for image in out.glob("*.tif")) // len(scenes))


def table() -> None:
    heading("Regridding", "Case", "Contender", "One more scene, s", "Times ours",
            "Whole process, s (scenes)", "Peak, GB", "Output, MB a scene", "Agreement with ours")


def contenders(name: str, scenes: inputs.Scenes, options: Namespace, profiles: Profiles) -> dict[str, Callable[[], Result]]:
    case, out = CASES[name], options.work / "out"
    few, many = options.scenes or case.counts

    def timed(adapt: Callable[[Command, int], Command]) -> Callable[[], Result]:
        return lambda: two_runs(lambda n: adapt(harmonise(case, scenes[:n], out), n), scenes, out, few, many)

    def floor_on(cores: int) -> Callable[[], Result]:
        return lambda: Result([floor.seconds(case, scenes[few:many], cores)], {})

    cores = os.sched_getaffinity(0)
    found = {"fixedgrid": timed(lambda words, _: words)}
    if name == HEADLINE and options.baseline:
        found["baseline"] = timed(lambda words, _: [options.baseline, *words[1:]])
    if case.resampling == "nearest":
        found["fixedgrid, compact"] = timed(
            lambda words, n: [*profiles.launching(name, n), *words, "--encoding", "compact"])
        found["floor"] = floor_on(len(cores))
    if name == HEADLINE:
        found["fixedgrid, one core"] = timed(lambda words, _: ["taskset", "--cpu-list", min(cores), *words])
        found["floor, one core"] = floor_on(1)
    return found


def regrid(name: str, options: Namespace, profiles: Profiles) -> None:
    case, work = CASES[name], options.work
    peer_few, peer_many = options.peer_scenes
    scenes = case.scenes(work, max(*(options.scenes or case.counts), peer_many))
    out = work / "out"
    timers = contenders(name, scenes, options, profiles)
    # By turns, because a shared machine's speed drifts from one minute to the next.
    rounds = [{who: time() for who, time in timers.items()} for _ in range(options.rounds)]
    results = {who: Result.of_rounds([each[who] for each in rounds]) for who in timers}
    ours = results["fixedgrid"]
    for who, result in results.items():
        result.print(name, who, ours)
    peers = [] if options.no_peers else PEERS if options.all_peers else case.peers
    if not peers:
        return
    sample = agreement.ours(case, scenes[0], work)
    resampled = peer("with_satpy.py", name, scenes[:peer_many], out, peer_few)
    least_shared = agreement.LEAST_SHARED_BY_BUCKETS if case.resampling == "average" else agreement.LEAST_SHARED
    resampled.print(name, "Satpy", ours, agreement.compare(sample, np.load(out / "sample.npy"), least_shared))
    if "gdalwarp" in peers:
        warped = peer("with_gdal.py", name, scenes[:peer_many], out, peer_few)
        warped.print(name, "gdalwarp", ours, agreement.compare(sample, agreement.of_gdal(case, scenes[0][0], out)))

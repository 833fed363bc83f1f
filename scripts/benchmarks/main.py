"""Measures fixedgrid beside its peers, and prints Markdown tables."""
import argparse
import os
import tempfile
import time
from pathlib import Path

import commits
import corrections
import encoding
import engine
import formats
import growth
import heritage
import means
import meteosat
import navigation
import parallax
import questions
import reconcile
import regrid
import scale
import startup
from cases import CASES
from measure import HOME, run
from profiles import Profiles

SPEED = {"reconcile": reconcile.table, "startup": startup.table, "sql": navigation.sql,
         "encoding": encoding.table, "means": means.table}
ON_REQUEST = {"export": formats.export, "corrections": corrections.table, "parallax": parallax.table,
              "screen": parallax.screen, "seviri-native": meteosat.native, "wavelet": meteosat.wavelet,
              "large-terrain": parallax.large_model, "parallax-resampled": parallax.other_resamplings,
              "class": heritage.table, "engine": engine.table, "defined": questions.defined, "stations": questions.stations,
              "kernels": navigation.kernels, "planning": scale.planning, "years": scale.years, "memory": scale.memory,
              "growth": growth.table, "replace": growth.replace, "long-cube": growth.long_cube,
              "one-tile": scale.one_tile, "kills": scale.kills, "resume": scale.resume, "angles": scale.angles,
              "slow-moves": commits.slow_moves, "driver-time": commits.driver_time, "export-memory": formats.memory}
MARKER = "made-by-fixedgrid-bench"


def pair(text: str) -> tuple[int, int]:
    few, many = map(int, text.split(","))
    if not 0 < few < many:
        raise ValueError(text)
    return few, many


def launcher(text: str) -> Path:
    if not os.access(text, os.X_OK) or Path(text).is_dir():
        raise ValueError(text)
    return Path(text).resolve()


def parse() -> argparse.Namespace:
    speed = [*CASES, *SPEED]
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", default=speed,
                        help=f"by default {', '.join(speed)}; on request {', '.join(ON_REQUEST)}")
    parser.add_argument("--scenes", type=pair, metavar="FEW,MANY",
                        help="one more scene costs the difference between these runs (default: each case's own)")
    parser.add_argument("--peer-scenes", type=pair, default=(2, 6), metavar="FEW,MANY",
                        help="the same for the peers of the regridding cases (default 2,6)")
    parser.add_argument("--rounds", type=int, default=1, choices=range(1, 10), metavar="N",
                        help="fixedgrid and the floor run this often, for a median (default 1)")
    parser.add_argument("--no-peers", action="store_true", help="only fixedgrid and the floor")
    parser.add_argument("--all-peers", action="store_true", help="Satpy and gdalwarp in every regridding case")
    parser.add_argument("--baseline", type=launcher, metavar="LAUNCHER",
                        help="scripts/fixedgrid of another release, built, to time in the same run")
    parser.add_argument("--no-build", action="store_true", help="use the build of an earlier benchmark")
    parser.add_argument("--work", type=Path, default=Path(tempfile.gettempdir(), "fixedgrid-bench"),
                        help="for inputs, which are kept, and outputs: about 30 GB (default %(default)s)")
    options = parser.parse_args()
    for name in options.cases:
        if name not in speed and name not in ON_REQUEST:
            parser.error(f"unknown case {name}")
    options.work = options.work.resolve()
    if options.work.exists() and any(options.work.iterdir()) and not (options.work / MARKER).exists():
        parser.error(f"{options.work} holds other files; give --work an empty folder")
    return options


def main() -> None:
    options = parse()
    start = time.perf_counter()
    options.work.mkdir(parents=True, exist_ok=True)
    (options.work / MARKER).touch()
    if not options.no_build:
        run(["mvn", "--batch-mode", "--file", HOME / "pom.xml", "--projects", "runtime,udf,spark-job",
             "-Dquick", "-DskipTests", "-Djmh", "package"])
        run([HOME / "scripts/archive-classes"])
    regrids = [name for name in options.cases if name in CASES]
    if regrids:
        profiles = Profiles(options.work)
        regrid.table()
        for name in regrids:
            regrid.regrid(name, options, profiles)
        profiles.table()
    for name in options.cases:
        if name not in CASES:
            (SPEED | ON_REQUEST)[name](options)
    print(f"\nThis run took {(time.perf_counter() - start) / 60:.1f} minutes.")


if __name__ == "__main__":
    main()

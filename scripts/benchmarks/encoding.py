"""Holds the compact encoding against the plain one: the bytes of real files, and the time of a mean."""
from argparse import Namespace
from pathlib import Path

import inputs
from measure import HOME, Command, fresh, heading, java, one_jvm, row, run, size

ENCODINGS = ("plain", "compact")
REAL = HOME.parent / "shared/real"
LEVEL_1 = {
    "ABI band 10, CONUS": ("goes", "abi/*L1b-RadC-M6C10*"),
    "ABI band 3, mesoscale": ("goes", "abi/*L1b-RadM1-M6C03*"),
    "ABI band 13, mesoscale": ("goes", "abi/*L1b-RadM1-M6C13*"),
    "AHI band 13, a region, bzip2": ("cgms", "ahi/*"),
    "AHI band 11, an HRIT segment, bzip2": ("cgms", "hrit/himawaricast/*"),
    "COMS IR1, full disk, uncompressed": ("cgms", "hrit/coms1/*"),
    "SEVIRI 10.8 µm, two segments, uncompressed": ("cgms", "hrit/msg/*MSG2*"),
    "SEVIRI 7.3 µm, a segment, wavelet": ("cgms", "hrit/msg/*MSG3*"),
}
"""Each scene's own definition, under which it is tiled unchanged, and its files."""
SCENES = (12, 156)
ROUNDS = 2


def in_one_jvm(commands: list[Command]) -> list[float]:
    with one_jvm() as seconds:
        return [seconds(command)[0] for command in commands]


def sizes(work: Path) -> None:
    heading("Real level 1 files on their own grids", "Scene", "Source, kB", "Plain, kB", "Compact, kB",
            "Of plain", "Of the source")
    table = {}
    for index, (name, (_, pattern)) in enumerate(LEVEL_1.items()):
        # A prologue or an epilogue holds no pixels, and would flatter us.
        source = sum(file.stat().st_size for file in REAL.glob(pattern) if "_________-" not in file.name)
        table[name] = [source, *(sum(map(size, (work / f"{index}-{each}").glob("month=*"))) for each in ENCODINGS)]
    table["Together"] = [sum(column) for column in zip(*table.values())]
    for name, (source, plain, compact) in table.items():
        row(name, source // 1000, plain // 1000, compact // 1000, f"{compact / plain:.0%}", f"{compact / source:.0%}")


def means(work: Path) -> None:
    for each in ENCODINGS:
        copies = [word for count in SCENES for word in (work / f"{each}-{count}", count)]
        run(java("org.fixedgrid.bench.MeanBenchTools", work / f"one-{each}", *copies))
    # By turns, after a round that only warms the JVM. One day is too few for the usual rules.
    runs = [(each, count) for turn in range(1 + ROUNDS) for count in SCENES
            for each in (ENCODINGS if turn % 2 else ENCODINGS[::-1])]
    seconds = in_one_jvm([["aggregate", work / f"{each}-{count}", "--product", "monthly", "--min-days", 1,
                           "--min-cycle", 0, "--out", work / f"mean-{index}"]
                          for index, (each, count) in enumerate(runs)])
    timed = list(zip(runs, seconds))[len(runs) // (1 + ROUNDS):]
    heading("A monthly mean of ABI disks on latlon-0.05, in a warm JVM, at best", "Encoding", "One more scene, s",
            "Times plain", "Whole command, s (scenes)", "MB a scene")
    plain = 0.0
    for each in ENCODINGS:
        few, many = (min(time for key, time in timed if key == (each, count)) for count in SCENES)
        one_more = (many - few) / (SCENES[1] - SCENES[0])
        plain = plain or one_more
        row(each, f"{one_more:.4f}", f"{one_more / plain:.2f}", f"{few:.1f} ({SCENES[0]}), {many:.1f} ({SCENES[1]})",
            f"{size(work / f'{each}-{SCENES[1]}') / SCENES[1] / 1e6:.1f}")


def table(options: Namespace) -> None:
    work = fresh(options.work / "encoding")
    jobs: dict[str, Command] = {"one": [*inputs.abi(options.work, 1)[0], "--to", "latlon-0.05"]}
    if REAL.exists():
        for index, (to, pattern) in enumerate(LEVEL_1.values()):
            jobs[str(index)] = [*sorted(REAL.glob(pattern)), "--to", to, "--allow-incomplete"]
    in_one_jvm([["harmonise", *words, "--encoding", each, "--out", work / f"{name}-{each}"]
                for name, words in jobs.items() for each in ENCODINGS])
    if REAL.exists():
        sizes(work)
    else:
        print(f"\nThe sizes are left out: there are no real files in {REAL}.")
    means(work)
    fresh(work)

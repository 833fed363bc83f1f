"""Where the CPU time of one more scene goes. Unlike JFR, async-profiler also sees the JVM's own threads."""
import platform
import zipfile
from argparse import Namespace
from collections import Counter
from pathlib import Path

from cases import CASES
from measure import HOME, fresh, heading, row, run, warm
from regrid import harmonise

PROFILED = ["abi-cgms-nearest", "abi-latlon-nearest", "agri-goes", "hsd-goes"]
INTERVAL_MS = 2

# A sample goes to the first of these that has a frame in its stack.
STEPS = {
    "zstd": ["Zstd"],
    "Inflate or bzip2": ["libdeflate", "io/bzip2"],
    "Reading and writing files": ["FileInputStream.", "FileOutputStream.", "FileChannelImpl.", "UnixFileSystem."],
    "Calibrating, regridding and statistics": ["fixedgrid/regrid", "TileStats"],
    "Spark, Parquet and copies": ["java/lang/Thread.run", "SparkSubmit"],
    "Garbage collector and compiler": [""],
}


def agent(work: Path) -> str:
    machine = "arm64" if platform.machine() == "aarch64" else "x64"
    with zipfile.ZipFile(next((HOME / "spark-job/target/jmh").glob("async-profiler-*.jar"))) as jar:
        return jar.extract(f"linux-{machine}/libasyncProfiler.so", work)


def millis(name: str, count: int, work: Path) -> Counter[str]:
    scenes = CASES[name].scenes(work, count)
    out = fresh(work / "out")
    warm(scenes, work)
    stacks = work / f"{name}-{count}.collapsed"
    run(harmonise(CASES[name], scenes, out), {
        "FIXEDGRID_JAVA_OPTS": f"-agentpath:{agent(work)}=start,event=cpu,interval={INTERVAL_MS}ms,file={stacks}"})
    spent: Counter[str] = Counter()
    for line in stacks.read_text().splitlines():
        stack, samples = line.rsplit(" ", 1)
        step = next(step for step, frames in STEPS.items() if any(frame in stack for frame in frames))
        spent[step] += int(samples) * INTERVAL_MS
    return spent


def one_more(name: str, options: Namespace) -> dict[str, float]:
    few, many = options.scenes
    shorter, longer = (millis(name, count, options.work) for count in (few, many))
    return {step: (longer[step] - shorter[step]) / (many - few) for step in STEPS}


def codec_share(spent: dict[str, float]) -> float:
    return (spent["zstd"] + spent["Inflate or bzip2"]) / sum(spent.values())


def table(options: Namespace) -> None:
    """Of each case, the round whose share is the middle one, or the lower of two."""
    heading("CPU time of one more scene, ms", "Case", *STEPS, "Share of the codecs")
    for name in PROFILED:
        rounds = sorted((one_more(name, options) for _ in range(options.rounds)), key=codec_share)
        least, middle, most = rounds[0], rounds[(len(rounds) - 1) // 2], rounds[-1]
        row(name, *(f"{ms:.0f}" for ms in middle.values()),
            f"{codec_share(middle):.0%} ({codec_share(least):.0%} to {codec_share(most):.0%})")

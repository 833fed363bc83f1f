"""Where the CPU time of one more scene goes. Unlike JFR, async-profiler also sees the JVM's own threads."""
import platform
import zipfile
from collections import Counter
from pathlib import Path

from measure import HOME, heading, row

INTERVAL_MS = 10
"""So rare that a timed run can be sampled as it goes."""

# A sample goes to the first of these that has a frame in its stack.
STEPS = {
    "Inflate or bzip2": ["libdeflate", "io/bzip2"],
    "zstd": ["Zstd"],
    "Compact encoding": ["internal/Compact"],
    "Reading and writing files": ["FileInputStream.", "FileOutputStream.", "FileChannelImpl.", "UnixFileSystem."],
    "Calibrating, regridding and statistics": ["fixedgrid/regrid", "TileStats"],
    "Spark, Parquet and copies": ["java/lang/Thread.run", "SparkSubmit"],
    "Garbage collector and compiler": [""],
}


class Profiles:
    """Samples runs of the launcher, by case and number of scenes."""

    def __init__(self, work: Path) -> None:
        self.work = work
        self.stacks: dict[str, dict[int, Path]] = {}

    def launching(self, case: str, scenes: int) -> list[str]:
        """The words to put before a command."""
        machine = "arm64" if platform.machine() == "aarch64" else "x64"
        with zipfile.ZipFile(next((HOME / "spark-job/target/jmh").glob("async-profiler-*.jar"))) as jar:
            agent = jar.extract(f"linux-{machine}/libasyncProfiler.so", self.work)
        file = self.stacks.setdefault(case, {})[scenes] = self.work / f"{case}-{scenes}.collapsed"
        return ["env", f"FIXEDGRID_JAVA_OPTS=-agentpath:{agent}=start,event=cpu,interval={INTERVAL_MS}ms,file={file}"]

    def table(self) -> None:
        if self.stacks:
            heading("CPU time of one more compact scene, ms", "Case", *STEPS)
        for case, files in self.stacks.items():
            few, many = sorted(files)
            shorter, longer = millis(files[few]), millis(files[many])
            row(case, *(f"{(longer[step] - shorter[step]) / (many - few):.0f}" for step in STEPS))


def millis(stacks: Path) -> Counter[str]:
    spent: Counter[str] = Counter()
    for line in stacks.read_text().splitlines():
        stack, samples = line.rsplit(" ", 1)
        step = next(step for step, frames in STEPS.items() if any(frame in stack for frame in frames))
        spent[step] += int(samples) * INTERVAL_MS
    return spent

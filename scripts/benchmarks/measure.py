"""Runs a process and reports what it cost."""
import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

HOME = Path(__file__).resolve().parent.parent.parent
LAUNCHER = HOME / "scripts/fixedgrid"
LAUNCHER_HEAP = ["-XX:+UseParallelGC", "-Xmn512m"]
LEFT_FREE_BYTES = 500e6

Command = list[str | Path | int]


@dataclass
class Cost:
    seconds: float
    peak_bytes: int
    """The largest resident size of any one process."""
    stdout: str


def run(command: Command, env: dict[str, str] | None = None) -> Cost:
    """Fails, with the process's own words, unless it exits with 0."""
    words = [str(word) for word in command]
    # A child's peak starts from its parent's, which comparing pixels may have raised by gigabytes.
    Path("/proc/self/clear_refs").write_text("5")
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        process = subprocess.Popen(words, stdout=out, stderr=err, env=os.environ | (env or {}))
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if process.returncode:
            raise SystemExit(f"bench: {' '.join(words)[:300]} failed:\n{out.read()}{err.read()}")
        return Cost(seconds, usage.ru_maxrss * 1024, out.read())


def java(main: str, *arguments: str | Path | int) -> Command:
    """One of the benchmarks' own Java programs, on the Spark that the launcher runs."""
    spark = (HOME / "runtime/target/spark.classpath").read_text()
    target = HOME / "spark-job/target"
    classpath = f"{target}/test-classes:{target}/fixedgrid.jar:{spark}:{target}/jmh/classes:{target}/jmh/*"
    return ["java", f"@{HOME}/conf/java-options", *LAUNCHER_HEAP,
            f"-Dlog4j2.configurationFile={HOME}/conf/log4j2.properties",
            "-Dspark.ui.enabled=false", "-Dspark.driver.host=127.0.0.1", "-Dspark.driver.bindAddress=127.0.0.1",
            "-cp", classpath, main, *arguments]


@contextmanager
def one_jvm() -> Iterator[Callable[[Command], tuple[float, float]]]:
    """Runs commands in a JVM that stays warm, and gives the seconds and the CPU seconds of each.

    Start-up varies by more than some differences that are worth measuring.
    """
    with subprocess.Popen(list(map(str, java("org.fixedgrid.testing.WarmCommands"))), encoding="utf-8",
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as jvm:
        def seconds(words: Command) -> tuple[float, float]:
            assert jvm.stdin and jvm.stdout
            print(json.dumps(list(map(str, words))), file=jvm.stdin, flush=True)
            line = jvm.stdout.readline()
            if not line:
                raise SystemExit(f"bench: the JVM ended during {words[0]}")
            answer = json.loads(line)
            if answer["code"]:
                raise SystemExit(f"bench: {words[0]} failed:\n{answer['printed']}")
            return answer["seconds"], answer["cpu_seconds"]

        yield seconds


def fresh(folder: Path) -> Path:
    """Empties a folder of the benchmark's own, and flushes what earlier steps left to write."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    os.sync()
    return folder


def warm(scenes: list[list[Path]], work: Path) -> None:
    """Fills the page cache, as on a machine that has been at work, and ends with these scenes in it.

    A virtual machine may hand idle memory back to its host, and is then up to ten times slower to
    write to it. Every contender would pay that for the output that was deleted before its run.
    """
    block = bytearray(64 << 20)
    with (work / "ballast").open("a+b", buffering=0) as holes:
        holes.truncate(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
        holes.seek(0)
        while os.sysconf("SC_AVPHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") > LEFT_FREE_BYTES and holes.readinto(block):
            pass
    for file in chain.from_iterable(scenes):
        file.read_bytes()


def size(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def row(*cells: object) -> None:
    """Prints a row of a Markdown table."""
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))

"""Archive-sized checks: millions of names, years of scenes, a 500 m disk, one tile, and kill -9."""
import os
import random
import re
import signal
import subprocess
import time
from argparse import Namespace
from datetime import timedelta
from pathlib import Path

import inputs
from measure import LAUNCHER, Command, fresh, heading, java, row, run, size

TOOLS = "org.fixedgrid.bench.BenchTools"


def table(title: str) -> None:
    heading(title, "Run", "Seconds", "Notes")


def planning(options: Namespace) -> None:
    def touch(folder: Path, _: int) -> None:
        for scan in range(6250):
            time_text = f"{inputs.FIRST + timedelta(minutes=10 * scan):%Y%m%d_%H%M}"
            for band in range(1, 17):
                for segment in range(1, 11):
                    os.mknod(f"{folder}/HS_H08_{time_text}_B{band:02}_FLDK_R20_S{segment:02}10.DAT.bz2")

    table("Planning")
    folder = options.work / "names"
    if not (folder / "000").exists():
        inputs.made(folder, 1, touch)
    cost = run([LAUNCHER, "harmonise", folder, "--to", "goes", "--out", options.work / "none",
                "--dry-run", "--driver-memory", "1g"])
    row("One folder, 1 GB heap", f"{cost.seconds:.1f}", cost.stdout.splitlines()[1].split(", regrid")[0])


def resume(options: Namespace) -> None:
    """Ten years of synthetic names, of which the ledger has the first eight as done."""
    archive, days, done = "org.fixedgrid.bench.ListedArchive", 3473, 2778
    table("A resume over 5 million names, 1 GB heap, spark.driver.maxResultSize=50m")
    seed, out = options.work / "small-1", fresh(options.work / "out")
    inputs.made(seed, 1, lambda to, _: run(java(TOOLS, "small", to, 1)))
    run([LAUNCHER, "harmonise", seed, "--to", "goes", "--out", out])
    run(java(archive, out, days, done))
    program, *rest = java("org.fixedgrid.cli.Main", "harmonise", f"listed:/{days}", "--to", "goes", "--out", out)
    command = [program, "-Xmx1g", "-Dspark.master=local[*]", "-Dspark.driver.maxResultSize=50m",
               f"-Dspark.hadoop.fs.listed.impl={archive}", *(word for word in rest if word != "-Xmn512m")]
    cost = run([*command, "--dry-run"])
    row("Planning what is left", f"{cost.seconds:.1f}", " ".join(cost.stdout.splitlines()[:2]).split(", regrid")[0])
    cost = run([*command, "--until", "2023-01"])
    row("A whole run with nothing to read", f"{cost.seconds:.1f}", re.findall(r"(?m)^(Of .*)\. Each", cost.stdout)[0])


def years(options: Namespace) -> None:
    table("Small scenes over three years, 512 MB heap")
    for scenes in (2000, 20000):
        folder = options.work / f"small-{scenes}"
        inputs.made(folder, 1, lambda to, _: run(java(TOOLS, "small", to, scenes)))
        log = options.work / "gc.log"
        cost = run([LAUNCHER, "harmonise", folder, "--to", "latlon-0.05", "--driver-memory", "512m",
                    # Only a full collection shows what is live.
                    "--conf", "spark.cleaner.periodicGC.interval=2s",
                    "--out", fresh(options.work / "out")], {"FIXEDGRID_JAVA_OPTS": f"-Xlog:gc:{log}::filecount=0"})
        live_mb = max(map(int, re.findall(r"Pause Full.*->(\d+)M", log.read_text())))
        row(f"{scenes} scenes", f"{cost.seconds:.1f}",
            f"at most {live_mb} MB live after a full collection. {cost.stdout.splitlines()[0].split(': ', 1)[1]}")


def memory(options: Namespace) -> None:
    table("One 21696 x 21696 disk, 2 GB heap")
    disk = inputs.made_abi(options.work, 1, 21696)[0][0]
    for to, resampling in (("cgms", "nearest"), ("latlon-0.01", "nearest"), ("latlon-0.01", "average")):
        before = os.times()
        cost = run([LAUNCHER, "harmonise", disk, "--to", to, "--resampling", resampling,
                    "--driver-memory", "2g", "--out", fresh(options.work / "out")])
        cores = (sum(os.times()[2:4]) - sum(before[2:4])) / cost.seconds
        row(f"to {to}, {resampling}", f"{cost.seconds:.1f}", f"{cores:.2f} cores busy")


def angles(options: Namespace) -> None:
    table("Angle differences, 2 GB heap")
    cost = run([LAUNCHER, "angles", "--grid", "fy4a-500m", "--driver-memory", "2g", "--out", fresh(options.work / "out")])
    row("fy4a-500m", f"{cost.seconds:.1f}", "")


def one_tile(options: Namespace) -> None:
    table("One tile's history")
    out = fresh(options.work / "out")
    scenes = inputs.abi(options.work, 24)
    run([LAUNCHER, "harmonise", *(scene[0] for scene in scenes), "--to", "cgms", "--out", out])
    cost = run(java(TOOLS, "tile", out))
    row(f"{len(scenes)} full disks", "", f"reads {int(cost.stdout) / size(out):.2%} of {size(out) / 1e6:.0f} MB")


def fingerprint(*datasets: Path) -> list[str]:
    query = " UNION ALL ".join(
        f"SELECT {i} AS run, count(*), sum(xxhash64(*) % 1000000007) FROM parquet.`{path}`"
        for i, path in enumerate(datasets))
    lines = run([LAUNCHER, "sql", "--format", "csv", f"{query} ORDER BY run"]).stdout.splitlines()[1:]
    return [line.split(",", 1)[1] for line in lines]


def kills(options: Namespace) -> None:
    """Each run is killed at a random time after it takes the lock, then run again to its end."""
    table("kill -9")
    folder = options.work / "small-40"
    inputs.made(folder, 1, lambda to, _: run(java(TOOLS, "small", to, 40)))
    runs = fresh(options.work / "out")

    def command(name: str) -> Command:
        return [LAUNCHER, "harmonise", folder, "--to", "latlon-0.05", "--batch-files", 5, "--out", runs / name]

    def start(name: str) -> subprocess.Popen[bytes]:
        process = subprocess.Popen(list(map(str, command(name))), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while not (runs / name / "_locks").exists() and process.poll() is None:
            time.sleep(0.01)
        return process

    unbroken = start("unbroken")
    began = time.perf_counter()
    while not (runs / "unbroken/_runs").exists() and unbroken.poll() is None:
        time.sleep(0.01)
    working_seconds = time.perf_counter() - began
    unbroken.wait()
    chance = random.Random(9)
    names, mid_commit, unfinished = [f"killed-{i}" for i in range(20)], 0, 0
    for name in names:
        process = start(name)
        time.sleep(chance.uniform(0, working_seconds))
        process.send_signal(signal.SIGKILL)
        process.wait()
        mid_commit += (runs / name / "_commit.json").exists()
        unfinished += not (runs / name / "_runs").exists()
        run(command(name))
    whole, *reruns = fingerprint(*(runs / name for name in ["unbroken", *names]))
    row("20 kills", "", f"{unfinished} before the end, {mid_commit} inside a commit; "
        f"{reruns.count(whole)} reruns gave the {whole.split(',')[0]} rows of an unbroken run")
    if reruns.count(whole) != len(names):
        raise SystemExit("bench: a rerun is not whole")

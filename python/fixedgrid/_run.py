"""Runs a command in Spark's JVM, and follows it."""
import json
import os
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fixedgrid._outcome import Error, Summary
from fixedgrid._spark import java_package, session
from fixedgrid._words import Paths, command_line

if TYPE_CHECKING:
    import pandas

POLL_SECONDS = 0.02
FOUND_A_FAULT = 3


def run(command: str, inputs: Paths | None, options: dict[str, object]) -> Summary:
    spark = session()
    running = java_package(spark).cli.BackgroundRun(spark._jsparkSession, os.getcwd(), command_line(command, inputs, options))
    _follow(running)
    result = json.loads(running.result())
    summary = Summary(result["summary"], result["text"])
    if result["code"] in (0, FOUND_A_FAULT):
        print(running.progress(), end="", file=sys.stderr, flush=True)
    if result["code"]:
        raise Error("\n".join(filter(None, [result["complaint"], repr(summary)])) or running.progress(), result["code"], summary)
    return summary


def _follow(running: Any) -> None:
    # An interrupt during a call to Java breaks its connection, and only the main thread is ever interrupted.
    with ThreadPoolExecutor(1) as caller:
        def has_ended() -> bool:
            time.sleep(POLL_SECONDS)
            return bool(caller.submit(running.hasEnded).result())

        try:
            while not has_ended():
                print(caller.submit(running.progress).result(), end="", file=sys.stderr, flush=True)
        finally:
            # After an interrupt, the command must give up its lock before the next one can run.
            while not has_ended():
                caller.submit(running.cancel).result()


def run_extract(inputs: Paths, options: dict[str, object]) -> "pandas.DataFrame":
    """The frame's ``attrs["summary"]`` is the run's summary."""
    import pandas

    with tempfile.TemporaryDirectory() as folder:
        points = options["--points"]
        if isinstance(points, pandas.DataFrame):
            points.to_csv(Path(folder, "points.csv"), index=points.index.name is not None)
            options["--points"] = f"file:{folder}/points.csv"
        out = str(options["--out"] or f"file:{folder}/series.parquet")
        summary = run("extract", inputs, options | {"--out": out})
        frame = _read_series(out.removeprefix("file:") if "://" not in out else out)
    for line in summary["notes"]:
        print(line, file=sys.stderr)
    frame.attrs["summary"] = dict(summary)
    return frame


def _read_series(path: str) -> "pandas.DataFrame":
    import pandas

    if path.lower().endswith(".parquet"):
        return pandas.read_parquet(path)
    frame = pandas.read_csv(path, dtype={"id": str, "band": str, "units": str}, keep_default_na=False, na_values=[""])
    for name in frame.columns.intersection(["time", "pixel_time"]):
        frame[name] = pandas.to_datetime(frame[name], utc=True, format="ISO8601")
    return frame

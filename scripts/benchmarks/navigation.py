"""SQL navigation on one core beside pyproj, and the JMH benchmarks of the kernels."""
import os
import time
from argparse import Namespace

import numpy as np
import pyproj
from cases import AGRI, CGMS
from measure import heading, java, row, run

SIDE = 1900
"""A square of this side in the middle of the 4 km disk lies wholly on the Earth."""


def pyproj_rates() -> list[float]:
    lon_deg, _, step_rad = AGRI
    projection = pyproj.Proj(f"{CGMS} +lon_0={lon_deg}")
    axis_m = (np.arange(SIDE) - SIDE / 2) * step_rad * 35785863
    first, second = (np.ascontiguousarray(axis) for axis in np.meshgrid(axis_m, axis_m))
    rates = []
    for inverse in (True, False):
        times = []
        for _ in range(8):
            start = time.perf_counter()
            result = projection(first, second, inverse=inverse)
            times.append(time.perf_counter() - start)
        first, second = result
        rates.append(SIDE**2 / min(times))
    return rates


def sql(options: Namespace) -> None:
    heading("SQL navigation, one core", "Function", "fixedgrid, million points a second", "pyproj", "Ratio")
    one_core = ["taskset", "--cpu-list", min(os.sched_getaffinity(0))]
    ours = run(one_core + java("org.fixedgrid.bench.BenchTools", "sql", SIDE)).stdout.split()
    for name, rate, theirs in zip(("fg_lonlat", "fg_pixel"), map(float, ours), pyproj_rates()):
        row(name, f"{rate / 1e6:.1f}", f"{theirs / 1e6:.1f}", f"{rate / theirs:.1f}")


def kernels(options: Namespace) -> None:
    print("\n## Kernels, nanoseconds a pixel\n")
    report = run(java("org.openjdk.jmh.Main", "KernelBenchmark")).stdout
    print(report[report.rindex("\nBenchmark "):].strip(), flush=True)

"""What --terrain, --cloud-height, --navigation and --screen add to harmonise's time."""
import shutil
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import inputs
import netCDF4
import numpy as np
from measure import LAUNCHER, Command, fresh, heading, one_jvm, row, run

COUNTS = (2, 14)
ROUNDS = 3


@dataclass(frozen=True)
class Trial:
    """It is timed beside the same run without the correction."""
    title: str
    scenes: inputs.Scenes
    options: Command
    correction: Command


def write_model(path: Path, cells_per_deg: int, west_deg: int, east_deg: int) -> None:
    """About a third is land, which rises from plains to rough ranges."""
    rough = (inputs.patch() - 1900).astype("f4") / 400
    with netCDF4.Dataset(path, "w") as file:
        file.comment = inputs.LABEL
        for name, toward, first, last in (("lat", "north", -90, 90), ("lon", "east", west_deg, east_deg)):
            file.createDimension(name, (last - first) * cells_per_deg)
            file.createVariable(name, "f8", (name,)).units = f"degrees_{toward}"
            file[name][:] = first + (np.arange((last - first) * cells_per_deg) + 0.5) / cells_per_deg
        lon, lat = (np.radians(file[name][:].data).astype("f4") for name in ("lon", "lat"))
        heights = file.createVariable("elevation", "i2", ("lat", "lon"), chunksizes=(240, 240))
        heights.units = "m"
        across = np.arange(len(lon)) % inputs.PATCH
        for first in range(0, len(lat), 240):
            rows = np.arange(first, first + 240)
            inland = np.outer(np.cos(5 * lat[rows]), np.sin(6 * lon)) - 0.2
            roughness = 1 + 0.3 * rough[rows % inputs.PATCH][:, across]
            heights[first:first + 240] = 4500 * inland * np.abs(inland) * roughness


def model(work: Path, cells_per_deg: int, west_deg: int, east_deg: int) -> Path:
    return inputs.made(work / f"model-{cells_per_deg}-from-{west_deg}", 1,
                       lambda to, _: write_model(to / "model.nc", cells_per_deg, west_deg, east_deg))[0][0]


def offsets(work: Path) -> Path:
    """Verify's table for a week of GOES-16, with another shift of one pixel for each scan."""
    def write(to: Path, _: int) -> None:
        run([LAUNCHER, "sql", f"""
            INSERT OVERWRITE DIRECTORY "{to}/scenes" USING parquet
            SELECT 'GOES-16' platform, 'full disk' sector, 'C13' band, 'goes' detected, 40 matched,
              timestampadd(SECOND, 600 * id + 20, TIMESTAMP '{inputs.FIRST}') time, string(null) reason,
              sin(id) line_offset, cos(id) col_offset, 'goes-east-2km' grid, 'file:/synthetic' source
            FROM range(1008)"""])

    return inputs.made(work / "offsets", 1, write)[0][0].parent


def with_heights(work: Path, abi: inputs.Scenes) -> inputs.Scenes:
    """Each scan with a product at its own resolution: the coldest two thirds are cloud, up to 16 km."""
    def write(to: Path, scan: int) -> None:
        name = abi[scan][0].name.replace("L1b-RadF-M6C13", "L2-ACHAF-M6")
        with netCDF4.Dataset(shutil.copy(abi[scan][0], to / name), "a") as file:
            file.set_auto_maskandscale(False)
            counts = file["Rad"][::20, ::20]
            cold, warm = np.percentile(counts[counts != file["Rad"]._FillValue], (0.1, 67))
            file.renameVariable("Rad", "HT")
            file.dataset_name = name
            file["HT"].setncatts({"units": "m", "scale_factor": np.float32(16000 / (cold - warm)),
                                  "add_offset": np.float32(16000 * warm / (warm - cold))})

    return [scan + heights for scan, heights in zip(abi, inputs.made(work / "abi-heights", len(abi), write))]


def trials(work: Path, count: int, to: str, resampling: str) -> Iterator[Trial]:
    abi = inputs.abi(work, count)
    job = f"ABI to `{to}`, {resampling}"
    options: Command = ["--to", to, "--resampling", resampling, "--bands", "C13"]
    yield Trial(f"`--terrain`, 1 arcminute: {job}", abi, options, ["--terrain", model(work, 60, -160, 10)])
    yield Trial(f"`--cloud-height estimate`: {job}", abi, options, ["--cloud-height", "estimate"])
    yield Trial(f"`--cloud-height`, by a product at 2 km: {job}", with_heights(work, abi), options,
                ["--cloud-height", "HT"])
    yield Trial(f"`--navigation`: {job}", abi, options, ["--navigation", offsets(work)])


def measure(trial: Trial, few: int, many: int, seconds: Callable[[inputs.Scenes, Command], np.ndarray]) -> None:
    """The first run of each builds the navigation. The rest go by turns, and the quickest count."""
    both = (trial.options, trial.options + trial.correction)
    first = [seconds(trial.scenes[:few], options) for options in both]
    best = np.min([[[seconds(trial.scenes[:count], options) for options in both] for count in (few, many)]
                   for _ in range(ROUNDS)], axis=0)
    plain, corrected = (best[1] - best[0]) / (many - few)
    wall, cpu = corrected / plain - 1
    row(trial.title, f"{plain[0]:.3f}", f"{corrected[0]:.3f}", f"{wall:+.0%}", f"{cpu:+.0%}",
        f"{first[1][0] - best[0][1][0]:.1f}")


def screening(work: Path, count: int, to: str, resampling: str) -> Iterator[Trial]:
    yield Trial(f"`--screen`: ABI to `{to}`, {resampling}", inputs.abi(work, count),
                ["--to", to, "--resampling", resampling, "--bands", "C13"], ["--screen"])


def screen(options: Namespace) -> None:
    table(options, make=screening)


def table(options: Namespace, jobs: tuple[tuple[str, str], ...] = (("cgms", "nearest"),),
          make: Callable[[Path, int, str, str], Iterator[Trial]] = trials) -> None:
    few, many = options.scenes or COUNTS
    heading("What an option adds to harmonise, on synthetic scenes", "Option", "One more scene without, s",
            "With, s", "Added", "Added CPU time", "Once in each JVM, s")
    with one_jvm() as timed:
        def seconds(scenes: inputs.Scenes, words: Command) -> np.ndarray:
            out = fresh(options.work / "parallax-out")
            return np.array(timed(["harmonise", *chain.from_iterable(scenes), *words, "--strict", "--out", out]))

        for job in jobs:
            for trial in make(options.work, many, *job):
                measure(trial, few, many, seconds)


def other_resamplings(options: Namespace) -> None:
    table(options, (("cgms", "bilinear"), ("latlon-0.05", "average")))


def large_model(options: Namespace) -> None:
    """The second run finds the dataset's note of the model, and does not hash it."""
    path = model(options.work, 240, -180, 180)
    heading(f"A synthetic global model of 15 arcseconds, {path.stat().st_size / 1e9:.1f} GB, on a heap of 2 GB",
            "Run", "Seconds", "Peak, GB")
    out = fresh(options.work / "parallax-out")
    scene = inputs.abi(options.work, 1)[0]
    for title in ("One ABI disk to `cgms`", "Again, with nothing to do"):
        cost = run([LAUNCHER, "--driver-memory", "2g", "harmonise", *scene, "--to", "cgms",
                    "--terrain", path, "--out", out])
        row(title, f"{cost.seconds:.1f}", f"{cost.peak_bytes / 1e9:.1f}")

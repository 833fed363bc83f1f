"""Satpy on one case, with its index kept between scenes and nothing written.

Usage: with_satpy.py CASE OUT_DIR SCENE...     A scene is its files, joined by colons.
Prints the seconds that each scene took, and saves a sample of the first.
"""
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import dask
import numpy as np
from cases import CASES, Area
from pyresample.bucket import BucketResampler
from pyresample.geometry import AreaDefinition
from satpy import Scene

READERS = {"abi": "abi_l1b", "agri": "agri_fy4a_l1", "hsd": "ahi_hsd"}
# Gradient search is Satpy's fast bilinear; the resampler named bilinear needs tens of gigabytes.
METHODS = {"nearest": "nearest", "bilinear": "gradient_search"}
SAMPLE_STEP = 7


def area(of: Area) -> AreaDefinition:
    return AreaDefinition("area", "area", "area", of.proj, of.width, of.height, of.extent)


def bucket_average(source: AreaDefinition, target: AreaDefinition) -> Callable[[np.ndarray], np.ndarray]:
    """Satpy's bucket_avg, with its index kept and bincount for dask's histogram, which takes a minute a scene."""
    cells = BucketResampler(target, *source.get_lonlats(chunks=1024)).idxs.compute()
    inside = (cells >= 0) & (cells < target.size)

    def average(image: np.ndarray) -> np.ndarray:
        valid = inside & ~np.isnan(image.ravel())
        used = cells[valid]
        sums = np.bincount(used, image.ravel()[valid], target.size)
        return (sums / np.bincount(used, minlength=target.size)).reshape(target.shape)

    return average


def main(name: str, out: str, *scenes: str) -> None:
    warnings.simplefilter("ignore")
    case = CASES[name]
    source, target = area(case.source), area(case.target)
    options = {"cache_dir": out, "radius_of_influence": 10_000} if case.resampling == "nearest" else {}
    first = average = None
    for files in scenes:
        start = time.perf_counter()
        scene = Scene(files.split(":"), reader=READERS[case.format])
        scene.load(list(case.bands))
        for band in case.bands:
            # One area for all scenes lets the index be reused, and mends Satpy 0.39's AGRI navigation.
            scene[band].attrs["area"] = source
        if case.resampling == "average":
            average = average or bucket_average(source, target)
            images = [average(scene[band].values) for band in case.bands]
        else:
            regridded = scene.resample(target, resampler=METHODS[case.resampling], reduce_data=False, **options)
            images = dask.compute(*(regridded[band].data for band in case.bands))
        print(time.perf_counter() - start)
        if first is None:
            # Satpy keeps a resampler only while a scene refers to it.
            first = scene
            np.save(Path(out, "sample.npy"), images[-1][::SAMPLE_STEP, ::SAMPLE_STEP])


if __name__ == "__main__":
    main(*sys.argv[1:])

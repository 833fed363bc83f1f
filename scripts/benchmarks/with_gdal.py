"""gdalwarp on one case: a process for each core, fast zstd, and counts left uncalibrated.

Usage: with_gdal.py CASE OUT_DIR SCENE...      A scene is its files, joined by colons.
Prints the seconds that each scene added to the run.
"""
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.sax.saxutils import escape

from cases import CASES, Case
from inputs import hsd_header_bytes

METHODS = {"nearest": "near", "bilinear": "bilinear", "average": "average"}


def vrt(case: Case, sources: list[str]) -> str:
    """Neither HDF5 nor raw counts carry a projection that GDAL knows."""
    west, south, east, north = case.source.extent
    step = (east - west) / case.source.width
    bands = "".join(f'<VRTRasterBand dataType="UInt16" band="{i + 1}"{source}</VRTRasterBand>'
                    for i, source in enumerate(sources))
    return (f'<VRTDataset rasterXSize="{case.source.width}" rasterYSize="{case.source.height}">'
            f"<SRS>{case.source.proj}</SRS><GeoTransform>{west},{step},0,{north},0,{-step}</GeoTransform>"
            f"{bands}</VRTDataset>")


def source(case: Case, files: list[str], scratch: Path) -> list[str]:
    if case.format == "abi":
        return [f'NETCDF:"{files[0]}":Rad']
    if case.format == "agri":
        sources = [f'><SimpleSource><SourceFilename>HDF5:"{escape(files[0])}"://NOMChannel{band[1:]}'
                   "</SourceFilename><SourceBand>1</SourceBand></SimpleSource>" for band in case.bands]
    else:
        # GDAL has no driver for HSD: the system's bzip2 and a raw band stand in for one.
        with (scratch / "counts").open("wb") as raw:
            for file in files:
                segment = subprocess.run(["bzip2", "-dc", file], check=True, capture_output=True).stdout
                raw.write(segment[hsd_header_bytes(segment):])
        sources = [' subClass="VRTRawRasterBand"><SourceFilename relativeToVRT="1">counts</SourceFilename>']
    (scratch / "source.vrt").write_text(vrt(case, sources))
    return [str(scratch / "source.vrt")]


def warp(case: Case, files: list[str], out: Path) -> None:
    target = case.target
    with tempfile.TemporaryDirectory(dir=out.parent) as scratch:
        subprocess.run(
            ["gdalwarp", "-q", "-r", METHODS[case.resampling], "-t_srs", target.proj,
             "-te", *map(str, target.extent), "-ts", str(target.width), str(target.height),
             "-wm", "1024", "--config", "GDAL_CACHEMAX", "1024", "-co", "TILED=YES",
             "-co", "INTERLEAVE=BAND", "-co", "COMPRESS=ZSTD", "-co", "ZSTD_LEVEL=1",
             *source(case, files, Path(scratch)), str(out)],
            check=True)


def main(name: str, out: str, *scenes: str) -> None:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        last = time.perf_counter()
        for _ in pool.map(lambda i: warp(CASES[name], scenes[i].split(":"), Path(out, f"{i}.tif")), range(len(scenes))):
            now = time.perf_counter()
            print(now - last)
            last = now


if __name__ == "__main__":
    main(*sys.argv[1:])

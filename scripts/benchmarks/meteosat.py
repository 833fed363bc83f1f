"""Times SEVIRI native disks beside Satpy, and the wavelet decoder on real segments.

Run as a program, it is with_satpy.py with this case added.
"""
import struct
import sys
from argparse import Namespace
from datetime import datetime, timedelta
from pathlib import Path

import agreement
import inputs
import numpy as np
import regrid
import with_satpy
from cases import CASES, Area, Case, cfac_rad
from measure import HOME, fresh, heading, java, row, run

SHARED = HOME.parent / "shared"
NAME = "seviri-native"
BANDS = ("VIS006", "VIS008", "IR_016", "IR_039", "WV_062", "WV_073", "IR_087", "IR_097", "IR_120", "IR_134", "IR_108")
SIDE, STEP_RAD, HEIGHT_M = 3712, cfac_rad(13642337), 35785831
PROLOGUE, LINES, TRAILER_BYTES, PIXELS = 5114 + 39, 5114 + 445286, 380363, 65
# A scan is eleven scenes, so few make a long run.
SCANS, PEER_SCANS = (2, 8), (1, 3)


def write_disk(folder: Path, scan: int) -> None:
    """Synthetic counts of every band but HRV, behind the header of a real scan."""
    frame = folder / "frame"
    run([sys.executable, SHARED / "tools/make-seviri-native", frame, "--rectangle", 1, SIDE, 1, SIDE])
    one_band = frame.read_bytes()
    frame.unlink()
    start = inputs.FIRST + timedelta(minutes=15 * scan)
    header = bytearray(one_band[:LINES].replace(b"--------X---", b"XXXXXXXXXXX-"))
    since = start - datetime(1958, 1, 1)
    struct.pack_into(">HI", header, PROLOGUE + 60134, since.days, 1000 * since.seconds)
    header[PROLOGUE + 408144] = 2  # the Earth model of files since December 2017
    records = np.frombuffer(one_band[LINES:-TRAILER_BYTES], "u1").reshape(SIDE, 1, -1).repeat(len(BANDS), 1)
    records[:, :, 55] = np.arange(1, len(BANDS) + 1)
    records[:, :, 56:PIXELS] = [0, 0, 0, 0, 0, 0, 1, 1, 1]
    fours = (inputs.counts(range(SIDE), SIDE, STEP_RAD, 0, scan) // 5).astype("u8").reshape(SIDE, -1, 4)
    words = fours[..., 0] << 30 | fours[..., 1] << 20 | fours[..., 2] << 10 | fours[..., 3]
    records[:, :, PIXELS:] = words.astype(">u8").view("u1").reshape(SIDE, -1, 8)[..., 3:].reshape(SIDE, 1, -1)
    end = start + timedelta(seconds=761)
    with (folder / f"MSG2-SEVI-MSG15-0100-NA-{end:%Y%m%d%H%M%S}.000000000Z-NA.nat").open("wb") as file:
        file.writelines([header, records.tobytes(), one_band[-TRAILER_BYTES:]])


def disks(work: Path, scans: int) -> inputs.Scenes:
    return inputs.made(work / NAME, scans, write_disk)


def as_stored() -> Area:
    """The first pixel is at the south-east, 1855 steps from nadir."""
    first_m, last_m = (pixels * STEP_RAD * HEIGHT_M for pixels in (1855.5, 1856.5))
    proj = f"+proj=geos +a=6378169 +b=6356583.8 +h={HEIGHT_M}"
    return Area(proj, (first_m, last_m, -last_m, -first_m), SIDE, SIDE)


CASE = Case("native", disks, "latlon-0.04", "nearest", as_stored(),
            Area("EPSG:4326", (-81.4, -81.4, 81.4, 81.4), 4070, 4070), BANDS)


def native(options: Namespace) -> None:
    scenes, out = disks(options.work, SCANS[1]), options.work / "out"
    ours = regrid.Result.of_rounds([
        regrid.two_runs(lambda n: regrid.harmonise(CASE, scenes[:n], out), scenes, out, *SCANS)
        for _ in range(options.rounds)])
    regrid.table()
    ours.print(NAME, "fixedgrid", ours)
    if not options.no_peers:
        sample = agreement.ours(CASE, scenes[0], options.work)
        theirs = regrid.peer(Path(__file__).name, NAME, scenes[:PEER_SCANS[1]], fresh(out), PEER_SCANS[0])
        theirs.print(NAME, "Satpy", ours, agreement.compare(sample, np.load(out / "sample.npy")))


def wavelet(_: Namespace) -> None:
    """Only segments that are nearly all Earth, since space decodes several times as fast."""
    segments = sorted((SHARED / "real/hrit/wavelet").glob("*-C_"))
    heading("Wavelet HRIT", "Segment", "CPU time, ns a pixel")
    times = run(java("org.fixedgrid.read.codec.wavelet.WaveletSpeed", *segments)).stdout.split()
    for segment, nanoseconds in zip(segments, times):
        row(segment.name.split("-")[4].strip("_"), f"{float(nanoseconds):.1f}")


if __name__ == "__main__":
    CASES[NAME] = CASE
    with_satpy.READERS[CASE.format] = "seviri_l1b_native"
    with_satpy.main(*sys.argv[1:])

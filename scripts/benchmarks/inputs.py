"""Full-size synthetic scenes in the agencies' layouts, noisy enough to compress like real ones."""
import bz2
import shutil
import struct
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

import h5py
import netCDF4
import numpy as np
from measure import HOME, java, run

LABEL = "Synthetic data made by fixedgrid; not an observation."
FIRST = datetime(2023, 3, 17)
ABI_MAKER = HOME.parent / "shared/tools/make-abi-archive"
ABI_SCALE, ABI_OFFSET = 0.04572892, -1.6443
EAST_DEG, WEST_DEG = -75.0, -137.0
PLANCK = {"planck_fk1": 10803.3, "planck_fk2": 1392.74, "planck_bc1": 0.0755, "planck_bc2": 0.99975}
BZIP2_BLOCK_BYTES = 900_000
PATCH = 1024

Scenes = list[list[Path]]
"""The files of each scan."""


@cache
def patch() -> np.ndarray:
    """Cloud-like 12-bit counts that join up with themselves at the edges."""
    random = np.random.default_rng(1)
    frequency = np.hypot(*np.meshgrid(np.fft.rfftfreq(PATCH), np.fft.fftfreq(PATCH)))
    field = np.fft.irfft2(np.fft.rfft2(random.normal(size=(PATCH, PATCH))) / (frequency + 0.004) ** 1.8)
    return np.clip(1900 + 400 * field / field.std(), 200, 4000)


def counts(lines: range, side: int, step_rad: float, fill: int, shift: int = 0) -> np.ndarray:
    """Some lines of a disk; the limb is an ellipse, which is near enough for timing."""
    rows = np.arange(lines.start, lines.stop)
    cols = np.arange(side)
    x, y = ((cols - (side - 1) / 2) * step_rad)[None, :], ((rows - (side - 1) / 2) * step_rad)[:, None]
    # The noise never repeats, or bzip2 would find the patch again across the disk.
    noise = np.random.default_rng([lines.start, shift]).normal(0, 2, (len(rows), side))
    image = (patch()[np.ix_((rows + shift) % PATCH, cols % PATCH)] + noise).astype("u2")
    return np.where((x / 0.151852) ** 2 + (y / 0.151351) ** 2 < 1, image, np.uint16(fill))


def start_of(scan: int) -> datetime:
    return FIRST + timedelta(minutes=10 * scan)


def made(folder: Path, scans: int, write: Callable[[Path, int], None]) -> Scenes:
    """One folder for each scan; those of an earlier benchmark are used again."""
    for scan in range(scans):
        done = folder / f"{scan:03}"
        if not done.exists():
            draft = folder / "draft"
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir(parents=True)
            write(draft, scan)
            draft.rename(done)
    return [sorted((folder / f"{scan:03}").iterdir()) for scan in range(scans)]


def abi_name(scan: int, platform: str, band: int = 13) -> str:
    start = start_of(scan)
    end = f"{start + timedelta(seconds=571):%Y%j%H%M%S}0"
    return f"OR_ABI-L1b-RadF-M6C{band:02}_{platform}_s{start:%Y%j%H%M%S}0_e{end}_c{end}.nc"


def write_abi(path: Path, side: int) -> None:
    step_rad = 0.303744 / side
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts({"comment": LABEL, "title": "ABI L1b Radiances", "scene_id": "Full Disk",
                        "instrument_type": "GOES R Series Advanced Baseline Imager",
                        "spatial_resolution": f"{10848 / side:g}km at nadir"})
        for axis, sign in (("y", -1), ("x", 1)):
            file.createDimension(axis, side)
            variable = file.createVariable(axis, "i2", (axis,))
            variable[:] = np.arange(side)
            variable.setncatts({"scale_factor": np.float32(sign * step_rad), "units": "rad",
                                "add_offset": np.float32(-sign * step_rad * (side - 1) / 2),
                                "axis": axis.upper(), "standard_name": f"projection_{axis}_coordinate"})
        file.createVariable("goes_imager_projection", "i4").setncatts({
            "grid_mapping_name": "geostationary", "perspective_point_height": 35786023.0,
            "semi_major_axis": 6378137.0, "semi_minor_axis": 6356752.31414,
            "latitude_of_projection_origin": 0.0, "sweep_angle_axis": "x"})
        scalars = PLANCK | {"band_id": 13, "band_wavelength": 10.35, "yaw_flip_flag": 0,
                            "nominal_satellite_subpoint_lat": 0, "nominal_satellite_subpoint_lon": -75,
                            "nominal_satellite_height": 35786.023}
        for name, value in scalars.items():
            file.createVariable(name, "f4")[...] = value
        rad = file.createVariable("Rad", "i2", ("y", "x"), fill_value=4095, zlib=True, complevel=1,
                                  shuffle=False, chunksizes=(226, 226))
        rad.set_auto_maskandscale(False)
        rad.setncatts({"_Unsigned": "true", "scale_factor": np.float32(ABI_SCALE),
                       "add_offset": np.float32(ABI_OFFSET), "valid_range": np.int16([0, 4094]),
                       "units": "mW m-2 sr-1 (cm-1)-1", "grid_mapping": "goes_imager_projection"})
        for first in range(0, side, 226):
            rad[first:first + 226] = counts(range(first, first + 226), side, step_rad, 4095)


def copy_abi(template: Path, folder: Path, scan: int, platform: str, lon_deg: float) -> None:
    path = folder / abi_name(scan, platform)
    shutil.copy(template, path)
    with netCDF4.Dataset(path, "a") as file:
        file.setncatts({"dataset_name": path.name, "platform_ID": platform})
        for name, seconds in (("time_coverage_start", 0), ("time_coverage_end", 571), ("date_created", 575)):
            file.setncattr(name, f"{start_of(scan) + timedelta(seconds=seconds):%Y-%m-%dT%H:%M:%S}.0Z")
        if "t" in file.variables:
            start = (start_of(scan) - datetime(2000, 1, 1, 12)).total_seconds()
            file["t"][...], file["time_bounds"][:] = start + 285.5, [start, start + 571]
        file["goes_imager_projection"].longitude_of_projection_origin = lon_deg


def abi(work: Path, scans: int) -> Scenes:
    """GOES-16 band 13 at 2 km: real counts if their maker is beside the checkout, else made ones."""
    if not ABI_MAKER.exists():
        return made_abi(work, scans, 5424)
    folder = work / "abi"
    if len(list(folder.glob("*.nc"))) < scans:
        run([ABI_MAKER, folder, scans])
    return [[path] for path in sorted(folder.glob("*.nc"))[:scans]]


def made_abi(work: Path, scans: int, side: int) -> Scenes:
    template = made(work / f"abi-{side}-template", 1, lambda to, _: write_abi(to / "template.nc", side))
    return made(work / f"abi-{side}", scans, lambda to, scan: copy_abi(template[0][0], to, scan, "G16", EAST_DEG))


def abi_west(work: Path, scans: int) -> Scenes:
    template = abi(work, 1)[0][0]
    return made(work / "abi-west", scans, lambda to, scan: copy_abi(template, to, scan, "G18", WEST_DEG))


def write_agri(path: Path) -> None:
    side = 2748
    with h5py.File(path, "w") as file:
        for name, text in {"Satellite Name": "FY4A", "Sensor Name": "AGRI", "OBIType": "DISK",
                           "Sensor Identification Code": "AGRI", "AdditionalAnnotation": LABEL}.items():
            file.attrs[name] = np.bytes_(text)
        for edge, index in (("Begin", 0), ("End", side - 1)):
            file.attrs[f"{edge} Line Number"] = file.attrs[f"{edge} Pixel Number"] = np.uint16([index])
        for name, number in {"RegLength": side, "RegWidth": side, "NOMCenterLon": 104.7, "NOMCenterLat": 0,
                             "NOMSatHeight": 42164000, "dEA": 6378.137, "dObRecFlat": 298.257223563}.items():
            file.attrs[name] = np.float64([number])
        file["CALIBRATION_COEF(SCALE+OFFSET)"] = np.float32([[1 / 4095, 0]] * 14)
        for channel in range(1, 15):
            image = file.create_dataset(
                f"NOMChannel{channel:02}", chunks=(687, 687), compression="gzip", compression_opts=4,
                data=counts(range(side), side, 111.776e-6, 65535, 70 * channel))
            image.attrs.update({"FillValue": np.uint16([65535]), "valid_range": np.uint16([0, 4095])})
            ends = (0, 1) if channel <= 6 else (330, 180)
            table = file.create_dataset(f"CALChannel{channel:02}", data=np.linspace(*ends, 4096, dtype="f4"))
            table.attrs.update({"FillValue": np.float32([-65535]), "valid_range": np.float32(sorted(ends))})


def agri(work: Path, scans: int) -> Scenes:
    """FY-4A at 4 km, with all 14 bands in each file."""
    template = made(work / "agri-template", 1, lambda to, _: write_agri(to / "template.h5"))[0][0]

    def copy(folder: Path, scan: int) -> None:
        start, end = start_of(scan), start_of(scan + 1)
        name = f"FY4A-_AGRI--_N_DISK_1047E_L1-_FDI-_MULT_NOM_{start:%Y%m%d%H%M%S}_{end:%Y%m%d%H%M%S}_4000M_V0001.HDF"
        with h5py.File(shutil.copy(template, folder / name), "a") as file:
            for edge, time in (("Beginning", start), ("Ending", end)):
                file.attrs[f"Observing {edge} Date"] = np.bytes_(f"{time:%Y-%m-%d}")
                file.attrs[f"Observing {edge} Time"] = np.bytes_(f"{time:%H:%M:%S}.000")

    return made(work / "agri", scans, copy)


def hsd_header_bytes(segment: bytes) -> int:
    return struct.unpack_from("<I", segment, 70)[0]


def hsd(work: Path, scans: int) -> Scenes:
    """Himawari-8 band 14 at 2 km, in ten segments of multi-stream bzip2, as JMA writes them."""
    templates = made(work / "hsd-template", 1,
                     lambda to, _: run(java("org.fixedgrid.bench.BenchTools", "hsd", to)))[0]

    @cache
    def pieces(index: int) -> tuple[bytes, bytes]:
        header = templates[index].read_bytes()
        lines = range(550 * index, 550 * index + 550)
        plain = header[:hsd_header_bytes(header)] + counts(lines, 5500, 55.888e-6, 65534).astype("<u2").tobytes()
        blocks = [plain[at:at + BZIP2_BLOCK_BYTES] for at in range(0, len(plain), BZIP2_BLOCK_BYTES)]
        return blocks[0], b"".join(bz2.compress(block) for block in blocks[1:])

    def copy(folder: Path, scan: int) -> None:
        start = start_of(scan)
        for index in range(len(templates)):
            first, rest = pieces(index)
            head = bytearray(first)
            struct.pack_into("<H", head, 44, start.hour * 100 + start.minute)
            days = struct.unpack_from("<3d", head, 46)
            struct.pack_into("<3d", head, 46, *(day + scan / 144 for day in days))
            name = f"HS_H08_{start:%Y%m%d_%H%M}_B14_FLDK_R20_S{index + 1:02}10.DAT.bz2"
            (folder / name).write_bytes(bz2.compress(head) + rest)

    return made(work / "hsd", scans, copy)

"""Remakes the synthetic FCI files and JPEG-LS streams that the tests read.

Other software writes and reads them, so that the tests hold a second opinion: netCDF-C lays out
the files, CharLS compresses them, and Satpy reads their uncompressed twins.

Needs the Debian packages python3-satpy, python3-netcdf4, python3-h5py and libcharls2.
"""

import ctypes
import io
import shutil
import tempfile
import zipfile
from datetime import datetime, timedelta
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import satpy

RESOURCES = Path(__file__).parent.parent / "resources/org/fixedgrid/read/formats"
CHARLS = ctypes.CDLL("libcharls.so.2")
SLOT = datetime(2023, 12, 1, 8, 0)
STEP_RAD = {5568: 5.58871526031607e-5, 11136: 2.79435763233999e-5, 22272: 1.39717881644274e-5}
SOLAR = ["vis_04", "vis_05", "vis_06", "vis_08", "vis_09", "nir_13", "nir_16", "nir_22"]
THERMAL = ["ir_38", "wv_63", "wv_73", "ir_87", "ir_97", "ir_105", "ir_123", "ir_133"]
FDHSI = {**dict.fromkeys(SOLAR, 11136), **dict.fromkeys(THERMAL, 5568)}
HRFI = {"vis_06_hr": 22272, "nir_22_hr": 22272, "ir_38_hr": 11136, "ir_105_hr": 11136}
STATE = {
    "platform/subsatellite_latitude": 0.1,
    "platform/subsatellite_longitude": -0.3,
    "platform/platform_altitude": 35786400,
    "celestial/subsolar_latitude": -21.8,
    "celestial/subsolar_longitude": 57,
    "celestial/earth_sun_distance": 147530000,
    "celestial/sun_satellite_distance": 147510000,
}


def jpeg_ls(samples: np.ndarray, bits: int, presets: tuple[int, ...] = ()) -> bytes:
    CHARLS.charls_jpegls_encoder_create.restype = ctypes.c_void_p
    encoder = ctypes.c_void_p(CHARLS.charls_jpegls_encoder_create())

    def call(function: str, *arguments: object) -> None:
        if getattr(CHARLS, "charls_jpegls_encoder_" + function)(encoder, *arguments):
            raise RuntimeError(f"CharLS failed in {function}")

    out = ctypes.create_string_buffer(5 * samples.nbytes + 1024)
    written = ctypes.c_size_t()
    call("set_frame_info", (ctypes.c_int32 * 4)(samples.shape[1], samples.shape[0], bits, 1))
    if presets:
        call("set_preset_coding_parameters", (ctypes.c_int32 * 5)(*presets))
    call("set_destination_buffer", out, ctypes.c_size_t(len(out)))
    call("encode_from_buffer", samples.tobytes(), ctypes.c_size_t(samples.nbytes), 0)
    call("get_bytes_written", ctypes.byref(written))
    CHARLS.charls_jpegls_encoder_destroy(encoder)
    return out.raw[: written.value]


def streams() -> dict[str, bytes]:
    """Pairs of .jls and .raw, named bytes_rows_cols_what, that reach every branch of a decoder."""
    rng = np.random.default_rng(32018)
    files = {}
    for bits in (8, 9, 12, 13, 16):
        top = 2**bits - 1
        shape = (12, 41)
        slope = np.add.outer(np.arange(shape[0]) * 3, np.arange(shape[1]))
        images = {
            "noise": rng.integers(0, top + 1, shape),
            "smooth": slope + rng.integers(0, 3, shape),
            "spots": np.where(rng.random(shape) < 0.08, rng.integers(0, top + 1, shape), top),
            "specks": 7 + (rng.random((60, 41)) < 0.05) * rng.choice([-1, 1], (1, 41)),
            "bias": np.add.outer(np.arange(60), np.arange(60)) ** 2 * 9,
            "column": rng.integers(0, 3, (30, 1)),
            "runs": np.arange(3 * 65535).reshape(3, -1) // 150000,
        }
        for what, image in images.items():
            samples = (image & top).astype("u1" if bits == 8 else "<u2")
            for presets in [()] + [(top, 2, 9, 50, 5)] * (what in ("smooth", "specks")):
                rows, cols = samples.shape
                name = f"{samples.itemsize}_{rows}_{cols}_{what}{bits}{'preset' * bool(presets)}"
                files[name + ".jls"] = jpeg_ls(samples, bits, presets)
                files[name + ".raw"] = samples.tobytes()
    return files


def add_channel(data: netCDF4.Group, name: str, size: int, chunk: int) -> None:
    scale = size // 5568
    first_row = (chunk - 1) * size // 40 + 1
    rows = np.arange(first_row, first_row + 6 * scale)
    cols = np.arange(3200 * scale + 1, 3224 * scale + 1)
    channel = data.createGroup(name)
    channel.createDimension("y", len(rows))
    channel.createDimension("x", len(cols))
    group = channel.createGroup("measured")

    def add(variable: str, kind: str, values: object, *dims: str, **attributes: object) -> None:
        fill = attributes.pop("fill", None)
        made = group.createVariable(variable, kind, dims, zlib=len(dims) == 2, fill_value=fill)
        if values is not None:
            made[...] = values
        made.setncatts(attributes)

    step = STEP_RAD[size]
    edge = step * (size / 2 + 0.5)
    add("x", "i2", cols, "x", units="radian", scale_factor=-step, add_offset=edge)
    add("y", "i2", rows, "y", units="radian", scale_factor=step, add_offset=-edge)
    for axis, numbers in (("row", rows), ("column", cols)):
        add("start_position_" + axis, "u2", numbers[0])
        add("end_position_" + axis, "u2", numbers[-1])

    warm = name.startswith("ir_38")
    counts = 300 + np.add.outer(rows * 37, cols * 11) % 3700
    flags = np.zeros(counts.shape)
    # The north-west corner: a fill, two doubtful pixels, and a count above 12 bits.
    counts[-1, 0], counts[-1, 3], flags[-1, 1:4] = 65535, 5000, (2, 16, 64)
    gain = 0.0012 if warm else 0.006 if name[:3] in ("vis", "nir") else 0.05
    add(
        "effective_radiance", "u2", counts, "y", "x",
        fill=65535,
        long_name="Effective radiance",
        units="mW.m-2.sr-1.(cm-1)-1",
        ancillary_variables="pixel_quality",
        valid_range=np.array([0, 8191 if warm else 4095], "u2"),
        scale_factor=np.float32(gain),
        add_offset=np.float32(-204 * gain),
        warm_scale_factor=np.float32(0.024 if warm else 1),
        warm_add_offset=np.float32(-93.6 if warm else 0),
    )
    add("pixel_quality", "u1", flags, "y", "x")
    add("index_map", "u2", np.full(counts.shape, 501), "y", "x", fill=65535)

    number = int(name.split("_")[1])
    thermal = name[:3] in ("ir_", "wv_")
    planck = {
        "coefficient_wavenumber": 1e5 / number,
        "coefficient_a": 0.9991,
        "coefficient_b": 0.364,
        "constant_c1": 1.191042e-5,
        "constant_c2": 1.438775,
    }
    for key, value in planck.items():
        add("radiance_to_bt_conversion_" + key, "f4", value if thermal else None)
    add("channel_effective_solar_irradiance", "f4", None if thermal else 60 + number)
    add("radiance_unit_conversion_coefficient", "f4", 1.2)


def write(folder: Path, service: str, chunk: int, channels: dict[str, int]) -> Path:
    start = SLOT + timedelta(seconds=14 * chunk)
    end = start + timedelta(seconds=40)
    path = folder / (
        f"W_XX-EUMETSAT-Darmstadt,IMG+SAT,MTI1+FCI-1C-RRAD-{service}-FD--CHK-"
        f"{'BODY' if channels else 'TRAIL'}--DIS-NC4E_C_EUMT_20231201081500_IDPFI_OPE_"
        f"{start:%Y%m%d%H%M%S}_{end:%Y%m%d%H%M%S}_N__C_0049_{chunk:04d}.nc"
    )
    with netCDF4.Dataset(path, "w") as file:
        file.platform = "MTI1"
        file.comment = "Synthetic data made by fixedgrid; not an observation."
        file.createDimension("index", 3)
        file.createVariable("index", "u2", ("index",))[:] = [500, 501, 502]
        seconds = (start - datetime(2000, 1, 1)).total_seconds()
        file.createVariable("time", "f8", ("index",))[:] = seconds + np.array([0.25, 20, 40])
        for name, value in STATE.items():
            file.createVariable("state/" + name, "f4", ("index",))[:] = value
        data = file.createGroup("data")
        for name in ("swath_number", "swath_direction"):
            data.createVariable(name, "u2", ("index",))[:] = 1
        data.createVariable("mtg_geos_projection", "i4").setncatts(
            {
                "grid_mapping_name": "geostationary",
                "sweep_angle_axis": "y",
                "perspective_point_height": 35786400.0,
                "semi_major_axis": 6378137.0,
                "semi_minor_axis": 6356752.31424518,
                "inverse_flattening": 298.257223563,
                "latitude_of_projection_origin": 0.0,
                "longitude_of_projection_origin": 0.0,
            }
        )
        for name, size in channels.items():
            add_channel(data, name, size, chunk)
    return path


def compress(plain: Path) -> Path:
    """A copy whose images are in HDF5 filter 32018, in two chunks each."""
    path = Path(shutil.copy(plain, plain.with_name(plain.name.replace("_N__C_", "_N_JLS_C_"))))
    with h5py.File(path, "r+") as file:
        groups = [each["measured"] for each in file["data"].values() if isinstance(each, h5py.Group)]
        for group, name in [(g, n) for g in groups for n in ("effective_radiance", "pixel_quality")]:
            samples, attributes = group[name][...], dict(group[name].attrs)
            scales = [dim[0] for dim in group[name].dims]
            for dim, scale in zip(group[name].dims, scales):
                dim.detach_scale(scale)
            del group[name], attributes["DIMENSION_LIST"]
            rows, cols, bits = samples.shape[0], samples.shape[1] // 2, 8 * samples.itemsize
            made = group.create_dataset(
                name, samples.shape, samples.dtype,
                chunks=(rows, cols),
                compression=32018,
                compression_opts=(samples.itemsize, 1, rows, cols, bits, 1) + (0,) * 7,
                allow_unknown_filter=True,
            )
            made.attrs.update(attributes)
            for dim, scale in zip(made.dims, scales):
                dim.attach_scale(scale)
            for left in (0, cols):
                made.id.write_direct_chunk((0, left), jpeg_ls(samples[:, left : left + cols], bits))
    return path


def second_opinion(plain: Path, compressed: Path, channels: dict[str, int]) -> list[str]:
    lines = []
    for name in channels:
        scene = satpy.Scene([str(plain)], reader="fci_l1c_nc")
        scene.load([name.removesuffix("_hr")], pad_data=False)
        image = scene[name.removesuffix("_hr")]
        values = image.values / (100 if image.attrs["units"] == "%" else 1)
        lons, lats = image.attrs["area"].get_lonlats()
        for at in [(0, 1), (4, 20)] + [(-1, 3)] * name.startswith("ir_38"):
            key = compressed.name[-7:-3]
            lines.append(f"{key},{name},{lons[at]:.6f},{lats[at]:.6f},{values[at]:.6f}")
    return lines


def variant(folder: Path, what: str) -> bytes:
    """Chunk 20 with two channels, as early or faulty files have it."""
    path = write(folder, "FDHSI", 20, {"vis_06": 11136, "ir_105": 5568})
    with netCDF4.Dataset(path, "r+") as file:
        measured = file["data/ir_105/measured"]
        if what == "early":
            for axis in (measured["x"], measured["y"]):
                axis.scale_factor = np.float32(abs(axis.scale_factor))
                axis.add_offset = np.float32(axis.add_offset)
            mapping = file["data/mtg_geos_projection"]
            mapping.setncatts({key: str(value) for key, value in mapping.__dict__.items()})
            file["state/celestial/earth_sun_distance"][:] = 0
        elif what == "misplaced":
            measured["start_position_row"][...] = 1
        elif what == "uncalibrated":
            measured["radiance_to_bt_conversion_coefficient_a"][...] = np.ma.masked
    return path.read_bytes()


def save(path: Path, files: dict[str, bytes]) -> None:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(packed.getvalue())


def main() -> None:
    files = {}
    lines = [
        "# What Satpy 0.39 read in the uncompressed twins of the synthetic files in fci-files.zip.",
        "# Made by make_fci_fixtures.py. Reflectances are fractions, not Satpy's percentages.",
        "chunk,band,lon,lat,value",
    ]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for service, chunk, channels in (("FDHSI", 34, FDHSI), ("HRFI", 7, HRFI)):
            plain = write(folder, service, chunk, channels)
            compressed = compress(plain)
            files[compressed.name] = compressed.read_bytes()
            lines += second_opinion(plain, compressed, channels)
        trailer = write(folder, "FDHSI", 41, {})
        files[trailer.name] = trailer.read_bytes()
        for what in ("plain", "early", "misplaced", "uncalibrated"):
            files[what + ".nc"] = variant(folder, what)
    save(RESOURCES / "fci/fci-files.zip", files)
    (RESOURCES / "fci/fci-satpy.csv").write_text("\n".join(lines) + "\n")
    save(RESOURCES.parent / "codec/jpegls/charls-streams.zip", streams())


if __name__ == "__main__":
    main()

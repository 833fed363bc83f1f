"""Synthetic CLASS, MVIRI and INSAT files must give Satpy's values, and its positions where those are trusted."""
import sys
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import pyproj
from product import fixedgrid
from pyorbital.astronomy import sun_earth_distance_correction
from satpy import Scene

RANDOM = np.random.default_rng(28)
Variables = dict[str, tuple[str, np.ndarray, dict[str, object]]]


def write(path: Path, variables: Variables, attributes: dict[str, object], kind: str = "NETCDF4") -> Path:
    with netCDF4.Dataset(path, "w", format=kind) as file:
        file.setncatts(attributes | {"comment": "Synthetic data; not an observation."})
        for name, (dimensions, values, own) in variables.items():
            for dimension, size in zip(dimensions.split(), values.shape):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            variable = file.createVariable(name, values.dtype, dimensions.split(), fill_value=own.get("_FillValue"))
            variable.set_auto_maskandscale(False)
            variable.setncatts({key: value for key, value in own.items() if key != "_FillValue"})
            variable[...] = values
    return path


def scalars(**values: float) -> Variables:
    return {name: ("", np.array(value), {}) for name, value in values.items()}


def positions(x_rad: np.ndarray, y_rad: np.ndarray, **projection: object) -> tuple[np.ndarray, np.ndarray]:
    proj = pyproj.Proj(proj="geos", **projection)
    return proj(*np.meshgrid(x_rad * projection["h"], y_rad * projection["h"]), inverse=True)


def class_file(folder: Path, goes: int, band: int, rows: int = 300, cols: int = 400, clock: str = "174519") -> Path:
    lon, lat = positions(((16201 - 2 * cols + 4 * np.arange(cols)) - 15352) * 16e-6 if cols < 5000 else (4 * np.arange(cols) - 2 * cols) * 16e-6,
                         ((28166 * 8 - 28 * (2600.5 if cols > 5000 else 4000.5)) - 112 * np.arange(rows)) * 1e-6,
                         sweep="x", lon_0=-75, a=6378137, b=6356753.3, h=35786228)
    seconds = pd.Timestamp(f"2012-07-16T{clock[:4]}").value // 10**9
    return write(folder / f"goes{goes:02}.2012.198.{clock}.BAND_0{band}.nc", {
        "data": ("time yc xc", 32 * RANDOM.integers(150, 700, (1, rows, cols)).astype("f4"), {"type": "GVAR"}),
        "lat": ("yc xc", np.nan_to_num(lat, posinf=2.1e9).astype("f4"), {}), "lon": ("yc xc", np.nan_to_num(lon, posinf=2.1e9).astype("f4"), {}),
        "time": ("time", np.array([seconds], "i4"), {"units": "seconds since 1970-1-1 0:0:0"}),
        "bands": ("", np.array(band, "i4"), {}), "lineRes": ("", np.array(4, "i4"), {}),
    }, {"Satellite Sensor": f"G-{goes} IMG    "}, "NETCDF3_64BIT_OFFSET")


def mviri_file(path: Path) -> Path:
    def counts(side: int) -> np.ndarray:
        return RANDOM.integers(20, 250, (side, side), "u1")

    start = pd.Timestamp(path.name.split("_")[-5 if "FIDUCEO" in path.name else -3]).value // 10**9
    ramp = np.linspace(0, 1, 500)
    variables = {name: (name, np.arange(side, dtype="u2"), {}) for name, side in
                 (("x", 5000), ("y", 5000), ("x_ir_wv", 2500), ("y_ir_wv", 2500), ("x_tie", 500), ("y_tie", 500))}
    variables |= scalars(a_ir=-5.0, b_ir=0.6, bt_a_ir=8.97, bt_b_ir=-1256.0, a_wv=-0.5, b_wv=0.03, bt_a_wv=10.6, bt_b_wv=-2260.0,
                         years_since_launch=8.8, a0_vis=0.92, a1_vis=0.02, a2_vis=-0.0004, mean_count_space_vis=4.8,
                         distance_sun_earth=1.0167, solar_irradiance_vis=690.8) | {
        "count_ir": ("y_ir_wv x_ir_wv", counts(2500), {"_FillValue": 255}), "count_wv": ("y_ir_wv x_ir_wv", counts(2500), {"_FillValue": 255}),
        "time_ir_wv" if "FIDUCEO" in path.name else "time": (
            "y_ir_wv x_ir_wv", np.repeat(60 + np.arange(2500) * 0.6, 2500).reshape(2500, -1).astype("u4"),
            {"_FillValue": 2**32 - 1, "add_offset": start, "units": "s"}),
        "solar_zenith_angle": ("y_tie x_tie", (2000 + 3000 * np.add.outer(ramp, ramp / 2)).astype("i2"),
                    {"scale_factor": 0.01, "_FillValue": -32767}),
        "quality_pixel_bitmask": ("y x", np.zeros((5000, 5000), "u1"), {}),
        "covariance_spectral_response_function_vis": ("srf_size srf_size", np.eye(2), {}),
        "channel_correlation_matrix_independent": ("channel channel", np.eye(3), {}),
        "channel_correlation_matrix_structured": ("channel channel", np.eye(3), {}),
        "channel": ("channel", np.arange(3), {}), "srf_size": ("srf_size", np.arange(2), {})}
    if "EASY" in path.name:
        variables["toa_bidirectional_reflectance_vis"] = ("y x", counts(5000) * np.uint16(130), {"scale_factor": 3.05176e-5, "_FillValue": 65535})
    else:
        variables["count_vis"] = ("y x", counts(5000), {"_FillValue": 255})
    return write(path, variables, {})


def insat_file(path: Path) -> Path:
    """The infrared has its real size. The solar bands have half of that, to keep the file small."""
    variables: Variables = {"time": ("time", np.array([11999760.0]), {"units": "minutes since 2000-01-01 00:00:00"})}
    for suffix, axes, rows, cols, bands in (("", "GeoY GeoX", 2816, 2805, "MIR TIR1 TIR2"), ("_WV", "GeoY1 GeoX1", 1408, 1402, "WV"),
                                            ("_VIS", "GeoY2 GeoX2", 1410, 1404, "VIS SWIR")):
        step_rad = np.radians(18) / cols
        place = positions((np.arange(cols) - cols // 2) * step_rad, (rows // 2 - 1 - np.arange(rows)) * step_rad,
                          sweep="y", lon_0=82, ellps="WGS84", h=35778490)
        scale, fill, kind = (0.001, 327670, "i4") if suffix == "_VIS" else (0.01, 32767, "i2")
        for name, degrees in zip(("Longitude", "Latitude"), place):
            variables[name + suffix] = (axes, np.nan_to_num(np.rint(degrees / scale), posinf=fill).astype(kind),
                    {"scale_factor": scale, "_FillValue": fill})
        for band in bands.split():
            variables[f"IMG_{band}"] = (f"time {axes}", RANDOM.integers(1, 1023, (1, rows, cols), "u2"),
                    {"_FillValue": 0 if suffix == "_VIS" else 1023})
            for table, ends, units in (("RADIANCE", (0, 2), "mW.cm-2.sr-1.micron-1"), ("ALBEDO", (0, 100), "%"), ("TEMP", (325, 180), "K")):
                if (table, suffix == "_VIS") not in (("ALBEDO", False), ("TEMP", True)) and (band, table) != ("SWIR", "ALBEDO"):
                    variables[f"IMG_{band}_{table}"] = ("GreyCount", np.linspace(*ends, 1024, dtype="f4"),
                    {"units": units, "long_name": table, "_FillValue": 999})
    return write(path, variables, {
        "Satellite_Name": "INSAT-3D", "Acquisition_Start_Time": "25-OCT-2022T04:00:15", "Acquisition_End_Time": "25-OCT-2022T04:27:08",
        "Nominal_Central_Point_Coordinates(degrees)_Latitude_Longitude": [0.0, 82.0], "Nominal_Altitude(km)": 36000.0,
        "Observed_Altitude(km)": 35778.49})


def compare(path: Path, reader: str, band: str, tolerance: float, plain: Callable[[Scene], object] = lambda scene: 1, **load: str) -> None:
    """At 300 pixels in the middle of the image. The images are noise, so a slip of one pixel shows."""
    scene = Scene([str(path)], reader=reader)
    scene.load([band], **load)
    image = scene[band]
    rows, cols = (RANDOM.integers(size // 5, size * 4 // 5, 300) for size in image.shape)
    if reader.startswith("insat"):
        # Satpy's grid is only empirical, so the file's own positions stand.
        suffix = {"VIS": "_VIS", "SWIR": "_VIS", "WV": "_WV"}.get(band, "")
        with netCDF4.Dataset(path) as file:
            lon, lat = (file[name + suffix][:][rows, cols] for name in ("Longitude", "Latitude"))
    elif hasattr(image.area, "get_lonlat_from_array_coordinates"):
        lon, lat = image.area.get_lonlat_from_array_coordinates(cols, rows)
    else:
        lon, lat = (np.asarray(each)[rows, cols] for each in image.area.get_lonlats())
    theirs = np.asarray(image * plain(scene))[rows, cols]
    pd.DataFrame({"lon": lon, "lat": lat}).to_csv(path.with_name("points.csv"), index_label="id")
    fixedgrid("extract", path, "--bands", band, "--points", path.with_name("points.csv"), "--out", path.with_name("out.parquet"))
    ours = pd.read_parquet(path.with_name("out.parquet"))
    worst = np.nanmax(abs(ours.value - theirs))
    if not worst <= tolerance or (ours.value.isna() != np.isnan(theirs)).sum() > 3:
        sys.exit(f"{path.name} {band}: off by {worst:.2g}, with {ours.value.isna().sum()} and {np.isnan(theirs).sum()} missing")
    if "acq_time" in image.coords and abs(ours.pixel_time.dt.tz_localize(None) - image.acq_time.values[rows]).max() > pd.Timedelta("2s"):
        sys.exit(f"{path.name} {band}: the lines' times differ")
    print(f"{path.name} {band}: {ours.value.count()} values within {worst:.1e}")


def sun_cosine(scene: Scene) -> object:
    scene.load(["solar_zenith_angle"], resolution=2250)
    return np.cos(np.radians(scene["solar_zenith_angle"].values)) / 100


def main() -> None:
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        for goes in range(8, 16):
            names = {2: "03_9", 3: "06_8", 4: "10_7", 5: "12_0"} if goes < 12 else {2: "03_9", 3: "06_5", 4: "10_7", 6: "13_3"}
            for number, band in names.items():
                # Both average the detectors' constants, which are rounded here.
                compare(class_file(work, goes, number), "goes-imager_nc", band, 0.001)
        for name in ("FIDUCEO_FCDR_L15_MVIRI_MET7-57.0_201701201000_201701201030_EASY_v2.6_fv3.1.nc",
                     "MVIRI_FCDR-FULL_L15_MET5-E6300_200607060600_200607060630_0200.nc"):
            path = mviri_file(work / name)
            # Satpy calibrates in float32.
            for band, tolerance, plain in (("IR", 0.001, lambda scene: 1), ("WV", 0.001, lambda scene: 1), ("VIS", 1e-5, sun_cosine)):
                compare(path, "mviri_l1b_fiduceo_nc", band, tolerance, plain)
        path = insat_file(work / "3DIMG_25OCT2022_0400_L1B_STD_V01R00.h5")
        for band in ("MIR", "WV", "TIR1", "TIR2"):
            compare(path, "insat3d_img_l1b_h5", band, 1e-4)
        compare(path, "insat3d_img_l1b_h5", "SWIR", 1e-6, calibration="radiance")
        # pyorbital's distance of the Sun is a rough one.
        compare(path, "insat3d_img_l1b_h5", "VIS", 1e-3, lambda scene: sun_earth_distance_correction(scene.start_time) ** 2 / 100)


if __name__ == "__main__":
    main()

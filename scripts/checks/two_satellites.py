"""Two synthetic satellites must agree on mountains and clouds once parallax is corrected.

With a path, it also draws there the picture of docs/reference/parallax.md.
"""
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
import pyproj
import rays
from osgeo import gdal
from product import fixedgrid

LABEL = "Synthetic data; not an observation."
SATELLITES = (rays.Satellite("Synthetic-East", -75, "x", 42164160),
              rays.Satellite("Synthetic-West", -137, "y", 42164000))
STEP_RAD = 56e-6
WEST, SOUTH, EAST, NORTH = -107.6, 38.4, -104.4, 41.6
CELL_DEG = 0.02
LON, LAT = np.meshgrid(np.arange(WEST + CELL_DEG / 2, EAST, CELL_DEG),
                       np.arange(NORTH - CELL_DEG / 2, SOUTH, -CELL_DEG))
LEAST_GAIN = 0.7
# Agreement must not be bought with gaps. The clouds cover a tenth of the box, and can hide no more.
LEAST_SHARED = 0.85


def write_scene(path: Path, satellite: rays.Satellite) -> None:
    height_m = satellite.orbit_m - rays.A_M
    projection = pyproj.Proj(proj="geos", lon_0=satellite.lon_deg, h=height_m, sweep=satellite.sweep, ellps="GRS80")
    x, y = ((np.arange(np.floor(axis.min()) - 8, axis.max() + 8) + 0.5) * STEP_RAD
            for axis in np.array(projection(LON, LAT)) / height_m / STEP_RAD)
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts({"platform": satellite.name, "time_coverage_start": "2024-01-15T18:00:00Z", "comment": LABEL})
        for name, axis in (("y", y), ("x", x)):
            file.createDimension(name, len(axis))
            file.createVariable(name, "f8", (name,)).units = "rad"
            file[name][:] = axis
        file.createVariable("crs", "i4").setncatts({
            "grid_mapping_name": "geostationary", "sweep_angle_axis": satellite.sweep,
            "longitude_of_projection_origin": satellite.lon_deg, "perspective_point_height": height_m,
            "semi_major_axis": rays.A_M, "semi_minor_axis": rays.B_M})
        for name, image in satellite.render(*np.meshgrid(x, y)).items():
            variable = file.createVariable(name, "f4", ("y", "x"), fill_value=np.nan)
            variable.setncatts({"grid_mapping": "crs", "units": "m" if name == "CTH" else "K"})
            variable[:] = image


def write_models(work: Path) -> tuple[Path, Path]:
    """The same heights by GDAL: in a global GeoTIFF that is empty elsewhere, and in netCDF from 0 to 360."""
    side, cell = len(rays.HEIGHTS_M), 1 / rays.CELLS_PER_DEG
    tiff, netcdf = work / "globe.tif", work / "region.nc"
    globe = gdal.GetDriverByName("GTiff").Create(
        str(tiff), 360 * rays.CELLS_PER_DEG, 180 * rays.CELLS_PER_DEG, 1, gdal.GDT_Int16,
        ["TILED=YES", "SPARSE_OK=YES", "COMPRESS=DEFLATE", "PREDICTOR=2"])
    globe.SetGeoTransform((-180, cell, 0, 90, 0, -cell))
    globe.SetProjection(pyproj.CRS(4326).to_wkt())
    left, top = (rays.WEST + 180) * rays.CELLS_PER_DEG, (90 - rays.SOUTH) * rays.CELLS_PER_DEG - side
    globe.GetRasterBand(1).WriteArray(rays.HEIGHTS_M[::-1], left, top)
    west = rays.WEST + 360
    gdal.Translate(str(netcdf), globe, format="netCDF", srcWin=[left, top, side, side], outputType=gdal.GDT_Float32,
                   outputBounds=[west, rays.SOUTH + rays.SIDE_DEG, west + rays.SIDE_DEG, rays.SOUTH])
    return tiff, netcdf


def views(work: Path, name: str, *options: object) -> dict[str, np.ndarray]:
    """For each band, the box as each satellite has it."""
    fixedgrid("harmonise", work / "scenes", "--to", f"latlon-{CELL_DEG}", "--resampling", "bilinear", "--strict",
              f"--bbox={WEST},{SOUTH},{EAST},{NORTH}", "--out", work / name, *options)
    fixedgrid("export", work / name, "--out", work / f"{name}-images")
    found = {band: np.full((len(SATELLITES), *LON.shape), np.nan) for band in ("clear", "cloudy")}
    for path in (work / f"{name}-images").glob("*.nc"):
        with netCDF4.Dataset(path) as file:
            index = next(i for i, each in enumerate(SATELLITES) if each.name in path.name)
            rows = np.rint((NORTH - file["lat"][:]) / CELL_DEG - 0.5).astype(int)
            cols = np.rint((file["lon"][:] - WEST) / CELL_DEG - 0.5).astype(int)
            in_rows, in_cols = (rows >= 0) & (rows < LON.shape[0]), (cols >= 0) & (cols < LON.shape[1])
            for band in found.keys() & file.variables.keys():
                image = file[band][:].filled(np.nan)
                found[band][index][np.ix_(rows[in_rows], cols[in_cols])] = image[np.ix_(in_rows, in_cols)]
    return found


def rms(difference: np.ndarray) -> float:
    return float(np.sqrt(np.nanmean(difference**2)))


def holds(what: str, before: np.ndarray, after: np.ndarray, truth: np.ndarray) -> bool:
    """Both are judged on the cells that both satellites still have afterwards."""
    shared = np.isfinite(after).all(axis=0)
    apart = [rms((each[0] - each[1])[shared]) for each in (before, after)]
    wrong = [rms((each - truth)[:, shared]) for each in (before, after)]
    print(f"{what}: the satellites differ by {apart[0]:.2f} K, then {apart[1]:.2f} K"
          f" ({1 - apart[1] / apart[0]:.0%} less); from the truth by {wrong[0]:.2f} K, then {wrong[1]:.2f} K;"
          f" {shared.mean():.1%} of the cells remain in both")
    return shared.mean() >= LEAST_SHARED and all(then <= (1 - LEAST_GAIN) * first for first, then in (apart, wrong))


def draw(path: str, before: np.ndarray, after: np.ndarray) -> None:
    from matplotlib.figure import Figure
    from PIL import Image

    figure = Figure(figsize=(8.4, 5), layout="constrained")
    panels = figure.subplots(2, 3)
    for row, title, (east, west) in zip(panels, ("As delivered", "Corrected"), (before, after)):
        for panel, image in zip(row, (west, east)):
            temperature = panel.imshow(image, cmap="Greys", vmin=215, vmax=305, interpolation="nearest")
        difference = row[2].imshow(east - west, cmap="RdBu_r", vmin=-15, vmax=15, interpolation="nearest")
        row[0].set_ylabel(title)
    for panel, title in zip(panels[0], ("From 137°W", "From 75°W", "Their difference")):
        panel.set_title(title, fontsize=10)
    for panel in panels.flat:
        panel.set(xticks=[], yticks=[], facecolor="goldenrod")
    figure.colorbar(temperature, ax=panels[:, :2], shrink=0.6, label="K")
    figure.colorbar(difference, ax=panels[:, 2], shrink=0.6, label="K", extend="both")
    figure.suptitle("Synthetic mountains and clouds at 106°W, 40°N; yellow is missing", fontsize=10)
    figure.savefig(path, dpi=100)
    Image.open(path).convert("RGB").quantize(128).save(path, optimize=True)


def main() -> None:
    gdal.UseExceptions()
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "scenes").mkdir()
        for satellite in SATELLITES:
            write_scene(work / f"scenes/{satellite.name}.nc", satellite)
        tiff, netcdf = write_models(work)
        plain = views(work, "plain")
        ground = views(work, "ground", "--terrain", tiff)
        both = views(work, "both", "--terrain", netcdf, "--cloud-height", "CTH")
    results = [holds("Mountains", plain["clear"], ground["clear"], rays.kelvin(LON, LAT, rays.ground_m(LON, LAT))),
               holds("Mountains and clouds", plain["cloudy"], both["cloudy"], rays.from_above(LON, LAT))]
    if len(sys.argv) > 1:
        draw(sys.argv[1], plain["cloudy"], both["cloudy"])
    if not all(results):
        sys.exit(f"The differences must fall by {LEAST_GAIN:.0%}, with {LEAST_SHARED:.0%} of the cells left")


if __name__ == "__main__":
    main()

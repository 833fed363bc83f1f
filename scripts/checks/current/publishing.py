"""Exports must be fit for a data centre, as xarray, GDAL and pystac see them. The first hour must work as it is printed."""
import hashlib
import json
import pathlib
import re
import shlex
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pystac
import rasterio
import xarray
from matplotlib import pyplot
from osgeo import gdal
from product import CHECKOUT, fixedgrid

USERS = {"license": "CC-BY-4.0", "creator_name": "Météo & <Co>", "id": "doi:10.0000/example"}
ACDD = ("title", "summary", "keywords", "date_created", "time_coverage_start", "time_coverage_end", "geospatial_lat_min",
        "geospatial_lon_max", "history", "fixedgrid_version")


def require(holds: object, fault: object) -> None:
    if not holds:
        sys.exit(f"Failed: {fault}")


def export(dataset: Path, form: str, out: Path, *options: object) -> tuple[dict[str, object], dict[str, dict[str, object]]]:
    """Opens the export by the line that the command prints, and gives its global attributes and those of each variable."""
    printed = fixedgrid("export", dataset, "--format", form, "--out", out, *options)
    line = next(line for line in printed.splitlines() if line.startswith("Open "))
    opened = eval(line.split("Python: ")[1], {"xarray": xarray, "rasterio": rasterio, "pathlib": pathlib})
    if form == "cog":
        return opened.tags(), {opened.descriptions[0]: opened.tags(1)}
    if form == "zarr":
        opened.to_netcdf(out.with_suffix(".nc"))
        require(xarray.open_dataset(out.with_suffix(".nc")).equals(opened), "the cube changed on its way to netCDF")
    return opened.attrs, {name: variable.attrs for name, variable in opened.items()}


def check_catalogue(out: Path) -> None:
    collection = pystac.Collection.from_file(out / "collection.json")
    items = list(collection.get_items())
    require(items and collection.license == USERS["license"] and collection.extent.temporal.intervals[0][0].year == 2023, collection.to_dict())
    files = [asset for item in items for asset in item.assets.values() if "zarr" not in asset.media_type]
    for asset in files:
        content = Path(asset.get_absolute_href()).read_bytes()
        require(asset.extra_fields == {"file:size": len(content), "file:checksum": "1220" + hashlib.sha256(content).hexdigest()}, asset)
        if asset.href.endswith(".sha256"):
            subprocess.run(["sha256sum", "--quiet", "--check", asset.get_absolute_href()], cwd=out, check=True)
    require(len(files) >= max(len(items), len([*out.glob("*.nc"), *out.glob("*.tif")])), f"{out} has files without a checksum")


def check_attributes(work: Path, scans: Path) -> None:
    about = work / "about.json"
    about.write_text(json.dumps(USERS))
    fixedgrid("reconcile", scans, "--out", work / "merged")
    fixedgrid("aggregate", work / "merged/mosaic", "--product", "monthly", "--out", work / "means")
    for form in ("netcdf3", "netcdf4", "zarr", "cog"):
        out = work / f"mask-{form}"
        found, variables = export(scans, form, out, "--bands", "BCM", "--until", "2023-07-02", "--attributes", about, "--stac")
        require(all(name in found for name in ACDD) and USERS.items() <= found.items() and "CF-1.11" in found["Conventions"], found)
        require(variables["BCM"]["flag_meanings"].split()[1].startswith("cloudy") and len(variables["BCM"]["flag_values"]) > 1, variables)
        check_catalogue(out)
        # Without the option, the catalogue must not go stale.
        export(scans, form, out, "--bands", "BCM", "--until", "2023-07-03")
        check_catalogue(out)
    found, variables = export(work / "means", "zarr", work / "means.zarr")
    require([line.split()[1] for line in found["fixedgrid_commands"].splitlines()] == ["harmonise", "reconcile", "aggregate"], found)
    require("cloudy" in variables["BCM_class_1"]["long_name"], variables)
    require([variables[name]["units_metadata"] for name in ("temp_10_40um", "temp_10_40um_stddev")]
            == ["temperature: on_scale", "temperature: difference"], variables)
    print("ok: every format has its attributes, the meanings of its classes and a catalogue")


def check_chunks(work: Path, scans: Path) -> None:
    export(scans, "zarr", work / "usual.zarr")
    for selection in (["--from", "2023-07-20"], []):
        export(scans, "zarr", work / "deep.zarr", "--chunks", "time=24,lat=8,lon=16", *selection)
    deep = xarray.open_zarr(work / "deep.zarr")
    require(deep.C13.encoding["chunks"] == (24, 8, 16) and deep.equals(xarray.open_zarr(work / "usual.zarr")), "the chunks changed the cube")
    print("ok: a cube of long chunks equals the usual one")


def check_overviews(work: Path, scene: Path) -> None:
    fixedgrid("harmonise", scene, "--to", "latlon-0.05", "--bbox=-170,-30.05,-99.95,35.1", "--out", work / "wide")
    export(work / "wide", "cog", work / "wide-cog")
    path = next((work / "wide-cog").glob("*.tif"))
    ours = gdal.Open(path)
    overview = ours.GetRasterBand(1).GetOverview(0)
    require(ours.RasterXSize % overview.XSize and ours.RasterYSize % overview.YSize, "the sizes divide evenly")
    theirs = gdal.Translate("", path, format="MEM", width=overview.XSize, height=overview.YSize, resampleAlg="average", overviewLevel="NONE")
    # Each rounds to the stored numbers.
    require(np.abs(overview.ReadAsArray().astype(int) - theirs.ReadAsArray()).max() <= 1, "the overview is not GDAL's")
    require(b"\x02\x04\xb1\x87" in path.read_bytes()[:65536], "GeoTIFF's key 1026 is missing")
    print("ok: an overview of uneven size equals GDAL's")


def check_readme(work: Path) -> None:
    """Its lines run as one sequence, on the hour of scenes that a newcomer has."""
    section = (CHECKOUT / "README.md").read_text().split("## From scenes to a monthly mean")[1].split("\n## ")[0]
    shell, python = re.findall(r"(?s)```\w+\n(.*?)```", section.replace("fixedgrid-demo", f"{work}/demo").replace("out/", f"{work}/out/"))
    for line in shell.splitlines():
        fixedgrid(*shlex.split(line)[1:])
    exec(python)
    require(pyplot.gca().collections[0].get_array().count() > 100_000, "the README's map is empty")
    print("ok: the README's lines give a map")


def main() -> None:
    warnings.simplefilter("ignore")
    gdal.UseExceptions()
    pyplot.switch_backend("agg")
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        fixedgrid("demo", "--out", work / "demo")
        fixedgrid("harmonise", work / "demo/years", "--to", "latlon-0.25", "--from", "2023-07", "--until", "2023-08", "--out", work / "scans")
        check_readme(work)
        check_attributes(work, work / "scans")
        check_chunks(work, work / "scans")
        check_overviews(work, min((work / "demo/scenes").rglob("OR_ABI*.nc")))
        found, _ = export(work / "demo/latlon", "zarr", work / "several.zarr")
        require(found["platform"] == "FY-4A", "the printed line does not open a group")


if __name__ == "__main__":
    main()

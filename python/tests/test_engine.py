"""The engine's values and coordinates equal the Zarr export's, which shares no code with it."""
import json
import pickle
import shutil

import fixedgrid
import fsspec
import numpy as np
import pytest
import xarray as xr
from conftest import STORED, write_scenes

GRID = "latlon-0.05,tile=16"
SCANS = {
    "plain": {}, "compact": {"encoding": "compact", "partition_by": "tile"}, "pixels": {"layout": "pixels"},
    "floats": {"precision": "float32", "resampling": "bilinear"}, "goes": {"to": "goes"}, "cgms": {"to": "cgms"},
    "custom": {"to": "fixed,definition=cgms,lon=-100,size=3000,step_urad=110,line_step_urad=120,centre_col=1400.25,tile=32"},
}
PRODUCTS = {"daily": {}, "monthly": {"percentiles": [10, 50]}, "seasonal": {}, "annual": {}, "diurnal": {}, "climatology": {}, "anomaly": {}}


@pytest.fixture(scope="module")
def scenes(tmp_path_factory):
    return write_scenes(tmp_path_factory.mktemp("scenes"))


@pytest.fixture(scope="module")
def scans(scenes, tmp_path_factory):
    out = tmp_path_factory.mktemp("scans") / "a b"
    fixedgrid.harmonise(scenes, to=GRID, out=out)
    return out


def east(path, **more):
    return xr.open_dataset(path, engine="fixedgrid", platform="GOES-16", **more)


def assert_equals_its_export(dataset, store):
    fixedgrid.export(dataset, format="zarr", out=store)
    groups = json.loads((store / "_cube.json").read_text())["groups"]
    for group in groups:
        theirs = xr.open_zarr(store, group=group["path"] or None).load()
        ours = xr.open_dataset(dataset, engine="fixedgrid", **group["series"]).load()
        assert set(ours.variables) == set(theirs.variables)
        for name, variable in theirs.variables.items():
            assert ours[name].dims == variable.dims
            np.testing.assert_array_equal(ours[name].values, variable.values, name)
            assert ours[name].attrs.get("units") == variable.attrs.get("units") or name.endswith("platform_id")
        assert ours.crs.attrs.items() <= theirs.crs.attrs.items()
        assert any(ours[name].count() for name in ours.data_vars)
    assert groups


@pytest.mark.parametrize("kind", SCANS)
def test_scans(kind, scenes, tmp_path):
    fixedgrid.harmonise(scenes, **({"to": GRID} | SCANS[kind]), out=tmp_path / "scans")
    assert_equals_its_export(tmp_path / "scans", tmp_path / "cube")


@pytest.mark.parametrize("product", PRODUCTS)
def test_aggregates(product, scans, tmp_path):
    fixedgrid.aggregate(scans, product=product, mean="plain", **PRODUCTS[product], out=tmp_path / "means")
    assert_equals_its_export(tmp_path / "means", tmp_path / "cube")


def test_a_mosaic(scans, tmp_path):
    fixedgrid.reconcile(scans, no_screening=True, out=tmp_path / "merged")
    assert_equals_its_export(tmp_path / "merged/mosaic", tmp_path / "cube")


@pytest.mark.parametrize("stored", sorted(file.parent for file in STORED.glob("dataset/version-*/**/_dataset.json")),
                         ids=lambda path: str(path.relative_to(STORED)))
def test_every_format_version(stored, tmp_path):
    assert_equals_its_export(stored, tmp_path / "cube")


def test_a_platform_that_was_stored_under_another_name(tmp_path):
    scans = shutil.copytree(STORED / "dataset/renamed-platform/scans", tmp_path / "scans")
    for spelling in ("Meteosat-12", "met 12"):
        cube = xr.open_dataset(scans, engine="fixedgrid", platform=spelling)
        np.testing.assert_allclose(cube.ir.max(["lat", "lon"]), [280, 290], atol=0.01)  # Packing rounds by less than this.
        fixedgrid.compact(scans, encoding="compact")


def test_selections_dask_and_pickling(scans):
    whole = east(scans).C15.load()
    for where in ({"time": 2}, {"time": 0}, {"lat": 20, "lon": 21}, {"lat": slice(None, None, -3), "lon": [30, 2, 30]},
                  {"time": [3, 0], "lat": slice(5, 5)}, {"time": 1, "lat": 20, "lon": 21}):
        xr.testing.assert_equal(east(scans).C15.isel(where), whole.isel(where))
    chunked = pickle.loads(pickle.dumps(east(scans, chunks={})))
    xr.testing.assert_equal(chunked.C15.compute(), whole)


def test_any_fsspec_path(scans):
    fsspec.filesystem("memory").put(str(scans), "/bucket/scans", recursive=True)
    xr.testing.assert_equal(east("memory://bucket/scans"), east(scans))


def test_reads_only_what_a_selection_touches_and_names_a_loss(scans, tmp_path):
    copy = shutil.copytree(scans, tmp_path / "copy")
    lost = sorted(copy.glob("month=2020-02/*/*.parquet"))[1]
    lost.write_bytes(b"")

    xr.testing.assert_equal(east(copy).sel(time="2020-01"), east(scans).sel(time="2020-01"))
    xr.testing.assert_equal(east(copy).isel(lat=-1), east(scans).isel(lat=-1))
    with pytest.raises(fixedgrid.Error, match=f"{lost.name}: it has 0 bytes"):
        east(copy).load()
    shutil.rmtree(copy / "month=2020-02")
    with pytest.warns(match="not mounted: 2020-02"):
        assert east(copy).sizes["time"] == 2


def test_refusals(scans, tmp_path):
    with pytest.raises(fixedgrid.Error, match="platform='GOES-16'; platform='GOES-18'"):
        xr.open_dataset(scans, engine="fixedgrid")
    with pytest.raises(fixedgrid.Error, match="not a dataset"):
        east(tmp_path)
    with pytest.raises(fixedgrid.Error, match="middle of a commit"):
        east(STORED / "commit/unfinished-1.0.0")
    copy = shutil.copytree(scans, tmp_path / "copy")
    (copy / f"_commits/{9:010}-{0:024}-{1:010}.json").write_text("{}")
    with pytest.raises(fixedgrid.Error, match="middle of a commit"):
        east(copy)
    (copy / "_dataset.json").write_text('{"format_version": 5}')
    with pytest.raises(fixedgrid.Error, match="newer fixedgrid"):
        east(copy)

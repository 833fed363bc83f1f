"""Every command in a session with Kryo, which was started without the jar. It needs a process of its own."""
import _thread
import threading
from datetime import datetime, timedelta

import fixedgrid
import pandas as pd
import pytest
from pyspark.sql import SparkSession


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    with SparkSession.builder.config(map={
        "spark.master": "local[2]", "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
        "spark.driver.host": "127.0.0.1", "spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false",
        "spark.driver.memory": "2g", "spark.sql.shuffle.partitions": "3", "spark.sql.session.timeZone": "Asia/Tokyo",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse"))}).getOrCreate() as session:
        session.range(3).cache().createTempView("mine")
        session.table("mine").count()
        session.sparkContext.setJobGroup("my group", "my work")
        yield session


def state(spark):
    context = spark.sparkContext
    return (spark.sql("SET").collect(), spark.conf.get("spark.sql.parquet.compression.codec"), context.getConf().getAll(),
            spark.catalog.listTables(), context.getLocalProperty("spark.jobGroup.id"), set(context._jsc.getPersistentRDDs().keys()),
            spark.catalog.isCached("mine"), SparkSession.getActiveSession()._jsparkSession.equals(spark._jsparkSession))


@pytest.fixture(scope="module")
def demo(spark, tmp_path_factory):
    """The demo runs harmonise, reconcile, verify, angles, quicklook, aggregate and export."""
    before = state(spark)
    folder = tmp_path_factory.mktemp("demo")
    fixedgrid.demo(out=folder)
    assert state(spark) == before
    return folder


def test_the_other_commands_leave_the_session_as_it_was(spark, demo, tmp_path, monkeypatch):
    before = state(spark)
    monkeypatch.chdir(tmp_path)
    years = sorted(demo.glob("years/*.nc"))[:1]

    first = fixedgrid.harmonise(years, to="latlon-1", out="scans", from_=datetime(2021, 1, 30), until="2021-02-01")
    fixedgrid.harmonise(years, to="latlon-1", out="scans", until=pd.Timestamp("2021-02-03", tz="UTC"), replace=True, screen=False)
    assert first["scenes_written"] == 24 and "Wrote 24 scenes" in repr(first)
    assert "Merged" in fixedgrid.compact("scans").text
    assert fixedgrid.aggregate("scans", product="daily", step=timedelta(hours=6), define={"x": "greatest(C13, C15)"}, out="days")["made"] == 33
    for source in ("scans", years):
        points = pd.DataFrame({"id": ["Orlando"], "lon": [-81.4], "lat": [28.5]})
        frame = fixedgrid.extract(source, points=points, bands=["C13", "C15"], until="2021-01-02")
        assert len(frame) == 8 and frame.value.between(200, 320).all()
    assert len(fixedgrid.extract("scans", regions=demo / "regions.geojson", bands="C13", out="regions.csv").time.dt.date.unique()) == 33
    fixedgrid.remove("scans", bands="C15", from_="2021-02-02")
    assert fixedgrid.check("scans", deep=True, out="check")["fault_count"] == 0
    fixedgrid.export("scans", format="netcdf4", from_="2021-02-02", out="files")
    fixedgrid.expire("scans", until="2021-02")
    assert fixedgrid.inspect("scans")["series"][0]["platform"] == "GOES-16"
    assert "fy4a-2km" in fixedgrid.grids().text
    assert fixedgrid.sql("SELECT fg_tile('latlon-1', id, 0).tile_x AS x FROM mine", format="csv").text == "x\n30\n30\n30\n"
    assert state(spark) == before


def test_the_data_source_and_the_functions(spark, demo):
    fixedgrid.register(spark)
    tiles = spark.read.format("fixedgrid").options(to="latlon-0.1", bbox="130,-13,132,-12").load(str(demo / "scenes"))
    darwin = "fg_value_at(raster, 130.84, -12.46) AS kelvin"

    found, stored = (sorted(each.selectExpr(darwin).dropna().collect()) for each in (tiles, spark.read.parquet(str(demo / "latlon"))))
    assert found == stored and len(found) == 6


def test_an_error_carries_the_cause(spark, tmp_path):
    with pytest.raises(fixedgrid.Error, match="Did you mean 'latlon") as error:
        fixedgrid.harmonise("--strict", to="latlon", out=tmp_path)
    assert error.value.code == 2
    with pytest.raises(fixedgrid.Error, match="Cannot read --strict: no such file"):
        fixedgrid.harmonise("--strict", to="goes", out=tmp_path / "out")


def test_an_interrupt_stops_the_run_and_frees_its_folder(spark, demo, tmp_path):
    def interrupt():
        while not list(tmp_path.glob("_commits/*")):
            threading.Event().wait(0.05)
        _thread.interrupt_main()

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        fixedgrid.harmonise(demo / "years", to="latlon-0.25", out=tmp_path)

    assert fixedgrid.harmonise(demo / "years", to="latlon-0.25", out=tmp_path, from_="2023-12-31")["scenes_written"] == 12

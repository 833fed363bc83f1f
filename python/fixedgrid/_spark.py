"""Finds or starts a Spark that has the jar."""
import os
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fixedgrid._outcome import Error

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

NO_SPARK = "Running a command needs Spark and Java 17 or newer. Install Spark with: pip install 'fixedgrid[spark]'"
QUIET_LOG = f"-Dlog4j2.configurationFile={Path(__file__).with_name('log4j2.properties').as_uri()}"


def jar_path() -> str:
    """The jar that has the commands, the data source and the SQL functions, for ``spark.jars``."""
    return str(Path(__file__).with_name("fixedgrid.jar"))


def register(spark: "SparkSession") -> None:
    """Adds the ``fg_`` functions and the ``fixedgrid`` data source to a running session."""
    java_package(spark).sql.FixedGridFunctions.register(spark._jsparkSession)


def local_settings() -> dict[str, str]:
    """Spark on all cores and a quarter of the memory, where no other machine can reach it."""
    memory_bytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return {
        # The second number lets a task that met a passing I/O error try again.
        "spark.master": "local[*,3]",
        "spark.driver.memory": f"{max(1024, memory_bytes // 4 >> 20)}m",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraJavaOptions": f"-XX:+UseParallelGC {QUIET_LOG}",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.session.timeZone": "UTC",
    }


def session() -> "SparkSession":
    """The user's if there is one, and otherwise a local one, which stays for later calls."""
    try:
        from pyspark import SparkContext
        from pyspark.sql import SparkSession
    except ImportError as cause:
        raise Error(NO_SPARK) from cause
    builder = SparkSession.builder
    # Under spark-submit the settings are the user's, though no session exists yet.
    if SparkContext._active_spark_context is None and "PYSPARK_GATEWAY_PORT" not in os.environ:
        builder = builder.appName("fixedgrid").config(map={**local_settings()})
    try:
        return SparkSession.getActiveSession() or builder.getOrCreate()
    except RuntimeError as cause:
        raise Error(f"Spark did not start ({cause}). It needs Java 17 or newer, on PATH or in JAVA_HOME") from cause


def java_package(spark: "SparkSession") -> Any:
    """``org.fixedgrid`` in the session's JVM."""
    if not hasattr(spark, "_jsparkSession"):
        raise Error("fixedgrid runs in the driver's JVM, which a session of Spark Connect does not reach")
    return _loaded(spark.sparkContext)


@cache
def _loaded(context: Any) -> Any:
    jvm = context._jvm
    loader = jvm.Thread.currentThread().getContextClassLoader()
    if loader.getResource("org/fixedgrid/cli/Main.class") is None:
        # This is what spark.jars would have done at the start.
        loader.addURL(jvm.java.net.URL(Path(jar_path()).as_uri()))
    if not context._jsc.isLocal() and "fixedgrid" not in context._jsc.sc().listJars().mkString():
        context._jsc.addJar(jar_path())
    theirs = jvm.org.fixedgrid.cli.BackgroundRun.version() if loader.getResource(
        "org/fixedgrid/cli/BackgroundRun.class") else "an earlier release"
    if theirs != version("fixedgrid"):
        raise Error(f"This Spark has the jar of fixedgrid {theirs}, and the package is {version('fixedgrid')}."
                    " Give spark.jars the path from fixedgrid.jar_path()")
    return jvm.org.fixedgrid

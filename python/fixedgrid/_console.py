"""The console command, which hands its words to spark-submit."""
import argparse
import os
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

from fixedgrid._spark import NO_SPARK, QUIET_LOG, jar_path, local_settings


def spark_submit() -> str | None:
    """The one in SPARK_HOME, or else pyspark's, or else the one on PATH."""
    pyspark = find_spec("pyspark")
    home = os.environ.get("SPARK_HOME") or (pyspark and pyspark.origin and str(Path(pyspark.origin).parent))
    return shutil.which("spark-submit", path=str(Path(home, "bin")) if home else None)


def main() -> None:
    parser = argparse.ArgumentParser(prog="fixedgrid", add_help=False, allow_abbrev=False)
    for option in ("--master", "--conf", "--driver-memory", "--properties-file"):
        parser.add_argument(option, action="append", default=[])
    given, words = parser.parse_known_args()
    submit = spark_submit()
    if submit is None:
        sys.exit(f"fixedgrid: {NO_SPARK}")
    masters = given.master + [each.split("=", 1)[1] for each in given.conf if each.startswith("spark.master=")]
    environment = os.environ | {"SPARK_HOME": str(Path(submit).resolve().parents[1]), "PYSPARK_PYTHON": sys.executable,
                                "SPARK_SUBMIT_OPTS": f"{QUIET_LOG} {os.environ.get('SPARK_SUBMIT_OPTS', '')}"}
    # Java 17 decodes arguments and file names by the locale, and loses what that cannot hold.
    if sys.flags.utf8_mode or sys.getfilesystemencoding() != "utf-8":
        environment["LC_ALL"] = "C.UTF-8"
    has_own_settings = given.properties_file or Path(
        os.environ.get("SPARK_CONF_DIR", environment["SPARK_HOME"] + "/conf"), "spark-defaults.conf").exists()
    is_local = all(each.startswith("local") for each in masters) and (masters or not has_own_settings)
    settings = [f"--conf={key}={value}" for key, value in local_settings().items()] if is_local else []
    settings += [f"--{name.replace('_', '-')}={value}" for name, values in vars(given).items() for value in values]
    os.execve(submit, [submit, *settings, jar_path(), *words], environment)

"""The quick commands must answer for a few local files without Spark, and heed Hadoop's settings."""
import subprocess
import sys
import tempfile
from pathlib import Path

from product import CHECKOUT, SHARED, launched

# No Spark can start with this.
NO_SPARK = ("--conf", "spark.extraListeners=no.such.Listener")


def require(right: bool, what: str, printed: str) -> None:
    if not right:
        sys.exit(f"WRONG {what}:\n{printed}")
    print("ok   ", what, flush=True)


def main() -> None:
    # The build passes over a failed rehearsal, since that costs only speed.
    subprocess.run([CHECKOUT / "scripts/archive-classes"], check=True)
    require((CHECKOUT / "runtime/target/spark.jsa").is_file(), "the rehearsal leaves an archive of classes", "")
    if not SHARED.is_dir():
        print(f"Skipped: the real files are not in {SHARED}")
        return
    files = [SHARED / "real/ahi", *SHARED.glob("real/abi/*RadM1*C13*")]
    with tempfile.TemporaryDirectory() as folder:
        harmonise = ["harmonise", *files, "--to", "goes", "--out", Path(folder, "dataset")]
        printed = launched(*harmonise, *NO_SPARK, code=1)
        require("registering SparkListener" in printed, "the setting stops a job that needs Spark", printed)
        launched(*harmonise)
        printed = launched(*harmonise, "--dry-run", *NO_SPARK)
        require("2 files already done" in printed, "--dry-run reads the ledger", printed)
        printed = launched("inspect", *files, *NO_SPARK)
        require("Himawari-8" in printed and "GOES-16" in printed, "inspect reads both files", printed)
        printed = launched("quicklook", *files, "--out", Path(folder, "scene.png"), *NO_SPARK)
        require(printed.startswith("Drew Himawari-8"), "quicklook draws the earlier", printed)
        printed = launched("inspect", *files, "--conf", "spark.hadoop.fs.file.impl=no.such.Files", *NO_SPARK, code=1)
        require("no.such.Files" in printed, "a Hadoop setting counts", printed)


if __name__ == "__main__":
    main()

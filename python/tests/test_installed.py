"""What a new user does after pip install."""
import subprocess
import sys
from pathlib import Path

import fixedgrid
import matplotlib
import xarray as xr


def test_real_files_become_a_plotted_monthly_mean(real, tmp_path):
    matplotlib.use("agg")
    command = Path(sys.executable).with_name("fixedgrid")
    files = sorted(real.glob("abi/OR_ABI-L2-AODC-M3_G16_*"))

    done = subprocess.run([command, "harmonise", *files, "--bands", "AOD", "--to", "latlon-0.25", "--out", "风云 scans"],
                          cwd=tmp_path, capture_output=True, text=True, check=True)
    fixedgrid.aggregate(tmp_path / "风云 scans", product="monthly", mean="plain", out=tmp_path / "monthly")
    mean = xr.open_dataset(tmp_path / "monthly", engine="fixedgrid").AOD.sel(time="2018-11-01")
    mean.plot().figure.savefig(tmp_path / "mean.png")

    assert done.stdout.startswith("Wrote 2 scenes") and "INFO" not in done.stderr
    # Cells of a quarter degree only sample the file's pixels.
    source = xr.open_dataset(files[0]).AOD
    assert abs(float(mean.median()) - float(source.median())) < 0.02
    assert (tmp_path / "mean.png").stat().st_size > 10_000


def test_the_command_passes_on_its_exit_code():
    done = subprocess.run([Path(sys.executable).with_name("fixedgrid"), "harmonies", "--driver-memory", "1g"], capture_output=True, text=True)

    assert done.returncode == 2 and "harmonise" in done.stderr

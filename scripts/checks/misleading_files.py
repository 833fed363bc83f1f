"""Harmonises real files whose labels mislead, as xarray and Satpy leave them."""
import csv
import io
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

from product import SHARED, fixedgrid


def scenes(dataset: Path) -> list[tuple[str, str, str, int, float]]:
    """The platform, band, time, valid pixels and mean of each scene."""
    query = ("SELECT 'scene' AS mark, platform, band, date_format(time, 'yyyy-MM-dd HH:mm:ss'), sum(valid_count),"
             f" sum(mean_value * valid_count) / sum(valid_count) FROM parquet.`{dataset}` GROUP BY 2, 3, time ORDER BY time, 3")
    return [(row[1], row[2], row[3], int(row[4]), round(float(row[5]), 2))
            for row in csv.reader(io.StringIO(fixedgrid("sql", "--format", "csv", query))) if row[:1] == ["scene"]]


def harmonise(folder: Path, to: str, *options: str, code: int = 0) -> tuple[str, Path]:
    out = Path(tempfile.mkdtemp(dir=folder.parent)) / "out"
    return fixedgrid("harmonise", folder, "--to", to, "--out", out, *options, code=code), out


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        sys.exit(f"{what}: {found}, not {wanted}")
    print("ok:", what)


def check_cases(work: Path) -> None:
    """The right results are those that the maker of the files states, from Satpy and netCDF4."""
    subprocess.run([SHARED / "tools/make-misleading-files", work], check=True, stdout=subprocess.DEVNULL)
    printed, _ = harmonise(work / "arithmetic_keeps_units", "goes", code=1)
    expect("recomputed variables are refused", printed.count("computed anew under its old name"), 3)
    _, out = harmonise(work / "metres_called_radians", "goes")
    expect("metres called radians", [scene[3:] for scene in scenes(out)], [(250_000, 286.32)])
    _, out = harmonise(work / "unpacked_sentinels_become_values", "goes", "--bands", "AOD,LST")
    expect("unpacked sentinels", [scene[3] for scene in scenes(out)], [1_167_063, 57_318])
    _, out = harmonise(work / "daily_means_a_day_early", "goes")
    expect("a period's label stays", [(scene[2], scene[4]) for scene in scenes(out)],
           [("2023-01-31 00:00:00", 270), ("2023-02-01 00:00:00", 280)])
    _, out = harmonise(work / "satpy_modified_band_wins", "latlon-0.05", "--bands", "IR_039")
    expect("the measured band stays", [scene[3:] for scene in scenes(out)], [(11_855, 313.4)])
    _, out = harmonise(work / "fci_level2_time", "cgms")
    expect("the time of sensing", [scene[2] for scene in scenes(out)], ["2023-12-01 23:50:00"] * 2)
    _, out = harmonise(work / "fci_two_platform_names", "latlon-0.02", "--allow-incomplete", "--bands", "ir_105",
                       "--cloud-height", "cloud_top_height")
    expect("one platform", [scene[:2] + scene[3:] for scene in scenes(out)], [("Meteosat-12", "ir_105", 1694, 269.95)])
    printed, _ = harmonise(work / "seviri_scan_marked_bad", "latlon-0.05", "--strict", code=3)
    refused, _ = harmonise(work / "seviri_scan_marked_bad", "latlon-0.05", "--quality", "good", code=1)
    expect("QQOV is heeded", ["QQOV" in printed, "QQOV" in refused], [True, True])


def check_satpy_copies(work: Path) -> None:
    import satpy
    subprocess.run([SHARED / "tools/make-seviri-native", work / "seviri", "--rectangle", "1700", "1899", "1501", "1700"],
                   check=True, stdout=subprocess.DEVNULL)
    for reader, original, band in (("ahi_hsd", next(SHARED.glob("real/ahi/*R302*")), "B13"),
                                   ("abi_l1b", next(SHARED.glob("real/abi/*RadM1-M6C13*")), "C13"),
                                   ("seviri_l1b_native", next(work.glob("seviri/*.nat")), "IR_108")):
        folder = work / reader
        folder.mkdir()
        scene = satpy.Scene([str(original)], reader=reader)
        scene.load([band])
        scene.save_datasets(writer="cf", filename=str(folder / "copy.nc"), include_lonlats=False)
        (folder / original.name).write_bytes(original.read_bytes())
        expect(f"Satpy's copy counts once, {reader}", len(scenes(harmonise(folder, "latlon-0.1")[1])), 1)


def main() -> None:
    if not SHARED.is_dir():
        print("Skipped: the real files are not beside the checkout.")
        return
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "seviri").mkdir()
        check_cases(Path(folder))
        check_satpy_copies(Path(folder))


if __name__ == "__main__":
    main()

"""Holds every product of aggregate against CDO or NumPy, on three synthetic years with gaps."""
import csv
import io
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr
from product import fixedgrid

# Two tiles of latlon-1, away from the equator so that areas differ.
NORTH, WEST, LINES, COLS = 48, 0, 6, 12
TIMES = np.arange("2019-01-01", "2022-01-01", np.timedelta64(3, "h"), dtype="datetime64[s]")
RASTERS = ("raster", "count", "stddev", "minimum", "maximum")
# Means are float32, whose last bit is 0.00003 K at 290 K; an anomaly is the difference of two.
TOLERANCE_K = 1e-4

RUNS = {
    "daily": "daily", "daily-plain": "daily --mean plain",
    "monthly": "monthly", "monthly-plain": "monthly --mean plain",
    "diurnal": "diurnal", "coarse": "monthly --to latlon-3 --min-area 0",
    "climatology": "climatology --base 2019-2021", "anomaly": "anomaly --base 2019-2020",
    "seasonal": "seasonal", "seasonal-plain": "seasonal --mean plain --percentiles 10,50,90",
    "annual": "annual", "annual-plain": "annual --mean plain --percentiles 10,50,90",
    "monthly-share": "monthly --mean plain --min-share 1 --percentiles 10,50,90",
    "local": "diurnal --local-time --step 10m", "trend": "trend",
    "cold": "monthly --mean plain --define cold=bt<280 --where lat<46",
}


def write_archive(folder: Path) -> None:
    """A stack for each year. Scans start early or late, and scans, noons, days and pixels are missing."""
    random = np.random.default_rng(7)
    month = TIMES.astype("datetime64[M]")
    hour = (TIMES - TIMES.astype("datetime64[D]")).astype(int) / 3600
    lost = random.random(len(TIMES)) < 0.05
    lost |= (month == np.datetime64("2019-07")) & (hour == 12)
    lost |= (month == np.datetime64("2020-05")) & (TIMES < np.datetime64("2020-05-16")) & (hour >= 12)
    lost |= month == np.datetime64("2021-10")
    lost &= TIMES.astype("datetime64[D]") != np.datetime64("2020-02-29")
    days = (TIMES - TIMES[0]).astype(int) / 86400
    signal = 285 + 8 * np.cos(2 * np.pi * (hour - 13) / 24) - 12 * np.cos(2 * np.pi * days / 365.25) + days / 500
    values = signal[:, None, None] + random.normal(0, 3, (len(TIMES), 12, 20))
    values[random.random(values.shape) < 0.03] = np.nan
    starts = TIMES + random.integers(-60, 60, len(TIMES)).astype("timedelta64[s]")
    for year in ("2019", "2020", "2021"):
        chosen = ~lost & (TIMES.astype("datetime64[Y]") == np.datetime64(year))
        with netCDF4.Dataset(folder / f"{year}.nc", "w") as file:
            file.setncatts({"platform": "Meteosat-11", "comment": "Synthetic data; not an observation."})
            axes = {"time": (starts[chosen].astype("f8"), "seconds since 1970-01-01"),
                    "y": (0.124 - 0.0016 * np.arange(12), "rad"), "x": (-0.003 + 0.0016 * np.arange(20), "rad")}
            for name, (numbers, units) in axes.items():
                file.createDimension(name, len(numbers))
                file.createVariable(name, "f8", (name,)).units = units
                file[name][:] = numbers
            file.createVariable("geos", "i4").setncatts({
                "grid_mapping_name": "geostationary", "perspective_point_height": 35785831.0,
                "semi_major_axis": 6378169.0, "semi_minor_axis": 6356583.8,
                "longitude_of_projection_origin": 0.0, "sweep_angle_axis": "y"})
            image = file.createVariable("bt", "u2", ("time", "y", "x"), fill_value=65535)
            image.setncatts({"units": "K", "grid_mapping": "geos", "scale_factor": 0.01, "add_offset": 0.0})
            image[:] = np.ma.masked_array(np.nan_to_num(values[chosen]), np.isnan(values[chosen]))


def rasters_of(run: str) -> tuple[str, ...]:
    if run == "scans":
        return RASTERS[:1]
    return RASTERS + (("stderr",) if run == "trend" else ("p10", "p50", "p90") if "percentiles" in RUNS[run] else ())


def read(datasets: dict[str, Path]) -> dict[str, xr.Dataset]:
    """Decodes the stored bytes as docs/reference/dataset.md says. """
    fields = ("first_line", "first_col", "height", "width", "dtype", "scale_factor", "add_offset")
    query = " UNION ALL ".join(
        f"SELECT '{name}' AS run, '{raster}', unix_seconds(time), {', '.join(f'{raster}.{field}' for field in fields)},"
        f" {raster}.data FROM parquet.`{folder}`"
        for name, folder in datasets.items() for raster in rasters_of(name))
    images: dict[str, dict[str, dict[int, np.ndarray]]] = {name: {} for name in datasets}
    for row in csv.reader(io.StringIO(fixedgrid("sql", "--format", "csv", query))):
        if row and row[0] in datasets:
            name, raster, seconds, line, col, height, width, dtype, scale, offset, data = row
            step = 3 if name == "coarse" else 1
            stored = np.frombuffer(bytes.fromhex(data), "<u2" if dtype == "uint16" else "<f4")
            values = np.where(stored == 65535, np.nan, stored * float(scale) + float(offset))
            image = images[name].setdefault(raster, {}).setdefault(
                int(seconds), np.full((LINES // step, COLS // step), np.nan))
            first = int(col) - (180 + WEST) // step
            assert int(line) == (90 - NORTH) // step and int(height) == len(image)
            image[:, first:first + int(width)] = values.reshape(len(image), -1)
    return {name: xr.Dataset({raster: cube(by_time) for raster, by_time in rasters.items()})
            for name, rasters in images.items()}


def cube(by_time: dict[int, np.ndarray]) -> xr.DataArray:
    times = sorted(by_time)
    values = np.array([by_time[time] for time in times], dtype="f4").astype("f8")
    step = LINES / values.shape[1]
    return xr.DataArray(values, dims=("time", "lat", "lon"), coords={
        "time": np.array(times, "datetime64[s]").astype("datetime64[ns]"),
        "lat": ("lat", NORTH - step * (np.arange(values.shape[1]) + 0.5), {"units": "degrees_north"}),
        "lon": ("lon", WEST + step * (np.arange(values.shape[2]) + 0.5), {"units": "degrees_east"})})


def cdo(operators: str, values: xr.DataArray, work: Path, period: str = "M") -> xr.DataArray:
    """IN stands for the values. Times are cut to the start of their period."""
    values.to_dataset(name="bt").to_netcdf(work / "in.nc", format="NETCDF3_64BIT", encoding={"bt": {"_FillValue": -999.0}})
    words = [str(work / "in.nc") if word == "IN" else word for word in operators.split()]
    subprocess.run(["cdo", "-s", "-w", "-L", "-O", *words, work / "out.nc"], check=True)
    result = xr.load_dataset(work / "out.nc").bt
    return result.assign_coords(time=result.time.values.astype(f"datetime64[{period}]").astype("datetime64[ns]"))


def starts(times: np.ndarray, period: str) -> np.ndarray:
    """Of the month (M), the season (S) or the year (Y)."""
    months = times.astype("datetime64[M]")
    return months - (months.astype(int) + 1) % 3 if period == "S" else times.astype(f"datetime64[{period}]")


def by(period: str, scans: xr.DataArray) -> xr.DataArray:
    return xr.DataArray(starts(scans.time.values, period).astype("datetime64[ns]"), dims="time", name="key")


def cycles(scans: xr.DataArray, period: str = "M") -> xr.DataArray:
    """Each period's mean at each time of day that has three days."""
    key = starts(scans.time.values, period) + (scans.time.values - scans.time.values.astype("datetime64[D]"))
    groups =  scans.groupby(xr.DataArray(key, dims="time", name="key"))
    return groups.mean().where(groups.count() >= 3).rename(key="time")


def same(what: str, ours: xr.DataArray, theirs: xr.DataArray, tolerance: float = TOLERANCE_K) -> None:
    """In value, and in what is missing; a time that one lacks counts as missing."""
    ours, theirs = xr.align(ours, theirs, join="outer")
    worst = float(abs(ours - theirs).max())
    unlike = int((ours.isnull() != theirs.isnull()).sum())
    if unlike or not worst <= tolerance:
        sys.exit(f"{what}: off by {worst:.2g}, and {unlike} values are missing in only one")
    print(f"{what}: {int(ours.count())} values within {worst:.1e}, {int(ours.isnull().sum())} missing in both")


def compare(made: dict[str, xr.Dataset], series: xr.DataArray, work: Path) -> None:
    scans = made["scans"].raster
    scans = scans.assign_coords(time=scans.time.dt.round("3h"))
    assert scans.sel(time="2020-02-29").sizes["time"] == 8
    for raster, operator in (("raster", "mean"), ("stddev", "std"), ("minimum", "min"), ("maximum", "max")):
        same(f"plain monthly {operator}, CDO", made["monthly-plain"][raster], cdo(f"mon{operator} IN", scans, work))
    counts = scans.notnull().resample(time="MS").sum()
    same("monthly count, NumPy", made["monthly-plain"]["count"], counts.where(counts > 0), 0)
    same("plain daily mean, CDO", made["daily-plain"].raster, cdo("daymean IN", scans, work, "D"))
    whole = scans.reindex(time=TIMES.astype("datetime64[ns]"))
    same("daily mean, CDO", made["daily"].raster, cdo("dayavg IN", whole, work, "D"))

    diurnal = cycles(whole)
    same("diurnal cycle, NumPy", made["diurnal"].raster, diurnal)
    may = cdo("dhourmean -selmon,5 -selyear,2020 IN", scans, work, "h")
    ours = made["diurnal"].raster.sel(time="2020-05")
    same("diurnal cycle of a month without half its afternoons, CDO", ours.groupby("time.hour").mean(),
         may.groupby("time.hour").mean())
    monthly = cdo("monavg IN", diurnal, work)
    same("monthly mean, CDO", made["monthly"].raster, monthly)
    assert monthly.sel(time="2019-07").isnull().all()

    same("climatology, CDO", made["climatology"].raster.groupby("time.month").mean(),
         cdo("ymonmean IN", monthly, work).groupby("time.month").mean())
    # July has a mean in only one of the base years, which is too few.
    anomaly = cdo("ymonsub IN -ymonavg -selyear,2019/2020 IN", monthly, work)
    same("anomaly, CDO", made["anomaly"].raster, anomaly)

    weights = np.cos(np.radians(monthly.lat)) * monthly.notnull()
    blocks = {"lat": 3, "lon": 3}
    same("monthly mean on a coarser grid, NumPy", made["coarse"].raster,
         (monthly * weights).coarsen(blocks).sum() / weights.coarsen(blocks).sum())
    same("series of the whole area, CDO", series, cdo("fldmean IN", monthly, work).squeeze(drop=True))
    compare_longer_periods(made, scans, work)
    compare_local_time(made["local"].raster, scans)
    compare_trend(made["trend"], monthly)
    same("frequency of cold pixels, CDO", made["cold"].raster, cdo("monmean -ltc,280 IN", scans.where(scans.lat < 46), work))


def compare_longer_periods(made: dict[str, xr.Dataset], scans: xr.DataArray, work: Path) -> None:
    for product, period, operator in (("seasonal", "S", "seasmean"), ("annual", "Y", "yearmean")):
        plain = cdo(f"{operator} IN", scans, work)
        same(f"plain {product} mean, CDO", made[f"{product}-plain"].raster, plain.assign_coords(time=by(period, plain).values))
        cycle = cycles(scans, period)
        same(f"{product} mean, NumPy", made[product].raster, cycle.groupby(by(period, cycle)).mean(skipna=False).rename(key="time"))
    days = scans.notnull().resample(time="D").max() > 0
    is_whole = days.resample(time="MS").min()
    for run, period in (("monthly-share", "M"), ("seasonal-plain", "S"), ("annual-plain", "Y")):
        # Past 512 scans the error is under a 512th of a pixel's range.
        tolerance = TOLERANCE_K if period == "M" else float((made[run]["maximum"] - made[run]["minimum"]).max()) / 512
        for percent in (10, 50, 90):
            theirs = scans.groupby(by(period, scans)).quantile(percent / 100).rename(key="time")
            same(f"{run} p{percent}, NumPy", made[run][f"p{percent}"], theirs.where(is_whole) if period == "M" else theirs, tolerance)


def compare_local_time(ours: xr.DataArray, scans: xr.DataArray) -> None:
    """A scan counts in the month of its UTC time."""
    theirs = []
    for lon in scans.lon.values:
        column = cycles(scans.sel(lon=[lon]))
        theirs.append(column.assign_coords(time=column.time + np.timedelta64(int(lon * 4 // 10 * 10), "m")))
    same("diurnal cycle in local time, NumPy", ours, xr.concat(theirs, "lon", join="outer"))


def compare_trend(ours: xr.Dataset, monthly: xr.DataArray) -> None:
    anomalies = monthly.groupby("time.month") - monthly.groupby("time.month").mean()
    decades = monthly.time.values.astype("datetime64[M]").astype(int) / 120

    def fit(values: np.ndarray) -> tuple[float, float]:
        times, values = decades[np.isfinite(values)], values[np.isfinite(values)]
        line, covariance = np.polyfit(times, values, 1, cov=True)
        errors = values - np.polyval(line, times)
        lag = max(0, errors[1:] @ errors[:-1] / (errors @ errors) + 2 / len(errors))
        return line[0], np.sqrt(covariance[0, 0] * (1 + lag) / (1 - lag))

    fits = xr.apply_ufunc(fit, anomalies, input_core_dims=[["time"]], output_core_dims=[[], []], vectorize=True)
    # Three years are a third of a decade, so the slope magnifies the means' rounding.
    for raster, theirs in zip(("raster", "stderr"), fits):
        same(f"trend {raster}, NumPy", ours[raster].squeeze("time", drop=True), theirs, 10 * TOLERANCE_K)


def read_series(folder: Path) -> xr.DataArray:
    query = f"SELECT unix_seconds(time), mean FROM parquet.`{folder}/_series/series.parquet` WHERE region = 'all'"
    rows = [row for row in csv.reader(io.StringIO(fixedgrid("sql", "--format", "csv", query))) if row[0].isdigit()]
    times = np.array([int(row[0]) for row in rows], "datetime64[s]").astype("datetime64[ns]")
    return xr.DataArray([float(row[1]) for row in rows], coords={"time": times})


def main() -> None:
    warnings.simplefilter("ignore", RuntimeWarning)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "files").mkdir()
        write_archive(work / "files")
        datasets = {name: work / name for name in ("scans", *RUNS)}
        fixedgrid("harmonise", work / "files", "--to", "latlon-1", "--resampling", "nearest", "--strict",
                  "--bbox", f"{WEST},{NORTH - LINES},{WEST + COLS},{NORTH}", "--out", datasets["scans"])
        for name, options in RUNS.items():
            fixedgrid("aggregate", datasets["scans"], "--product", *options.split(), "--out", datasets[name])
        compare(read(datasets), read_series(datasets["monthly"]), work)


if __name__ == "__main__":
    main()

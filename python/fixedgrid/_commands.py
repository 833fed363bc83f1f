"""A function for each command. PythonPackageTest writes this file from the commands' own definitions."""
from typing import TYPE_CHECKING

from fixedgrid._outcome import Summary
from fixedgrid._run import run, run_extract
from fixedgrid._words import Definitions, Paths, Text, Time, Words

if TYPE_CHECKING:
    import pandas


def harmonise(
    inputs: Paths,
    *,
    to: Words,
    out: Words,
    bands: Words | None = None,
    from_: Time | None = None,
    until: Time | None = None,
    bbox: Words | None = None,
    resampling: Words | None = None,
    precision: Words | None = None,
    layout: Words | None = None,
    partition_by: Words | None = None,
    encoding: Words | None = None,
    quality: Words | None = None,
    assume_definition: Words | None = None,
    xrit_decompress: Words | None = None,
    gsics: Words | None = None,
    reflectance: Words | None = None,
    terrain: Words | None = None,
    cloud_height: Words | None = None,
    navigation: Words | None = None,
    screen: bool = False,
    allow_incomplete: bool = False,
    replace: bool = False,
    strict: bool = False,
    dry_run: bool = False,
    batch_files: int | None = None,
) -> Summary:
    """Regrids scenes and writes them as tiled Parquet. Run it again to resume or extend.

    Parameters
    ----------
    inputs
        Files, folders or globs, on any Hadoop file system.
    to
        A grid, or cgms or goes for each scene's own grid under that definition.
    out
        The dataset.
    bands
        Band or channel names. Default: all but quality flags.
    from_
        Only scans that start at this time or later (UTC).
    until
        Only scans that start before this time (UTC).
    bbox
        Only pixels in this box, in degrees. It may cross 180.
    resampling
        Default: nearest, which class variables always take.
    precision
        Default: packed, in 16 bits.
    layout
        One row a tile (default), or one a pixel.
    partition_by
        A folder for each row of tiles (default), or for each tile.
    encoding
        Default: plain. Compact keeps the same pixels in about half the bytes.
    quality
        With good, pixels that the producer flags are missing. Default: any.
    assume_definition
        The definition that the pixels follow, whatever the files declare.
    xrit_decompress
        EUMETSAT's xRITDecompress, to use instead of the built-in wavelet decoder.
    gsics
        Correct radiances by GSICS files, folders or globs (repeatable), or by the level 1 files' own
        coefficients.
    reflectance
        With normalised, divide by the cosine of the solar zenith. Default: plain.
    terrain
        Place the ground at its height, by an elevation model: netCDF or GeoTIFF on a lat/lon grid, in
        metres above sea level.
    cloud_height
        Place clouds above their ground, by a height product of the same scan among the inputs, or by the
        window band.
    navigation
        Apply the offsets that verify wrote to this folder.
    screen
        Mask bad lines and blocks, impossible values and stray light before regridding.
    allow_incomplete
        Write a scene that lacks segments, instead of leaving it for a later run.
    replace
        Write a scene again if its file is of a later production, or has been changed in place.
    strict
        Exit with 3 if anything is rejected, incomplete or found to be bad.
    dry_run
        Say what would be done, and write nothing.
    batch_files
        Commit after about this many files. Default: 1,000 or 2 GB for each core.
    """
    return run("harmonise", inputs, {
        "--to": to,
        "--out": out,
        "--bands": bands,
        "--from": from_,
        "--until": until,
        "--bbox": bbox,
        "--resampling": resampling,
        "--precision": precision,
        "--layout": layout,
        "--partition-by": partition_by,
        "--encoding": encoding,
        "--quality": quality,
        "--assume-definition": assume_definition,
        "--xrit-decompress": xrit_decompress,
        "--gsics": gsics,
        "--reflectance": reflectance,
        "--terrain": terrain,
        "--cloud-height": cloud_height,
        "--navigation": navigation,
        "--screen": screen,
        "--allow-incomplete": allow_incomplete,
        "--replace": replace,
        "--strict": strict,
        "--dry-run": dry_run,
        "--batch-files": batch_files,
    })


def reconcile(
    datasets: Paths,
    *,
    out: Words,
    slot: Words | None = None,
    blend: bool = False,
    adjust_to: Words | None = None,
    min_collocations: int | None = None,
    channels: Words | None = None,
    encoding: Words | None = None,
    limb: Words | None = None,
    max_limb_zenith: float | None = None,
    spectral: bool = False,
    solar_drift: bool = False,
    corrections: Words | None = None,
    max_time_gap: Words | None = None,
    max_view_zenith: float | None = None,
    max_cosine_ratio: float | None = None,
    max_stddev: float | None = None,
    max_variation: float | None = None,
    max_solar_zenith: float | None = None,
    max_scattering_difference: float | None = None,
    no_screening: bool = False,
) -> Summary:
    """Merges satellites on a common grid into one record, and measures their biases.

    Parameters
    ----------
    datasets
        Folders that harmonise wrote, all on one grid.
    out
        Gets mosaic/, pairs/, biases/ and report.html. A rerun redoes changed months.
    slot
        The mosaic's time step, such as 10m or 3h. Default: 30m.
    blend
        Feather the overlaps, except of classes.
    adjust_to
        Corrects the others to this satellite, month by month. Of several, each month takes the first that
        it has.
    min_collocations
        That two satellites need in a month for a correction. Default: 1000.
    channels
        A CSV file of source,band,channel that overrides the built-in table.
    encoding
        How the mosaic's pixels are stored; compact is smaller. Default: plain.
    limb
        Bring infrared values to a nadir view, by a published table or a fit to the overlaps.
    max_limb_zenith
        Beyond this the limb correction grows no more. Default: 75.
    spectral
        With --adjust-to: turn each infrared band into the reference's.
    solar_drift
        Takes each satellite's drift and steps out of its reflectances, by deep convective clouds. It needs
        two years of scans, with the 11 micron band.
    corrections
        Uses the limb, spectral and solar fits of the run that wrote DIR, unchanged.
    max_time_gap
        Between the two scans of a tile. Default: 5m.
    max_view_zenith
        Of either satellite. Default: 65.
    max_cosine_ratio
        How far the ratio of the zeniths' cosines may exceed 1. Default: 0.03.
    max_stddev
        Over 3 x 3 pixels, for values in K. Default: 1.
    max_variation
        That deviation over the mean, for other values. Default: 0.1.
    max_solar_zenith
        For reflectance. Default: 70.
    max_scattering_difference
        Reflectances are compared only where the two scattering angles differ by no more than this. 5 is a
        good limit. By default there is none.
    no_screening
        Keep every pixel that both see in the slot.
    """
    return run("reconcile", datasets, {
        "--out": out,
        "--slot": slot,
        "--blend": blend,
        "--adjust-to": adjust_to,
        "--min-collocations": min_collocations,
        "--channels": channels,
        "--encoding": encoding,
        "--limb": limb,
        "--max-limb-zenith": max_limb_zenith,
        "--spectral": spectral,
        "--solar-drift": solar_drift,
        "--corrections": corrections,
        "--max-time-gap": max_time_gap,
        "--max-view-zenith": max_view_zenith,
        "--max-cosine-ratio": max_cosine_ratio,
        "--max-stddev": max_stddev,
        "--max-variation": max_variation,
        "--max-solar-zenith": max_solar_zenith,
        "--max-scattering-difference": max_scattering_difference,
        "--no-screening": no_screening,
    })


def aggregate(
    dataset: Text,
    *,
    product: Words,
    out: Words,
    base: Words | None = None,
    to: Words | None = None,
    bbox: Words | None = None,
    bands: Words | None = None,
    from_: Time | None = None,
    until: Time | None = None,
    define: Definitions | None = None,
    where: Words | None = None,
    mean: Words | None = None,
    step: Words | None = None,
    min_days: int | None = None,
    min_cycle: float | None = None,
    min_count: int | None = None,
    min_share: float | None = None,
    local_time: bool = False,
    percentiles: Words | None = None,
    min_years: int | None = None,
    min_area: float | None = None,
) -> Summary:
    """Averages a dataset over time: days to years, the diurnal cycle, anomalies and trends.

    Parameters
    ----------
    dataset
        A folder that harmonise wrote, or a mosaic.
    product
        daily, monthly, seasonal, annual, diurnal, climatology, anomaly or trend.
    out
        The dataset of means. A rerun redoes the periods whose input changed.
    base
        The years of a climatology or a trend, such as 2018-2023. Default: all.
    to
        Average by area onto this coarser grid.
    bbox
        Only pixels whose centres lie in this box, in degrees. It may cross 180.
    bands
        Band or channel names. Default: all but quality flags.
    from_
        Only scans that start at this time or later (UTC).
    until
        Only scans that start before this time (UTC).
    define
        A band that is computed for each pixel, such as 'cold=C13 < 235' (repeatable). NAME[UNITS] states
        its units.
    where
        Pixels where this is not true are missing, such as 'BCM = 0'.
    mean
        With cycle (the default) each time of day has equal weight; with plain each scan has.
    step
        The width of each bin of the diurnal cycle. Default: 3h for daily, 1h for diurnal, and otherwise 1h,
        or the scans' spacing up to 6h.
    min_days
        A diurnal bin counts only if it has data on at least N days of the period. Default: 3.
    min_cycle
        A mean needs this share of the diurnal bins, from 0 to 1. Default: 1.
    min_count
        A pixel needs at least N scans for a mean. Default: 1.
    min_share
        A pixel needs a value on this share of a period's days, from 0 to 1. Default: 0.
    local_time
        With diurnal: times of day are mean solar time at each pixel, and not UTC.
    percentiles
        Adds these percentiles of each period's scans, such as 10,50,90.
    min_years
        A pixel needs at least N years for a climatology. Default: 2, or 1 in a base of one year.
    min_area
        A cell of --to needs means on this share of its area, from 0 to 1. Default: 0.5.
    """
    return run("aggregate", dataset, {
        "--product": product,
        "--out": out,
        "--base": base,
        "--to": to,
        "--bbox": bbox,
        "--bands": bands,
        "--from": from_,
        "--until": until,
        "--define": define,
        "--where": where,
        "--mean": mean,
        "--step": step,
        "--min-days": min_days,
        "--min-cycle": min_cycle,
        "--min-count": min_count,
        "--min-share": min_share,
        "--local-time": local_time,
        "--percentiles": percentiles,
        "--min-years": min_years,
        "--min-area": min_area,
    })


def extract(
    inputs: Paths,
    *,
    points: "Text | pandas.DataFrame | None" = None,
    regions: Words | None = None,
    out: Words | None = None,
    box: int | None = None,
    bands: Words | None = None,
    from_: Time | None = None,
    until: Time | None = None,
    define: Definitions | None = None,
    where: Words | None = None,
    quality: Words | None = None,
    assume_definition: Words | None = None,
    xrit_decompress: Words | None = None,
) -> "pandas.DataFrame":
    """Writes the series at some points, or over some regions, as CSV or Parquet.

    Parameters
    ----------
    inputs
        One dataset, or files, folders or globs of scenes.
    points
        A CSV file with the columns id, lon and lat. Its other columns are carried along.
    regions
        A GeoJSON file of polygons. Pixels weigh by the area that they share with each.
    out
        The result, whose name ends in .csv or .parquet.
    box
        Take the mean of N x N pixels around each point. Default: 1.
    bands
        Band or channel names. Default: all but quality flags.
    from_
        Only scans that start at this time or later (UTC).
    until
        Only scans that start before this time (UTC).
    define
        A band that is computed for each pixel, such as 'cold=C13 < 235' (repeatable). NAME[UNITS] states
        its units.
    where
        Pixels where this is not true are missing, such as 'BCM = 0'.
    quality
        With good, pixels that the producer flags are missing. Default: any.
    assume_definition
        The definition that the pixels follow, whatever the files declare.
    xrit_decompress
        EUMETSAT's xRITDecompress, to use instead of the built-in wavelet decoder.
    """
    return run_extract(inputs, {
        "--points": points,
        "--regions": regions,
        "--out": out,
        "--box": box,
        "--bands": bands,
        "--from": from_,
        "--until": until,
        "--define": define,
        "--where": where,
        "--quality": quality,
        "--assume-definition": assume_definition,
        "--xrit-decompress": xrit_decompress,
    })


def angles(
    inputs: Paths | None = None,
    *,
    grid: Words | None = None,
    out: Words,
    coast: bool = False,
    bbox: Words | None = None,
) -> Summary:
    """Compares the CGMS, GOES-R and mirror angles of every pixel of a grid.

    Parameters
    ----------
    inputs
        In place of --grid: scenes or datasets, each of whose grids is compared.
    grid
        A fixed grid, such as fy4a-2km.
    out
        The folder for tiles/, summary.json and report.html.
    coast
        Only pixels that a coastline passes through.
    bbox
        Only pixels whose centres lie in this box, which may cross 180 degrees.
    """
    return run("angles", inputs, {
        "--grid": grid,
        "--out": out,
        "--coast": coast,
        "--bbox": bbox,
    })


def verify(
    inputs: Paths,
    *,
    out: Words,
    bands: Words | None = None,
    from_: Time | None = None,
    until: Time | None = None,
    quality: Words | None = None,
    assume_definition: Words | None = None,
    xrit_decompress: Words | None = None,
) -> Summary:
    """Matches scenes to coastlines, and says which definition their pixels follow.

    Parameters
    ----------
    inputs
        Files, folders or globs of scenes, or datasets on a fixed grid.
    out
        For scenes/, landmarks/ and report.html.
    bands
        Band or channel names. Default: all but quality flags.
    from_
        Only scans that start at this time or later (UTC).
    until
        Only scans that start before this time (UTC).
    quality
        With good, pixels that the producer flags are missing. Default: any.
    assume_definition
        The definition that the pixels follow, whatever the files declare.
    xrit_decompress
        EUMETSAT's xRITDecompress, to use instead of the built-in wavelet decoder.
    """
    return run("verify", inputs, {
        "--out": out,
        "--bands": bands,
        "--from": from_,
        "--until": until,
        "--quality": quality,
        "--assume-definition": assume_definition,
        "--xrit-decompress": xrit_decompress,
    })


def inspect(
    inputs: Paths,
    *,
    json: bool = False,
    bands: Words | None = None,
    from_: Time | None = None,
    until: Time | None = None,
    quality: Words | None = None,
    assume_definition: Words | None = None,
    xrit_decompress: Words | None = None,
) -> Summary:
    """Lists the scenes, bands, grids, gaps and problems of files or datasets.

    Parameters
    ----------
    inputs
        Files, folders, globs or datasets.
    json
        Print JSON, with every scene, gap and problem.
    bands
        Band or channel names. Default: all but quality flags.
    from_
        Only scans that start at this time or later (UTC).
    until
        Only scans that start before this time (UTC).
    quality
        With good, pixels that the producer flags are missing. Default: any.
    assume_definition
        The definition that the pixels follow, whatever the files declare.
    xrit_decompress
        EUMETSAT's xRITDecompress, to use instead of the built-in wavelet decoder.
    """
    return run("inspect", inputs, {
        "--json": json,
        "--bands": bands,
        "--from": from_,
        "--until": until,
        "--quality": quality,
        "--assume-definition": assume_definition,
        "--xrit-decompress": xrit_decompress,
    })


def quicklook(
    inputs: Paths,
    *,
    out: Words,
    band: Words | None = None,
    time: Time | None = None,
    platform: Words | None = None,
    bbox: Words | None = None,
    coast_definition: Words | None = None,
    quality: Words | None = None,
    assume_definition: Words | None = None,
    xrit_decompress: Words | None = None,
    define: Definitions | None = None,
    where: Words | None = None,
) -> Summary:
    """Draws one scene, from its files or from a dataset, with coastlines.

    Parameters
    ----------
    inputs
        Files, folders or globs of scenes, or one dataset.
    out
        The picture.
    band
        A band or channel name. Default: the first by name.
    time
        The scan that starts nearest, within 30 minutes (UTC). Default: the earliest.
    platform
        Such as GOES-18 or FY-4A.
    bbox
        Only the pixels around this box, in degrees. It may cross 180.
    coast_definition
        Place the coast by this definition. Default: the scene's own.
    quality
        With good, pixels that the producer flags are missing. Default: any.
    assume_definition
        The definition that the pixels follow, whatever the files declare.
    xrit_decompress
        EUMETSAT's xRITDecompress, to use instead of the built-in wavelet decoder.
    define
        A band that is computed for each pixel, such as 'cold=C13 < 235' (repeatable). NAME[UNITS] states
        its units.
    where
        Pixels where this is not true are missing, such as 'BCM = 0'.
    """
    return run("quicklook", inputs, {
        "--out": out,
        "--band": band,
        "--time": time,
        "--platform": platform,
        "--bbox": bbox,
        "--coast-definition": coast_definition,
        "--quality": quality,
        "--assume-definition": assume_definition,
        "--xrit-decompress": xrit_decompress,
        "--define": define,
        "--where": where,
    })


def export(
    dataset: Text,
    *,
    out: Words,
    format: Words | None = None,
    bands: Words | None = None,
    from_: Time | None = None,
    until: Time | None = None,
    define: Definitions | None = None,
    where: Words | None = None,
) -> Summary:
    """Writes a dataset as netCDF or GeoTIFF files, or as a Zarr cube.

    Parameters
    ----------
    dataset
        A folder that harmonise or aggregate wrote, or a mosaic.
    out
        The folder for the files; with zarr, the store.
    format
        netcdf3 (the default), netcdf4 or cog: a file for each scan and band. zarr: one cube, which later
        runs extend.
    bands
        Band or channel names. Default: all but quality flags.
    from_
        Only scans that start at this time or later (UTC).
    until
        Only scans that start before this time (UTC).
    define
        A band that is computed for each pixel, such as 'cold=C13 < 235' (repeatable). NAME[UNITS] states
        its units.
    where
        Pixels where this is not true are missing, such as 'BCM = 0'.
    """
    return run("export", dataset, {
        "--out": out,
        "--format": format,
        "--bands": bands,
        "--from": from_,
        "--until": until,
        "--define": define,
        "--where": where,
    })


def compact(
    dataset: Text,
    *,
    encoding: Words | None = None,
) -> Summary:
    """Merges a dataset's small files, or converts its encoding. No pixel changes.

    Parameters
    ----------
    dataset
        A folder that harmonise wrote or, to convert, any dataset.
    encoding
        Convert the dataset to this one. Run it again to resume.
    """
    return run("compact", dataset, {
        "--encoding": encoding,
    })


def check(
    dataset: Text,
    *,
    deep: bool = False,
    repair: bool = False,
    accept_loss: bool = False,
    out: Words | None = None,
    from_: Time | None = None,
    until: Time | None = None,
    every: Words | None = None,
) -> Summary:
    """Compares a dataset or cube with what it should hold. Exits with 3 if anything is lost or damaged.

    Parameters
    ----------
    dataset
        A folder that harmonise, reconcile or aggregate wrote, or a Zarr cube.
    deep
        Read every page or chunk, to find damage inside the files.
    repair
        Forget what is lost or damaged, so that the command which made it writes it again.
    accept_loss
        Repair, and then go on without the lost scans, whose files are gone for good.
    out
        Write a report, and lists of the missing and the suspect scans, there.
    from_
        Scans are expected from this time (UTC). --deep starts with its month.
    until
        Scans are expected before this time (UTC). --deep ends there too.
    every
        How often a scan is expected. Default: each series' usual spacing.
    """
    return run("check", dataset, {
        "--deep": deep,
        "--repair": repair,
        "--accept-loss": accept_loss,
        "--out": out,
        "--from": from_,
        "--until": until,
        "--every": every,
    })


def remove(
    dataset: Text,
    *,
    bands: Words | None = None,
    from_: Time | None = None,
    until: Time | None = None,
    platforms: Words | None = None,
    scans: Words | None = None,
    reason: Words | None = None,
    dry_run: bool = False,
    undo: bool = False,
) -> Summary:
    """Takes wrong scans out of a dataset. Results lose them at their next run.

    Parameters
    ----------
    dataset
        A folder that harmonise wrote.
    bands
        Band or channel names. Default: all but quality flags.
    from_
        Only scans that start at this time or later (UTC).
    until
        Only scans that start before this time (UTC).
    platforms
        Only the scans of these satellites, such as GOES-16.
    scans
        A CSV file that lists the scans by platform, band, time and perhaps sector.
    reason
        Why they go; it is kept in the dataset.
    dry_run
        Say what would be done, and change nothing.
    undo
        Allow removed scans back, so that harmonise writes them again.
    """
    return run("remove", dataset, {
        "--bands": bands,
        "--from": from_,
        "--until": until,
        "--platforms": platforms,
        "--scans": scans,
        "--reason": reason,
        "--dry-run": dry_run,
        "--undo": undo,
    })


def expire(
    dataset: Text,
    *,
    until: Time,
    dry_run: bool = False,
) -> Summary:
    """Deletes a dataset's oldest months. Mosaics, means and cubes keep what was made from them.

    Parameters
    ----------
    dataset
        A folder that harmonise wrote.
    until
        The first month to keep, such as 2024-03.
    dry_run
        Say what would be deleted, and change nothing.
    """
    return run("expire", dataset, {
        "--until": until,
        "--dry-run": dry_run,
    })


def sql(
    query: Text | None = None,
    *,
    file: Words | None = None,
    format: Words | None = None,
) -> Summary:
    """Runs Spark SQL with the fg_ functions loaded.
    Read a dataset as parquet.`DIR`. Statements are separated by semicolons.

    Parameters
    ----------
    query
        One or more statements.
    file
        Reads the statements from a file, or with - from standard input.
    format
        Default: table.
    """
    return run("sql", query, {
        "--file": file,
        "--format": format,
    })


def grids(
) -> Summary:
    """Lists the grid presets."""
    return run("grids", None, {
    })


def demo(
    *,
    out: Words | None = None,
) -> Summary:
    """Makes a small synthetic archive and runs the commands on it.

    Parameters
    ----------
    out
        A local folder for it all. Default: fixedgrid-demo.
    """
    return run("demo", None, {
        "--out": out,
    })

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
        These are files, folders or globs of scenes, on any Hadoop file system.
    to
        Regrids to this grid, such as latlon-0.05. With cgms or goes, each scene keeps its own grid under
        that definition.
    out
        The dataset goes to this folder.
    bands
        Takes only these bands or channels. By default it takes all but the quality flags.
    from_
        Takes only the scans that start at this time or later (UTC).
    until
        Takes only the scans that start before this time (UTC).
    bbox
        Keeps only the pixels in this box, in degrees. It may cross 180.
    resampling
        Chooses how pixels are resampled. Classes always take the nearest pixel. Default: nearest.
    precision
        Chooses whether values are packed in 16 bits or kept as floats. Default: packed.
    layout
        Chooses whether a row of the table holds a tile or a pixel. Default: tiles.
    partition_by
        Chooses whether each row of tiles or each tile gets a folder. Default: row.
    encoding
        Chooses how pixels are stored. compact keeps the same pixels in about half the bytes. Default:
        plain.
    quality
        With good, the pixels that the producer flags are left out. Default: any.
    assume_definition
        Takes the pixels to follow this definition, whatever the files declare.
    xrit_decompress
        Runs EUMETSAT's xRITDecompress from this path, instead of the built-in wavelet decoder.
    gsics
        Corrects radiances by these GSICS files, folders or globs, or by the level 1 files' own
        coefficients. You can repeat it.
    reflectance
        With normalised, reflectances are divided by the cosine of the solar zenith angle. Default: plain.
    terrain
        Places the ground at its height, by this elevation model. It is netCDF or GeoTIFF on a lat/lon grid,
        in metres above sea level.
    cloud_height
        Places clouds above their ground. It names a height product of the same scan among the inputs, or is
        estimate to use the window band.
    navigation
        Takes out the offsets that verify wrote to this folder.
    screen
        Masks bad lines and blocks, impossible values and stray light before regridding.
    allow_incomplete
        Writes a scene that lacks segments, instead of leaving it for a later run.
    replace
        Writes a scene again if its file is of a later production, or has been changed in place.
    strict
        Exits with 3 if anything is rejected, incomplete or found to be bad.
    dry_run
        Says what would be done, and writes nothing.
    batch_files
        Commits after about this many files. By default a commit takes 1,000 files or 2 GB for each core.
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
        These are folders that harmonise wrote, all on one grid.
    out
        This folder gets mosaic/, pairs/, biases/ and report.html. A later run redoes only the months that
        changed.
    slot
        The mosaic has one image in each step of this length, such as 10m or 3h. Default: 30m.
    blend
        Fades from one satellite to the next where they overlap. Classes are never blended.
    adjust_to
        Corrects the others to this satellite, month by month. Of several, each month takes the first that
        it has.
    min_collocations
        Two satellites need at least N collocations in a month for an adjustment. Default: 1000.
    channels
        This CSV file of source,band,channel says which bands are compared, in place of the built-in table.
    encoding
        Chooses how the mosaic's pixels are stored. compact takes about half the bytes. Default: plain.
    limb
        Brings infrared values to a view from straight above. fit learns how from the satellites' overlaps;
        table is only for clear air.
    max_limb_zenith
        The limb correction grows no more beyond this view zenith angle. Default: 75.
    spectral
        Turns each infrared band into that of the satellite which --adjust-to names.
    solar_drift
        Takes each satellite's drift and steps out of its reflectances, by deep convective clouds. It needs
        two years of scans, with the 11 micron band.
    corrections
        Uses the limb, spectral and solar fits of the run that wrote DIR, unchanged.
    max_time_gap
        Two satellites are compared only if they scanned a tile within this time. Default: 5m.
    max_view_zenith
        A pixel is compared only if both view zenith angles are below this. Default: 65.
    max_cosine_ratio
        The cosines of the two view zenith angles may differ by this fraction. Default: 0.03.
    max_stddev
        A scene in kelvin counts as uniform if its standard deviation over 3 x 3 pixels is below this.
        Default: 1.
    max_variation
        Any other scene counts as uniform if that deviation is below this share of its mean. Default: 0.1.
    max_solar_zenith
        Reflectances are compared only where the solar zenith angle is below this. Default: 70.
    max_scattering_difference
        Reflectances are compared only where the two scattering angles differ by no more than this. 5 is a
        good limit. By default there is none.
    no_screening
        Compares every pixel that two satellites see in the same slot.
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
        This is a folder that harmonise wrote, or a mosaic.
    product
        Chooses the result: daily, monthly, seasonal, annual, diurnal, climatology, anomaly or trend.
    out
        The means go to this folder. A later run redoes only the periods whose input changed.
    base
        A climatology or a trend covers these years, such as 2018-2023. By default it covers all.
    to
        Averages by area onto this coarser grid.
    bbox
        Keeps only the pixels whose centres lie in this box, in degrees. It may cross 180.
    bands
        Takes only these bands or channels. By default it takes all but the quality flags.
    from_
        Takes only the scans that start at this time or later (UTC).
    until
        Takes only the scans that start before this time (UTC).
    define
        Computes a band for each pixel, as in 'cold=C13 < 235'. NAME[UNITS] states its units. You can repeat
        it.
    where
        Leaves out the pixels where this is not true, as in 'BCM = 0'.
    mean
        With cycle, each time of day has equal weight. With plain, each scan has. Default: cycle.
    step
        Each bin of the diurnal cycle is this wide. Default: 3h for daily, 1h for diurnal, and otherwise 1h,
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
        Gives the diurnal cycle in mean solar time at each pixel, and not in UTC.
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
        This is one dataset, or files, folders or globs of scenes.
    points
        This CSV file lists the points, in the columns id, lon and lat. Its other columns are carried along.
    regions
        This GeoJSON file holds the polygons. Each pixel weighs by the area that it shares with one.
    out
        The result goes to this file, whose name ends in .csv or .parquet.
    box
        Takes the mean of N x N pixels around each point. Default: 1.
    bands
        Takes only these bands or channels. By default it takes all but the quality flags.
    from_
        Takes only the scans that start at this time or later (UTC).
    until
        Takes only the scans that start before this time (UTC).
    define
        Computes a band for each pixel, as in 'cold=C13 < 235'. NAME[UNITS] states its units. You can repeat
        it.
    where
        Leaves out the pixels where this is not true, as in 'BCM = 0'.
    quality
        With good, the pixels that the producer flags are left out. Default: any.
    assume_definition
        Takes the pixels to follow this definition, whatever the files declare.
    xrit_decompress
        Runs EUMETSAT's xRITDecompress from this path, instead of the built-in wavelet decoder.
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
        These are scenes or datasets whose grids are compared. Give them or --grid.
    grid
        Compares the angles on this fixed grid, such as fy4a-2km.
    out
        This folder gets tiles/, summary.json and report.html.
    coast
        Keeps only the pixels that a coastline passes through.
    bbox
        Keeps only the pixels whose centres lie in this box, in degrees. It may cross 180.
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
        These are files, folders or globs of scenes, or datasets on a fixed grid.
    out
        This folder gets scenes/, landmarks/ and report.html.
    bands
        Takes only these bands or channels. By default it takes all but the quality flags.
    from_
        Takes only the scans that start at this time or later (UTC).
    until
        Takes only the scans that start before this time (UTC).
    quality
        With good, the pixels that the producer flags are left out. Default: any.
    assume_definition
        Takes the pixels to follow this definition, whatever the files declare.
    xrit_decompress
        Runs EUMETSAT's xRITDecompress from this path, instead of the built-in wavelet decoder.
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
        These are files, folders, globs or datasets.
    json
        Prints JSON, with every scene, gap and problem.
    bands
        Takes only these bands or channels. By default it takes all but the quality flags.
    from_
        Takes only the scans that start at this time or later (UTC).
    until
        Takes only the scans that start before this time (UTC).
    quality
        With good, the pixels that the producer flags are left out. Default: any.
    assume_definition
        Takes the pixels to follow this definition, whatever the files declare.
    xrit_decompress
        Runs EUMETSAT's xRITDecompress from this path, instead of the built-in wavelet decoder.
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
        These are files, folders or globs of scenes, or one dataset.
    out
        The picture goes to this file.
    band
        Draws this band or channel. By default it is the first by name.
    time
        Draws the scan that starts nearest to this time (UTC), within 30 minutes. By default it is the
        earliest.
    platform
        Draws a scene of this satellite, such as GOES-18.
    bbox
        Draws only the pixels around this box, in degrees. It may cross 180.
    coast_definition
        Places the coast by this definition, and not by the scene's own.
    quality
        With good, the pixels that the producer flags are left out. Default: any.
    assume_definition
        Takes the pixels to follow this definition, whatever the files declare.
    xrit_decompress
        Runs EUMETSAT's xRITDecompress from this path, instead of the built-in wavelet decoder.
    define
        Computes a band for each pixel, as in 'cold=C13 < 235'. NAME[UNITS] states its units. You can repeat
        it.
    where
        Leaves out the pixels where this is not true, as in 'BCM = 0'.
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
    chunks: Words | None = None,
    attributes: Words | None = None,
    stac: bool = False,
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
        This is a folder that harmonise or aggregate wrote, or a mosaic.
    out
        The files go to this folder. With zarr, it is the cube.
    format
        netcdf3, netcdf4 and cog give a file for each scan and band. zarr gives one cube, which later runs
        extend. Default: netcdf3.
    chunks
        Gives a new cube chunks of this shape, such as time=24,y=64,x=64 for long series. lat and lon name
        the same axes. By default a chunk has one time and about 512 pixels a side.
    attributes
        Adds the global attributes in this file, such as license and creator_name. It holds a JSON object or
        key=value lines.
    stac
        Writes a STAC catalogue too: collection.json and its items, with each file's size and SHA-256.
    bands
        Takes only these bands or channels. By default it takes all but the quality flags.
    from_
        Takes only the scans that start at this time or later (UTC).
    until
        Takes only the scans that start before this time (UTC).
    define
        Computes a band for each pixel, as in 'cold=C13 < 235'. NAME[UNITS] states its units. You can repeat
        it.
    where
        Leaves out the pixels where this is not true, as in 'BCM = 0'.
    """
    return run("export", dataset, {
        "--out": out,
        "--format": format,
        "--chunks": chunks,
        "--attributes": attributes,
        "--stac": stac,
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
        This is a folder that harmonise wrote. With --encoding it may be any dataset.
    encoding
        Converts the dataset to this encoding. Run the command again to resume.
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
        This is a folder that harmonise, reconcile or aggregate wrote, or a Zarr cube.
    deep
        Reads every page or chunk, to find damage inside the files.
    repair
        Forgets what is lost or damaged, so that the command which made it writes it again.
    accept_loss
        Repairs, and then goes on without the lost scans. Use it when their files are gone for good.
    out
        This folder gets a report, and lists of the missing and the suspect scans.
    from_
        Scans are expected from this time (UTC). --deep starts with its month.
    until
        Scans are expected before this time (UTC). --deep ends there too.
    every
        A scan is expected this often. By default each series keeps its usual spacing.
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
        This is a folder that harmonise wrote.
    bands
        Takes only these bands or channels. By default it takes all but the quality flags.
    from_
        Takes only the scans that start at this time or later (UTC).
    until
        Takes only the scans that start before this time (UTC).
    platforms
        Removes only the scans of these satellites, such as GOES-16.
    scans
        This CSV file lists the scans to remove, by platform, band, time and perhaps sector.
    reason
        Records in the dataset why the scans go.
    dry_run
        Says what would be done, and changes nothing.
    undo
        Allows removed scans back, so that harmonise writes them again.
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
        This is a folder that harmonise wrote.
    until
        This month and all later ones stay, as in 2024-03.
    dry_run
        Says what would be deleted, and changes nothing.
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
        This is one statement, or several with semicolons between them.
    file
        Reads the statements from a file, or with - from standard input.
    format
        Chooses how the answer is printed. Default: table.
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
        Everything goes to this local folder. Default: fixedgrid-demo.
    """
    return run("demo", None, {
        "--out": out,
    })

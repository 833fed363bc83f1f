"""Geostationary satellite scenes to a climate record in Parquet.

Each command is a function, which runs on Spark. To read what they write, you need no Spark:
``xarray.open_dataset(folder, engine="fixedgrid")``.
"""
from importlib.metadata import version

from fixedgrid._commands import (
    aggregate,
    angles,
    check,
    compact,
    demo,
    expire,
    export,
    extract,
    grids,
    harmonise,
    inspect,
    quicklook,
    reconcile,
    remove,
    sql,
    verify,
)
from fixedgrid._outcome import Error, Summary
from fixedgrid._spark import jar_path, register

__version__ = version("fixedgrid")
__all__ = [
    "Error", "Summary", "aggregate", "angles", "check", "compact", "demo", "expire", "export", "extract", "grids",
    "harmonise", "inspect", "jar_path", "quicklook", "reconcile", "register", "remove", "sql", "verify",
]

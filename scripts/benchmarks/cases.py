"""The regridding jobs that every contender is given."""
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import inputs

CGMS = "+proj=geos +sweep=y +a=6378137 +b=6356752.3 +h=35785863"
GOES = "+proj=geos +sweep=x +a=6378137 +b=6356752.31414 +h=35786023"


@dataclass(frozen=True)
class Area:
    proj: str
    extent: tuple[float, float, float, float]
    width: int
    height: int


def disk(definition: str, lon_deg: float, side: int, step_rad: float) -> Area:
    edge_m = side / 2 * step_rad * float(definition.rsplit("=", 1)[1])
    return Area(f"{definition} +lon_0={lon_deg}", (-edge_m, -edge_m, edge_m, edge_m), side, side)


def under_goes_east(step_deg: float) -> Area:
    """Only the box that the satellite sees, so that no peer works on the empty half of the globe."""
    return Area("EPSG:4326", (-156.4, -81.4, 6.4, 81.4), round(162.8 / step_deg), round(162.8 / step_deg))


@dataclass(frozen=True)
class Case:
    format: str
    scenes: Callable[[Path, int], inputs.Scenes]
    to: str
    resampling: str
    source: Area
    target: Area
    bands: tuple[str, ...]
    """The last is the one whose pixels are compared."""
    counts: tuple[int, int] = (12, 36)
    """The scenes of the shorter and the longer run."""
    peers: tuple[str, ...] = ("Satpy",)
    """Those that the default run has time for."""


def cfac_rad(cfac: int) -> float:
    return math.radians(65536 / cfac)


ABI = disk(GOES, -75, 5424, 56e-6)
ABI_AS_CGMS = disk(CGMS, -75, 5424, 56e-6)
AGRI = (104.7, 2748, cfac_rad(10233137))
AHI = (140.7, 5500, cfac_rad(20466275))

PEERS = ("Satpy", "gdalwarp")
HEADLINE = "abi-cgms-nearest"
CASES = {
    HEADLINE: Case("abi", inputs.abi, "cgms", "nearest", ABI, ABI_AS_CGMS, ("C13",), (24, 72), PEERS),
    "abi-cgms-bilinear": Case("abi", inputs.abi, "cgms", "bilinear", ABI, ABI_AS_CGMS, ("C13",), peers=()),
    "abi-latlon-nearest": Case("abi", inputs.abi, "latlon-0.02", "nearest", ABI, under_goes_east(0.02), ("C13",)),
    "abi-latlon-average": Case("abi", inputs.abi, "latlon-0.05", "average", ABI, under_goes_east(0.05), ("C13",),
                               peers=()),
    "agri-goes": Case("agri", inputs.agri, "goes", "nearest", disk(CGMS, *AGRI), disk(GOES, *AGRI),
                      tuple(f"C{channel:02}" for channel in range(1, 15)), (6, 24)),
    "hsd-goes": Case("hsd", inputs.hsd, "goes", "nearest", disk(CGMS, *AHI), disk(GOES, *AHI), ("B14",), (6, 24)),
}

"""Renders synthetic mountains and clouds as a geostationary satellite sees them, with NumPy alone."""
from dataclasses import dataclass

import numpy as np

A_M, B_M = 6378137.0, 6356752.31414
TOP_M = 13_000
STEP_M = 200
SEA_K, LAPSE_K_PER_M = 300, 0.0065

# The mountains stand in this box, as heights on a grid of one arcminute.
WEST, SOUTH, SIDE_DEG, CELLS_PER_DEG = -108, 38, 4, 60
# Longitude, latitude, radius in degrees and height in metres of round sheets of cloud.
CLOUDS = ((-106.9, 40.9, 0.33, 11_000), (-105.2, 39.3, 0.36, 8_500), (-105.3, 40.9, 0.2, 12_000),
          (-105.0, 40.75, 0.25, 6_500))


def make_heights() -> np.ndarray:
    """South first. Ridged noise that falls to a sea floor all round."""
    side = SIDE_DEG * CELLS_PER_DEG
    frequency = np.hypot(*np.meshgrid(np.fft.rfftfreq(side), np.fft.fftfreq(side)))
    noise = np.random.default_rng(3).normal(size=(side, side))
    field = np.fft.irfft2(np.fft.rfft2(noise) * np.exp(-(frequency / 0.03) ** 2))
    edge = np.clip(2.5 * np.sin(np.pi * (np.arange(side) + 0.5) / side), 0, 1) ** 2
    return np.rint(6500 * np.exp(-np.abs(field / field.std()) * 0.8) * np.outer(edge, edge) - 500).astype("i2")


HEIGHTS_M = make_heights()


def ground_m(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    last = len(HEIGHTS_M) - 1.000001
    row = np.clip((lat - SOUTH) * CELLS_PER_DEG - 0.5, 0, last)
    col = np.clip((lon - WEST) * CELLS_PER_DEG - 0.5, 0, last)
    i, j = row.astype(int), col.astype(int)
    land = np.maximum(HEIGHTS_M, 0)
    return sum(land[i + up, j + right] * (1 - abs(row - i - up)) * (1 - abs(col - j - right))
               for up in (0, 1) for right in (0, 1))


def sheet_m(cloud: tuple[float, float, float, int], lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """The height of a cloud, which sags by 1 km toward its rim; NaN beyond."""
    centre_lon, centre_lat, radius, height = cloud
    out = (((lon - centre_lon) * np.cos(np.radians(centre_lat))) ** 2 + (lat - centre_lat) ** 2) / radius**2
    return np.where(out < 1, height - 1000 * out, np.nan)


def kelvin(lon: np.ndarray, lat: np.ndarray, height_m: np.ndarray) -> np.ndarray:
    """Cooler with height, under a pattern that is fixed to the place."""
    return SEA_K - LAPSE_K_PER_M * height_m + 2 * np.sin(lon * 17) * np.sin(lat * 21)


def from_above(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """The true scene."""
    return kelvin(lon, lat, np.fmax.reduce([ground_m(lon, lat), *(sheet_m(each, lon, lat) for each in CLOUDS)]))


@dataclass(frozen=True)
class Satellite:
    name: str
    lon_deg: float
    sweep: str
    orbit_m: float

    def rays(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Unit vectors, down, east and north, of scan angles."""
        if self.sweep == "x":
            return np.stack([np.cos(x) * np.cos(y), np.sin(x), np.cos(x) * np.sin(y)])
        return np.stack([np.cos(x) * np.cos(y), np.sin(x) * np.cos(y), np.sin(y)])

    def place(self, rays: np.ndarray, range_m: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Longitude, latitude and height along rays, by Bowring's formula."""
        x, y, z = self.orbit_m - range_m * rays[0], range_m * rays[1], range_m * rays[2]
        p, e2 = np.hypot(x, y), 1 - (B_M / A_M) ** 2
        reduced = np.arctan2(z * A_M, p * B_M)
        lat = np.arctan2(z + e2 / (1 - e2) * B_M * np.sin(reduced) ** 3, p - e2 * A_M * np.cos(reduced) ** 3)
        height = p * np.cos(lat) + z * np.sin(lat) - A_M * np.sqrt(1 - e2 * np.sin(lat) ** 2)
        return self.lon_deg + np.degrees(np.arctan2(y, x)), np.degrees(lat), height

    def render(self, x: np.ndarray, y: np.ndarray) -> dict[str, np.ndarray]:
        """Temperatures with and without the clouds, and the clouds' heights, for rays that meet the Earth."""
        rays = self.rays(x, y)
        range_m = np.full(x.shape, self.orbit_m - A_M - TOP_M)
        for _ in range(30):
            range_m += self.place(rays, range_m)[2] - TOP_M
        clear, cloud, top = (np.full(x.shape, np.nan) for _ in range(3))
        before = np.full((1 + len(CLOUDS), *x.shape), np.nan)
        while np.isnan(clear).any():
            lon, lat, height = self.place(rays, range_m)
            above = height - np.stack([ground_m(lon, lat), *(sheet_m(each, lon, lat) for each in CLOUDS)])
            for surface, met in enumerate((before > 0) & (above <= 0) & np.isnan(clear)):
                met &= np.isnan(top) | (surface == 0)
                back = STEP_M * above[surface][met] / (above[surface][met] - before[surface][met])
                there = self.place(rays[:, met], range_m[met] - back)
                if surface == 0:
                    clear[met] = kelvin(*there)
                else:
                    cloud[met], top[met] = kelvin(*there), there[2]
            before = above
            range_m += STEP_M
        return {"clear": clear, "cloudy": np.where(np.isnan(top), clear, cloud), "CTH": top}

"""Write the synthetic rasters and stations beside this file. Needs numpy and rasterio."""

from pathlib import Path

import numpy as np
import rasterio
from numpy.typing import NDArray
from rasterio.transform import from_origin

Values = NDArray[np.float64]

WIDTH, HEIGHT, CELL = 120, 90, 0.01
WEST, NORTH = 10.0, 47.0
NO_DATA = -9999


def elevation(lon: Values, lat: Values) -> Values:
    """Ridges and one peak, in metres."""
    east, south = lon - WEST, NORTH - lat
    ridges = np.sin(9 * east + 4 * south) * np.cos(7 * south - 3 * east)
    gullies = np.sin(31 * east - 13 * south) * np.sin(23 * south + 5 * east)
    peak = np.exp(-((east - 0.8) ** 2 + (south - 0.3) ** 2) / 0.03)
    heights: Values = np.rint(1100 + 450 * ridges + 120 * gullies + 1300 * peak)
    return heights


def temperature(lon: Values, lat: Values) -> Values:
    """In degrees Celsius: smooth weather, less 6.5 degrees for each kilometre of height."""
    return 24 + 2 * np.sin(3 * lon) + 1.5 * np.cos(5 * lat) - 0.0065 * elevation(lon, lat)


def write(name: str, values: Values, scale: float) -> None:
    with rasterio.open(
        Path(__file__).with_name(f"hills-{name}.tif"),
        "w",
        driver="GTiff",
        width=WIDTH,
        height=HEIGHT,
        count=1,
        dtype="int16",
        nodata=NO_DATA,
        crs="EPSG:4326",
        transform=from_origin(WEST, NORTH, CELL, CELL),
        compress="deflate",
        predictor=2,
    ) as raster:
        raster.write(np.nan_to_num(np.rint(values / scale), nan=NO_DATA).astype("int16"), 1)
        raster.descriptions, raster.scales = (name,), (scale,)


def main() -> None:
    random = np.random.default_rng(1)
    lines, columns = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    lon, lat = WEST + CELL * columns, NORTH - CELL * lines
    write("elevation", elevation(lon, lat), scale=1)

    image = temperature(lon, lat) + random.normal(0, 0.1, lon.shape)
    for column, line, radius in random.uniform([0, 0, 4], [WIDTH, HEIGHT, 10], (12, 3)):
        image[np.hypot((columns - column) / 1.5, lines - line) < radius] = np.nan
    write("temperature", image, scale=0.01)

    corners = [WEST, NORTH - CELL * HEIGHT], [WEST + CELL * WIDTH, NORTH]
    lon, lat = random.uniform(*corners, (200, 2)).round(4).T
    measured = temperature(lon, lat) + random.normal(0, 0.1, lon.shape)
    np.savetxt(
        Path(__file__).with_name("hills-stations.csv"),
        np.column_stack([lon, lat, elevation(lon, lat), measured]),
        fmt="%.4f,%.4f,%d,%.2f",
        header="lon,lat,elevation,temperature",
        comments="",
    )


if __name__ == "__main__":
    main()

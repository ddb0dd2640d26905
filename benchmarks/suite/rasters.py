"""Stations mapped over a large elevation raster, from one GeoTIFF to another, in a 4 GB heap."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import rasterio
from numpy.typing import NDArray
from rasterio.transform import from_origin

from suite.maps import GOALS, JOBS, goal_row, job_row, whole_microseconds
from suite.markdown import table
from suite.programs import fit, predict_from
from suite.workspace import Workspace

Values = NDArray[np.float64]

SIDE, CELL, TILE = 10_000, 30.0, 512
WEST, NORTH = 400_000.0, 5_300_000.0
CRS = "EPSG:32632"
STATIONS, NOISE = 2_000, 0.1


def _elevation(x: Values, y: Values) -> Values:
    ridges: Values = 600 * np.sin(x / 9e3) * np.cos(y / 7e3) + 90 * np.sin((x + 2 * y) / 800)
    return 1_000 + ridges


def _temperature(x: Values, y: Values) -> Values:
    return 20 + 2 * np.sin(x / 4e4) + np.cos(y / 3e4) - 0.0065 * _elevation(x, y)


def _centres(first: int, end: int) -> tuple[Values, Values]:
    """Of the cells in some lines."""
    lines, columns = np.mgrid[first:end, :SIDE] + 0.5
    return WEST + CELL * columns, NORTH - CELL * lines


def _write_elevation(path: Path) -> None:
    frame = {"crs": CRS, "transform": from_origin(WEST, NORTH, CELL, CELL)}
    tiles = {"tiled": True, "blockxsize": TILE, "blockysize": TILE}
    packing = {"dtype": "float32", "compress": "deflate", "predictor": 3, "zlevel": 1}
    with rasterio.open(path, "w", "GTiff", SIDE, SIDE, 1, **frame, **tiles, **packing) as raster:
        raster.descriptions = ("elevation",)
        for first in range(0, SIDE, TILE):
            end = min(SIDE, first + TILE)
            raster.write(_elevation(*_centres(first, end)), 1, window=((first, end), (0, SIDE)))


def _write_stations(path: Path) -> None:
    random = np.random.default_rng(1)
    corners = [WEST, NORTH - CELL * SIDE], [WEST + CELL * SIDE, NORTH]
    x, y = random.uniform(*corners, (STATIONS, 2)).T
    measured = _temperature(x, y) + random.normal(0, NOISE, STATIONS)
    columns = {"x": x, "y": y, "elevation": _elevation(x, y), "temperature": measured}
    pd.DataFrame(columns).to_csv(path, index=False)


def _rmse(vrt: Path) -> float:
    """Over every cell as GDAL reads it, so a tile that is missing or out of place shows."""
    squares = 0.0
    with rasterio.open(vrt) as raster:
        for first in range(0, SIDE, TILE):
            end = min(SIDE, first + TILE)
            predicted = raster.read(1, window=((first, end), (0, SIDE)))
            squares += np.square(predicted - _temperature(*_centres(first, end))).sum()
    return float(np.sqrt(squares) / SIDE)


def run(workspace: Workspace) -> None:
    elevation, stations = workspace.folder / "elevation.tif", workspace.folder / "stations.csv"
    _write_elevation(elevation)
    _write_stations(stations)
    options = {"response": "temperature", "covariates": "elevation", "method": "patch", "crs": CRS}
    model = fit(workspace.folder, stations, options)
    done = predict_from(workspace.folder, model, {"at": elevation, "format": "geotiff"})
    error = _rmse(done.out / "map.vrt")
    shutil.rmtree(done.out)
    written = sum(file["bytes"] for file in done.record["files"]) / 2**30
    row = [*job_row("`patch`", done, whole_microseconds(done)), f"{written:.2f}"]
    table(["Two cores, 4 GB", *JOBS, "Written, GB"], [row])
    table(GOALS, [goal_row(f"RMSE under the stations' noise of {NOISE}", error, high=NOISE)])

"""A rough surface that is known everywhere, as an image under clouds or as clustered soundings."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import rasterio
from numpy.typing import NDArray
from rasterio.transform import from_origin

Values = NDArray[np.float64]
Window = tuple[tuple[int, int], tuple[int, int]]

NOISE, CLOUD_COVER = 0.02, 0.2
CLUSTERED_SIDE, CLUSTERS, BACKGROUND = 10_000, 200, 0.1
STRIP_LINES, GROUP_ROWS = 256, 1_000_000

_KNOTS = np.random.default_rng(0).normal(size=(1_021, 1_021))


def _layer(x: Values, y: Values, spacing: float) -> Values:
    """Smoothly interpolated random knots, on a lattice that is turned by an angle of its own."""
    cos, sin = np.cos(spacing), np.sin(spacing)
    (i, u), (j, v) = (np.divmod(t / spacing, 1) for t in (cos * x + sin * y, cos * y - sin * x))
    u, v = u * u * (3 - 2 * u), v * v * (3 - 2 * v)
    i, j = (k.astype(np.int64) % len(_KNOTS) - 1 for k in (i, j))
    low = _KNOTS[i, j] + u * (_KNOTS[i + 1, j] - _KNOTS[i, j])
    high = _KNOTS[i, j + 1] + u * (_KNOTS[i + 1, j + 1] - _KNOTS[i, j + 1])
    blended: Values = low + v * (high - low)
    return blended


def height(x: Values, y: Values) -> Values:
    """It has detail at every scale from 6 units to 1,536."""
    layers = [(s / 1_536) ** 0.6 * _layer(x, y, s) for s in (6, 24, 96, 384, 1_536)]
    total: Values = np.sum(layers, axis=0)
    return total


def _cloudiness(x: Values, y: Values) -> Values:
    return _layer(x, y, 170) + 0.3 * _layer(x, y, 37)


def strips(side: int) -> Iterator[tuple[Window, Values, Values]]:
    """The lines of a square image, some at a time, with each cell's column and line."""
    for first in range(0, side, STRIP_LINES):
        end = min(side, first + STRIP_LINES)
        y, x = np.mgrid[first:end, :side].astype(np.float64)
        yield ((first, end), (0, side)), x, y


def write_clouded(path: Path, side: int) -> None:
    """The band z of a GeoTIFF, with a fifth of its cells missing."""
    random = np.random.default_rng(1)
    threshold = np.quantile(_cloudiness(*random.uniform(0, side, (2, 100_000))), 1 - CLOUD_COVER)
    frame = {"crs": "EPSG:32632", "transform": from_origin(400_000, 5_300_000, 10, 10)}
    packing = {"dtype": "float32", "nodata": np.nan, "tiled": True, "compress": "deflate"}
    with rasterio.open(path, "w", "GTiff", side, side, 1, **frame, **packing, zlevel=1) as raster:
        raster.descriptions = ("z",)
        for window, x, y in strips(side):
            z = height(x, y) + random.normal(0, NOISE, x.shape)
            raster.write(np.where(_cloudiness(x, y) > threshold, np.nan, z), 1, window=window)


def write_clustered(path: Path, rows: int, seed: int) -> None:
    """Rows x, y, z in no order: a thin background, and clusters whose widths differ thirtyfold."""
    places = np.random.default_rng(0)
    centres = places.uniform(0, CLUSTERED_SIDE, (CLUSTERS, 2))
    widths = 15 * 30 ** places.uniform(size=(CLUSTERS, 1))
    random = np.random.default_rng(seed)
    with pq.ParquetWriter(path, pa.schema([(name, pa.float64()) for name in "xyz"])) as writer:
        for first in range(0, rows, GROUP_ROWS):
            count = min(GROUP_ROWS, rows - first)
            cluster = random.integers(CLUSTERS, size=count)
            near = centres[cluster] + widths[cluster] * random.normal(size=(count, 2))
            anywhere = random.uniform(0, CLUSTERED_SIDE, (count, 2))
            x, y = np.where(random.uniform(size=(count, 1)) < BACKGROUND, anywhere, near).T
            z = height(x, y) + random.normal(0, NOISE, count)
            writer.write_table(pa.table({"x": x, "y": y, "z": z}))

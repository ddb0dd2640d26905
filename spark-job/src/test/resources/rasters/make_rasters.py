"""Write the rasters in this folder with GDAL, and what GDAL reads from them. Needs rasterio.

expected.csv has a line for each raster in forms/: its name, the centre of its last cell, and the
SHA-256 of its values. Those run cell by cell and band by band, each followed by a comma: an integer
in digits, a real number as the signed integer that has its bits, and no data as nothing.
"""

import hashlib
from pathlib import Path

import numpy as np
import rasterio
import rasterio.shutil
from rasterio.control import GroundControlPoint
from rasterio.transform import Affine

HERE = Path(__file__).parent
NORTH_UP = Affine(30, 0, 500_000, 0, -20, 4_000_000)
TILES = {"tiled": True, "blockxsize": 16, "blockysize": 16}
LZW, DEFLATE = {"compress": "lzw"}, {"compress": "deflate"}
BIG_ENDIAN = {"endianness": "big"}
RANDOM = np.random.default_rng(1)


def values(dtype, shape):
    if np.dtype(dtype).kind in "fc":
        return RANDOM.normal(0, 100, shape).astype(dtype)
    limits = np.iinfo(dtype)
    return RANDOM.integers(limits.min, limits.max, shape, dtype=dtype, endpoint=True)


def write(name, dtype, shape=(2, 19, 21), *, data=None, then=None, **options):
    data = values(dtype, shape) if data is None else data.astype(dtype)
    if options.get("nodata") is not None:
        data[:, 3:5, 2:9] = options["nodata"]
    count, height, width = data.shape
    options = {"crs": "EPSG:32633", "transform": NORTH_UP, "blockysize": 8, **options}
    path = HERE / f"{name}.tif"
    path.parent.mkdir(exist_ok=True)
    with rasterio.open(path, "w", "GTiff", width, height, count, dtype=dtype, **options) as raster:
        raster.write(data)
        if then:
            then(raster)
    return path


def scale(raster):
    raster.scales, raster.offsets = (0.02, 1), (-273.15, 0)
    raster.descriptions = ('température <"&amp;">', None)


def mask(raster):
    raster.write_mask(RANDOM.random(raster.shape) < 0.7)


def forms():
    write("forms/plain", "int16", nodata=-9999)
    write("forms/bytes", "int8", nodata=-128, compress="packbits", interleave="band")
    write("forms/lzw", "uint16", nodata=0, predictor=2, **LZW, **TILES, **BIG_ENDIAN)
    write("forms/deflate", "int32", predictor=2, interleave="band", **DEFLATE, **BIG_ENDIAN)
    write("forms/zstd", "uint32", nodata=2**32 - 1, compress="zstd", predictor=2, **TILES)
    write("forms/long", "int64", (1, 19, 21), predictor=2, bigtiff="yes", **DEFLATE, **BIG_ENDIAN)
    write("forms/unsigned-long", "uint64", (1, 19, 21), bigtiff="yes", **TILES)
    write("forms/float", "float32", nodata=-9999.9, predictor=3, **LZW, **TILES)
    write("forms/double", "float64", (1, 19, 21), nodata=np.nan, predictor=3, **DEFLATE)
    write("forms/half", "float32", nbits=16)
    write("forms/packed", "uint16", data=values("uint16", (2, 19, 21)) >> 4, nbits=12, **LZW)
    write("forms/scaled", "uint16", nodata=0, then=scale)
    write("forms/point", "uint8", then=lambda raster: raster.update_tags(AREA_OR_POINT="Point"))
    write("forms/south-up", "uint8", transform=Affine(30, 0, 500_000, 0, 20, 4_000_000))
    write("forms/rotated", "uint8", transform=NORTH_UP * Affine.rotation(25))
    write("forms/alpha", "uint8", data=values("uint8", (4, 19, 21)) >> 6, alpha="yes")
    # Enough codes to fill LZW's table more than once, and runs that repeat the newest code.
    runs = np.repeat(values("uint8", (1, 100, 100)), RANDOM.integers(1, 4, 100), axis=2)
    write("forms/long-lzw", "uint8", data=runs, blockysize=100, **LZW)
    for name, fill in (("sparse", -1), ("sparse-zero", None)):
        data = values("int16", (1, 19, 40))
        data[:, :16, 16:32] = fill or 0
        write(f"forms/{name}", "int16", data=data, nodata=fill, sparse_ok=True, **TILES, **LZW)
    source = write("forms/masked", "uint8", then=mask, **DEFLATE)
    options = {"blocksize": 16, "overview_count": 2, "predictor": "yes"}
    rasterio.shutil.copy(source, HERE / "forms/cloud-optimised.tif", driver="COG", **options)


def refused():
    small = (1, 16, 16)
    write("refused/jpeg", "uint8", small, compress="jpeg")
    write("refused/lerc", "uint8", small, compress="lerc")
    write("refused/complex", "complex64", (1, 2, 2))
    write("refused/grads", "uint8", small, crs="EPSG:4807", transform=Affine(1, 0, 2, 0, -1, 50))
    points = [GroundControlPoint(i, j, 5 * j, 3 * i) for i, j in ((0, 0), (0, 9), (9, 0))]
    write("refused/control-points", "uint8", small, transform=None, gcps=points)


def expected(path):
    with rasterio.open(path) as raster:
        text = []
        for band, factor, offset in zip(
            raster.read(masked=True), raster.scales, raster.offsets, strict=True
        ):
            numbers = band.data
            if band.dtype.kind == "f" or (factor, offset) != (1, 0):
                numbers = (numbers.astype("float64") * factor + offset).view("int64")
            text.append(np.where(np.ma.getmaskarray(band), "", numbers.astype(str)))
        cells = "".join(f"{value}," for value in np.stack(text, axis=-1).flat)
        x, y = raster.xy(raster.height - 1, raster.width - 1)
        return f"{path.stem},{x},{y},{hashlib.sha256(cells.encode()).hexdigest()}\n"


if __name__ == "__main__":
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True):
        forms()
        refused()
        write("unplaced", "uint8", (1, 2, 3), crs=None, transform=None)
    lines = map(expected, sorted(HERE.glob("forms/*.tif")))
    (HERE / "expected.csv").write_text("".join(lines))

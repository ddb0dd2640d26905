"""Write the rasters in this folder with GDAL, and what GDAL reads from them. Needs rasterio.

reported/ holds users' files, which it does not write.

expected.csv has a line for each raster that must be read: its name, the centre of its last cell,
and the SHA-256 of its values. Those run cell by cell and band by band, each followed by a comma: an
integer in digits, a real number as the signed integer that has its bits, and no data as nothing.
"""

import hashlib
from pathlib import Path

import numpy as np
import rasterio
import rasterio.shutil
from rasterio.control import GroundControlPoint
from rasterio.crs import CRS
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


def auxiliary(path, *bands, more=""):
    xml = "".join(f'<PAMRasterBand band="{n}">{b}</PAMRasterBand>' for n, b in enumerate(bands, 1))
    Path(f"{path}.aux.xml").write_text(f"<PAMDataset>{more}{xml}</PAMDataset>\n")


def no_data():
    """The ways to mark no data, and which of two wins."""
    shape = (2, 9, 8)

    def few(dtype, bands=2):
        return RANDOM.integers(0, 4, (bands, *shape[1:])).astype(dtype)

    def jointly(raster):
        raster.update_tags(NODATA_VALUES="1 2")

    for dtype in ("float32", "float64"):
        near = -9999.9 * (1 + RANDOM.integers(-9, 10, shape) * 1.1e-7)
        write(f"forms/nearly-{dtype}", dtype, data=near, nodata=-9999.9)
    write("forms/fraction", "int16", data=few("int16") - 2, nodata=-1.5)
    write("forms/joint", "uint8", data=few("uint8"), then=jointly)
    write("forms/joint-over-tag", "float32", data=few("float32"), nodata=3, then=jointly)
    write("forms/joint-over-alpha", "uint8", data=few("uint8"), alpha="yes", then=jointly)
    path = write("forms/aux-over-tag", "uint8", data=few("uint8"), nodata=3)
    auxiliary(path, "", "<NoDataValue>2</NoDataValue><Scale>0.5</Scale><Offset>7</Offset>")
    path = write("forms/aux-over-alpha", "uint8", data=few("uint8", 4), alpha="yes")
    auxiliary(path, "", "<NoDataValue>2</NoDataValue>")
    path = write("forms/aux-bytes", "float64", data=few("float64"))
    exactly_two = '<NoDataValue le_hex_equiv="0000000000000040">1</NoDataValue>'
    auxiliary(path, exactly_two, more="<GeoTransform>10, 3, 0, 50, 0, -2</GeoTransform>")
    path = write("forms/aux-joint", "uint8", data=few("uint8"), then=jointly)
    auxiliary(path, more='<Metadata><MDI key="NODATA_VALUES">0 3</MDI></Metadata>')


def spellings():
    """Each file's name starts with the code of the CRS that it spells, or nearly spells."""

    def without_code(code):
        return CRS.from_epsg(code).to_wkt().rsplit(",AUTHORITY", 1)[0] + "]"

    laea = "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80"
    metre = 'UNIT["metre",1,AUTHORITY["EPSG","9001"]]'
    foot = 'UNIT["foot",0.3048,AUTHORITY["EPSG","9002"]]'
    spelled = {
        **{f"same/{code}": without_code(code) for code in (2056, 2263, 2314, 3413, 3857, 29193)},
        "same/3035": laea,
        "other/3035-moved": laea.replace("4321000", "4321001"),
        "other/23033-no-datum": "+proj=utm +zone=33 +ellps=intl",
        "other/26915-in-feet": CRS.from_epsg(26915).to_wkt().replace(metre, foot),
    }
    (HERE / "crs").mkdir(exist_ok=True)
    for name, crs in spelled.items():
        write(f"crs/{name}", "uint8", (1, 1, 1), crs=crs)


def large():
    """Sparse files without a block. With no no-data value, each of their cells is 0."""
    (HERE / "large").mkdir(exist_ok=True)
    options = {"dtype": "uint8", "crs": "EPSG:32633", "transform": NORTH_UP, "sparse_ok": True}
    blocks = {"tiled": True, "blockxsize": 8192, "blockysize": 512, **DEFLATE}
    for name, side, nodata in (
        ("too-many-cells", 50_000, 0),
        ("too-much-data", 40_000, None),
        ("empty", 5_000, 0),
    ):
        path = HERE / f"large/{name}.tif"
        rasterio.open(path, "w", "GTiff", side, side, 1, nodata=nodata, **options, **blocks).close()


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
        return (
            f"{path.parent.name}/{path.stem},{x},{y},{hashlib.sha256(cells.encode()).hexdigest()}\n"
        )


if __name__ == "__main__":
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True):
        forms()
        refused()
        write("unplaced", "uint8", (1, 2, 3), crs=None, transform=None)
        no_data()
        spellings()
        large()
    misread = ("alpha_nodata", "f64_9999", "f64_fltmin", "pam_nodata")
    paths = [*sorted(HERE.glob("forms/*.tif")), *(HERE / f"reported/{n}.tif" for n in misread)]
    lines = map(expected, paths)
    (HERE / "expected.csv").write_text("".join(lines))

"""localgp reads the rasters that GDAL writes, and GDAL reads the maps that localgp writes."""

import itertools
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rasterio
import rasterio.shutil
import rasterio.warp
from rasterio.crs import CRS
from rasterio.transform import Affine

OUTPUTS = ("prediction", "prediction_variance", "prediction_lower", "prediction_upper")
STATUSES = ("ok", "extrapolated", "singular", "mle_failed", "missing_input")
CHEAP = ("--kernel", "exponential", "--theta", 1e4, "--nugget", 0.01, "--size", 6)
NORTH_UP = Affine(30, 0, 500_000, 0, -20, 4_000_000)


@pytest.fixture(scope="session")
def run(spark):
    """Runs a command line in the session's JVM, which saves starting one for each."""
    jvm = spark._jvm

    def run(*words: object) -> str:
        array = spark.sparkContext._gateway.new_array(jvm.String, len(words))
        for at, word in enumerate(words):
            array[at] = str(word)
        text = jvm.java.io.ByteArrayOutputStream()
        stream = jvm.java.io.PrintStream(text, True, "UTF-8")
        console = jvm.localgp.internal.command.Console(stream, stream, False)
        assert jvm.localgp.internal.cli.Program.run(array, console) == 0, text.toString("UTF-8")
        return text.toString("UTF-8")

    return run


@pytest.fixture
def sites(tmp_path: Path) -> tuple:
    """The options for a quick model of some rows within the rasters below."""
    x, y = np.random.default_rng(2).uniform([500_000, 3_999_500], [501_000, 4_000_000], (20, 2)).T
    frame = pd.DataFrame({"x": x, "y": y, "z": np.sin(x / 200) + np.cos(y / 90)})
    frame.to_csv(tmp_path / "sites.csv", index=False)
    return ("--train", tmp_path / "sites.csv", "--response", "z", *CHEAP)


def write(path: Path, data: np.ndarray, names: tuple = (), **options) -> Path:
    path.parent.mkdir(exist_ok=True)
    options = {"crs": "EPSG:32633", "transform": NORTH_UP, **options}
    with rasterio.open(path, "w", "GTiff", *data.shape[::-1], dtype=data.dtype, **options) as file:
        file.write(data)
        for band, name in enumerate(names, 1):
            file.set_band_description(band, name)
    return path


def assert_holds(path: Path, rows: pd.DataFrame, x: str = "x", y: str = "y") -> None:
    """Each row lies at the centre of a cell of its own, and each band has the row's value."""
    with rasterio.open(path) as raster:
        places = np.array(~raster.transform * (rows[x].to_numpy(), rows[y].to_numpy()))
        column, line = np.floor(places).astype(int)
        np.testing.assert_allclose(places, [column + 0.5, line + 0.5], atol=1e-6, rtol=0)
        assert sorted(line * raster.width + column) == list(range(raster.width * raster.height))
        assert np.isnan(raster.nodatavals).all()
        for name, band in zip(raster.descriptions, raster.read(), strict=True):
            if name == "prediction_status":
                expected = rows[name].map(STATUSES.index)
            elif name in rows:
                expected = rows[name]
            else:
                stem, number = name.rsplit("_", 1)
                expected = rows[stem].str[int(number) - 1]
            np.testing.assert_array_equal(band[line, column], expected.astype(float), name)


def predict_both(run, folder: Path, *words: object) -> tuple[Path, pd.DataFrame]:
    run("predict", *words, "--out", folder / "map", "--format", "geotiff", "--chunks", 4)
    run("predict", *words, "--out", folder / "rows")
    return folder / "map/map.vrt", pd.read_parquet(folder / "rows")


@pytest.mark.parametrize(
    "dtypes",
    [
        ("int8", "uint8", "int16", "uint16", "int32", "uint32", "int64"),
        ("uint64",),
        ("float32", "float64"),
    ],
    ids=" ".join,
)
def test_every_way_of_storing_numbers_is_read_as_gdal_reads_it(run, sites, tmp_path, dtypes):
    random, expected = np.random.default_rng(3), []
    for dtype in dtypes:
        real = dtype.startswith("float")
        predicted = itertools.product(("lzw", "deflate", "zstd"), (1, 2, 3) if real else (1, 2))
        for (compress, predictor), tiled, order in itertools.product(
            [("none", 1), ("packbits", 1), *predicted], (False, True), ("little", "big")
        ):
            data = np.frombuffer(random.bytes(2 * 17 * 18 * 8), dtype)[: 2 * 17 * 18].copy()
            data[(data != data) | (random.random(data.size) < 0.1)] = 7
            path = write(
                tmp_path / f"in/{len(expected):04}.tif",
                data.reshape(2, 17, 18),
                nodata=7,
                compress=compress,
                predictor=predictor,
                tiled=tiled,
                blockxsize=16,
                blockysize=16,
                endianness=order,
                interleave=random.choice(["pixel", "band"]),
                bigtiff=random.choice(["yes", "no"]),
            )
            with rasterio.open(path) as raster:
                bands = raster.read(masked=True).reshape(2, -1)
                expected.append(bands.astype(float) if real else bands.astype(object))
    run("predict", *sites, "--at", tmp_path / "in", "--out", tmp_path / "out")
    rows = pd.read_parquet(tmp_path / "out", dtype_backend="pyarrow")
    for name, band in zip(("band_1", "band_2"), np.ma.hstack(expected), strict=True):
        np.testing.assert_array_equal(rows[name].isna(), band.mask | (band.data != band.data))
        known = rows[name].notna().to_numpy()
        assert rows[name][known].tolist() == band.data[known].tolist()


@pytest.mark.parametrize(
    "transform",
    [NORTH_UP, Affine(30, 0, 500_000, 0, 20, 3_999_500), NORTH_UP * Affine.rotation(25)],
    ids=["north-up", "south-up", "rotated"],
)
def test_a_map_lies_on_its_raster_with_the_values_of_parquet(run, sites, tmp_path, transform):
    name = 'é <b a="1">&amp;]]>\' %s'
    data = np.random.default_rng(4).integers(0, 9, (1, 23, 31), "int16")
    at = write(tmp_path / "at.tif", data, (name,), transform=transform, nodata=0)
    with rasterio.open(at, "r+") as raster:
        raster.update_tags(AREA_OR_POINT="Point")
    vrt, rows = predict_both(run, tmp_path, *sites, "--at", at, "--diagnostics")

    assert_holds(vrt, rows)
    with rasterio.open(at) as source, rasterio.open(vrt) as result:
        assert (result.crs, result.shape) == (source.crs, source.shape)
        assert result.transform.almost_equals(source.transform, 1e-8)
        more = ("candidates_examined", "local_theta_1", "local_theta_2", name, "prediction_status")
        assert result.descriptions == (*OUTPUTS, *more)
        line = 0
        for path in sorted(vrt.parent.glob("*.tif")):
            with rasterio.open(path) as tile:
                window = ((line, line + tile.height), (0, result.width))
                assert (tile.crs, tile.descriptions) == (result.crs, result.descriptions)
                assert tile.transform.almost_equals(result.window_transform(window), 1e-8)
                np.testing.assert_array_equal(tile.read(), result.read(window=window))
                line += tile.height
        assert line == result.height


@pytest.mark.parametrize(
    "grid",
    ["x=500000:501000:41,y=3999500:4000000:11", "y=4000000:3999500:11,x=501000:500000:41"],
)
def test_a_grid_becomes_a_north_up_map(run, sites, tmp_path, grid):
    more = ("--crs", "EPSG:32633", "--quantiles", 0.1, "--draws", 2)
    vrt, rows = predict_both(run, tmp_path, *sites, "--grid", grid, *more)
    assert_holds(vrt, rows)
    with rasterio.open(vrt) as result, rasterio.open(next(vrt.parent.glob("*.tif"))) as tile:
        assert result.crs == tile.crs == CRS.from_epsg(32633)
        assert result.transform == Affine(25, 0, 499_987.5, 0, -50, 4_000_025)
        draws = ("prediction_draws_1", "prediction_draws_2")
        assert result.descriptions == (*OUTPUTS, "prediction_q10", *draws, "prediction_status")


CONE = "+lat_1=33 +lat_2=45 +lat_0=40 +lon_0=-97 +x_0=5 +y_0=7"
ORIGIN = "+lat_0=40 +lon_0=10 +x_0=5 +y_0=7 +datum=WGS84"
WITHOUT_CODES = [
    "ESRI:54009",
    "ESRI:102003",
    "+proj=sinu +R=6371007.181",
    "+proj=utm +zone=33 +south +ellps=intl +towgs84=-87,-98,-121",
    f"+proj=lcc {CONE} +datum=NAD27",
    f"+proj=eqdc {CONE} +datum=NAD83 +units=ft",
    f"+proj=lcc +lat_1=40 +k_0=0.99 {ORIGIN}",
    "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +datum=WGS84",
    "+proj=stere +lat_0=-90 +k=0.99 +lon_0=-45 +datum=WGS84",
    "+proj=merc +lat_ts=20 +lon_0=4 +datum=WGS84",
    "+proj=merc +k=0.9 +datum=WGS84",
    "+proj=eqc +lat_ts=30 +lon_0=4 +datum=WGS84 +units=km",
    "+proj=cea +lat_ts=30 +datum=WGS84",
    "+proj=mill +lon_0=4 +R=6371000",
    "+proj=robin +lon_0=4 +datum=WGS84",
    f"+proj=laea {ORIGIN} +units=us-ft",
    *(f"+proj={name} +k=0.99 {ORIGIN}" for name in ("tmerc", "stere", "sterea")),
    *(f"+proj={name} {ORIGIN}" for name in ("aeqd", "cass", "gnom", "ortho", "poly")),
    "+proj=longlat +ellps=clrk80ign +pm=paris",
    CRS.from_epsg(27700).to_wkt().replace("-100000", "-90000").rsplit(",AUTHORITY", 1)[0] + "]",
]


@pytest.mark.parametrize("crs", WITHOUT_CODES, ids=lambda crs: crs[:30])
def test_a_crs_without_a_code_reaches_the_map(run, tmp_path, crs):
    transform = Affine(1, 0, 10, 0, -1, 50) if "longlat" in crs else Affine(9, 0, 3e3, 0, -9, 5e3)
    at = write(tmp_path / "at.tif", np.ones((1, 2, 2), "uint8"), crs=crs, transform=transform)
    out = tmp_path / "out"
    words = ("--train", at, "--response", "band_1", *CHEAP, "--at", at, "--out", out)
    run("predict", *words, "--format", "geotiff")

    def on_earth(path: Path) -> list:
        with rasterio.open(path) as raster:
            xs, ys = ([0, 3e5], [0, 4e5]) if "km" not in crs else ([0, 300], [0, 400])
            points = raster.xy([0, 1], [0, 1]) if "longlat" in crs else (xs, ys)
            return np.ravel(rasterio.warp.transform(raster.crs, "EPSG:4326", *points)).tolist()

    for path in (out / "map.vrt", *out.glob("*.tif")):
        assert on_earth(path) == pytest.approx(on_earth(at), abs=1e-8, rel=0)


METRE, FOOT = 'metre",1,AUTHORITY["EPSG","9001"]', 'foot",0.3048,AUTHORITY["EPSG","9002"]'
RESPELLED = {
    "no code": lambda wkt: wkt.rsplit(",AUTHORITY", 1)[0] + "]",
    "no code at all": lambda wkt: re.sub(r",AUTHORITY\[[^]]*]", "", wkt),
    "in feet": lambda wkt: wkt.replace(METRE, FOOT),
}


@pytest.mark.parametrize("spelling", RESPELLED)
@pytest.mark.parametrize(
    ("code", "lon", "lat"),
    [
        (29193, -45, -15),
        (5563, 27, 49),
        (6387, -80, 19.4),
        (31467, 9, 50),
        (2136, -1, 6),
        (20790, -8, 39),
    ],
)
def test_a_map_keeps_its_datum_and_unit(run, tmp_path, code, lon, lat, spelling):
    crs = RESPELLED[spelling](CRS.from_epsg(code).to_wkt())
    at, out = write(tmp_path / "at.tif", np.ones((1, 2, 2), "uint8"), crs=crs), tmp_path / "out"
    words = ("--train", at, "--response", "band_1", *CHEAP, "--at", at, "--out", out)
    run("predict", *words, "--format", "geotiff")

    def place(path: Path) -> list:
        with rasterio.open(path) as raster:
            return np.ravel(rasterio.warp.transform("EPSG:4326", raster.crs, [lon], [lat])).tolist()

    assert place(out / "map.vrt") == pytest.approx(place(at), abs=1e-3, rel=0)


def test_the_reported_map_on_sad69_stays_in_its_place(run, root, tmp_path):
    at = root / "spark-job/src/test/resources/rasters/reported/sad69.tif"
    words = ("--train", at, "--response", "band_1", *CHEAP, "--at", at, "--out", tmp_path / "out")
    run("predict", *words, "--format", "geotiff")

    with rasterio.open(at) as source, rasterio.open(tmp_path / "out/map.vrt") as result:
        places = [rasterio.warp.transform(r.crs, "EPSG:4326", [0], [0]) for r in (source, result)]
    np.testing.assert_allclose(places[1], places[0], atol=1e-9, rtol=0)


def true_temperature(samples: Path) -> np.ndarray:
    """The formula of data-samples/make_rasters.py."""
    with rasterio.open(samples / "hills-elevation.tif") as raster:
        lon, lat = raster.transform * (np.mgrid[: raster.height, : raster.width][::-1] + 0.5)
        return 24 + 2 * np.sin(3 * lon) + 1.5 * np.cos(5 * lat) - 0.0065 * raster.read(1)


def test_stations_are_mapped_over_an_elevation_raster(run, samples, tmp_path):
    vrt, rows = predict_both(
        run,
        tmp_path,
        *("--train", samples / "hills-stations.csv", "--response", "temperature"),
        *("--covariates", "elevation", "--at", samples / "hills-elevation.tif"),
    )
    assert_holds(vrt, rows, "lon", "lat")
    with rasterio.open(vrt) as result:
        assert result.crs == CRS.from_epsg(4326)
        # Under the stations' own noise, where the map spreads by over 2 degrees.
        assert np.sqrt(np.mean((result.read(1) - true_temperature(samples)) ** 2)) < 0.1

    # GDAL keeps the statistics that a viewer asks for in the VRT, and beside a tile.
    for path in (vrt, next(vrt.parent.glob("*.tif"))):
        with rasterio.open(path) as raster:
            raster.stats()
    assert "STATISTICS_MEAN" in vrt.read_text()
    pages = []
    for name in ("map", "rows"):
        run("report", "--predictions", tmp_path / name, "--out", tmp_path / f"{name}.html")
        text = (tmp_path / f"{name}.html").read_text()
        pages.append(
            json.JSONDecoder().raw_decode(text, re.search('{"format_version', text).start())
        )
    assert pages[0][0]["maps"] == pages[1][0]["maps"]
    assert pages[0][0]["maps"]["varying"] == 3


def test_a_wide_map_is_compressed_and_may_hold_floats(run, sites, tmp_path):
    grid = ("--grid", "x=500000:501000:700,y=3999500:4000000:20", "--format", "geotiff")
    run("predict", *sites, *grid, "--out", tmp_path / "doubles")
    run("predict", *sites, *grid, "--out", tmp_path / "floats", "--float32")
    run("predict", *sites, *grid[:2], "--out", tmp_path / "rows")
    assert_holds(tmp_path / "doubles/map.vrt", pd.read_parquet(tmp_path / "rows"))
    with rasterio.open(tmp_path / "doubles/map.vrt") as doubles:
        expected = doubles.read().astype("float32")
    with rasterio.open(tmp_path / "floats/map.vrt") as floats:
        np.testing.assert_array_equal(floats.read(), expected, strict=True)
    tiles = list((tmp_path / "floats").glob("*.tif"))
    assert sum(tile.stat().st_size for tile in tiles) < 0.7 * expected.nbytes


def test_the_gaps_of_a_cloud_optimised_image_are_filled(run, samples, tmp_path):
    image, out = tmp_path / "image.tif", tmp_path / "out"
    options = {"blocksize": 32, "overview_count": 2}
    rasterio.shutil.copy(samples / "hills-temperature.tif", image, driver="COG", **options)
    words = ("--train", image, "--response", "temperature", "--at", image, "--out", out)
    said = run("predict", *words, "--format", "geotiff", "--kernel", "matern52")

    assert "x and y are degrees on the sphere" in said
    with rasterio.open(image) as source, rasterio.open(out / "map.vrt") as result:
        gaps = source.read_masks(1) == 0
        mean, _, lower, upper, observed, _ = result.read()
    truth = true_temperature(samples)[gaps]
    np.testing.assert_array_equal(np.isnan(observed), gaps)
    assert f"Read {(~gaps).sum():,} training rows" in said and "Dropped" not in said
    assert np.sqrt(np.mean((mean[gaps] - truth) ** 2)) < 0.25 * truth.std()
    assert np.mean((lower[gaps] < truth) & (truth < upper[gaps])) > 0.8

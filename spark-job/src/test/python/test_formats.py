"""The command line reads what pandas and pyarrow write, and real readers read what it writes.

LOCALGP_COMMAND replaces the launcher, as in "spark-submit spark-job/target/localgp.jar".
"""

import json
import os
import shlex
import subprocess
from pathlib import Path

import duckdb
import geopandas as gpd
import pandas as pd
import pyarrow as pa
import pyarrow.dataset as ds
import pyarrow.parquet as pq
import pytest
from pyarrow import feather

ROOT = Path(__file__).parents[4]
TABLES = ROOT / "spark-job/src/test/resources/tables"
INTERPOLATE = "--response y --kernel exponential --theta 1 --nugget 0 --size 5"


def predict(train: str, at: str, out: Path, file_format: str, *more: str) -> pa.Table:
    command = shlex.split(os.environ.get("LOCALGP_COMMAND", ""))
    subprocess.run(
        [
            *(command or [ROOT / "scripts/localgp"]),
            *("predict", "--train", TABLES / train, "--at", TABLES / at),
            *("--out", out, "--format", file_format, *INTERPOLATE.split(), *more),
        ],
        check=True,
        timeout=900,
    )
    return ds.dataset(out, format=file_format).to_table()


@pytest.mark.parametrize("file_format", ["csv", "arrow"])
def test_draws_are_lists_to_other_readers(tmp_path: Path, file_format: str) -> None:
    more = "--draws", "3", "--quantiles", "0.5", "--inputs", "a,b"
    result = predict("runs-zstd.feather", "runs-lz4.arrows", tmp_path / "out", file_format, *more)
    # With no noise, every surface passes through the training rows.
    for row in result.to_pylist():
        draws = row["prediction_draws"]
        values = json.loads(draws) if file_format == "csv" else draws
        assert [row["prediction_q50"], *values] == pytest.approx([row["y"]] * 4, abs=1e-5)


def test_pandas_reads_csv_output(tmp_path: Path) -> None:
    out = tmp_path / "out"
    predict("runs-zstd.feather", "runs-lz4.arrows", out, "csv")
    result = pd.concat(map(pd.read_csv, sorted(out.glob("*.csv"))), ignore_index=True)
    source = pd.read_feather(TABLES / "runs-pandas.feather")
    assert list(result["row_index"]) == list(range(len(source)))
    assert list(result["prediction"]) == pytest.approx(list(source["y"]), abs=1e-9)
    for name in ("site", "a", "b", "y"):
        assert list(result[name]) == list(source[name])
    assert list(pd.to_datetime(result["when"])) == list(source["when"])
    assert list(pd.to_timedelta(result["took"])) == list(source["took"])


@pytest.mark.parametrize(
    ("train", "at", "file_format"),
    [
        ("types.parquet", "types.feather", "parquet"),
        ("types.feather", "types.parquet", "arrow"),
    ],
)
def test_pyarrow_finds_every_carried_value(
    tmp_path: Path, train: str, at: str, file_format: str
) -> None:
    result = predict(train, at, tmp_path / "out", file_format, "--inputs", "nanos")
    source = feather.read_table(TABLES / "types.feather")
    assert result.select(source.column_names).to_pylist() == source.to_pylist()
    for name in ("int8", "float32", "decimal", "date", "nanos", "instant", "took"):
        assert result.schema.field(name).type == source.schema.field(name).type
    frame = result.to_pandas()
    assert list(frame["prediction"].isna()) == [False, True]
    assert frame["prediction"][0] == pytest.approx(1)
    assert list(frame["prediction_status"] == "ok") == [True, False]


@pytest.mark.parametrize("file_format", ["parquet", "arrow"])
def test_geopandas_gets_back_the_frame_that_it_saved(tmp_path: Path, file_format: str) -> None:
    source = gpd.GeoDataFrame(
        {
            "zz": [0.1, 0.2, 0.3],
            "month": pd.period_range("2024-01", periods=3, freq="M"),
            "band": pd.interval_range(0.0, 3.0, closed="left"),
            "took": pd.to_timedelta([1, 30, None], unit="h"),
        },
        geometry=gpd.points_from_xy([5e5, 6e5, 7e5], [4e6] * 3),
        crs=32633,
    ).set_index(pd.RangeIndex(101, 104, name="site_id"))
    source.to_parquet(tmp_path / "at.parquet")
    out = tmp_path / "out"
    predict("samples/train.csv", str(tmp_path / "at.parquet"), out, file_format, "--chunks", "1")
    if file_format == "parquet":
        result = gpd.read_parquet(out)
    else:
        result = gpd.read_feather(next(out.glob("*.arrow")))
    assert result.crs == source.crs
    pd.testing.assert_frame_equal(result.set_index("site_id")[source.columns], source)


def test_duckdb_gets_back_its_intervals_and_dates(tmp_path: Path) -> None:
    at = tmp_path / "at.parquet"
    source = duckdb.sql(
        """select 0.1::double zz, interval '14 months 3 days 4.5 seconds' iv,
        date '1582-10-10' gap, [date '0500-01-01 (BC)'] bc, date 'infinity' forever,
        timestamptz '-infinity' always, timestamptz '1000-03-01 00:00:00Z' old"""
    )
    source.write_parquet(str(at))
    predict("samples/train.csv", str(at), tmp_path / "out", "parquet")
    part = next((tmp_path / "out").glob("*.parquet"))
    result = duckdb.read_parquet(str(part)).select(*source.columns)
    assert result.types == source.types
    as_text = "columns(*)::varchar"
    assert result.select(as_text).fetchall() == source.select(as_text).fetchall()
    assert pq.ParquetFile(part).schema.column(1).converted_type == "INTERVAL"

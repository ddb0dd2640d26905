"""The command line reads what pandas and pyarrow write, and they read what it writes.

LOCALGP_COMMAND replaces the launcher, as in "spark-submit spark-job/target/localgp.jar".
"""

import os
import shlex
import subprocess
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.dataset as ds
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

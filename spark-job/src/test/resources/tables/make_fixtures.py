"""Write the Parquet and Arrow files beside this one, with real pandas and pyarrow.

make_described.py writes those in described/, and samples/README.md says what wrote the rest.
"""

import datetime as dt
import shutil
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import feather, ipc

HERE = Path(__file__).parent
ROWS = 300


def runs() -> pd.DataFrame:
    """Row i has a = i / 4, b = i % 7 and y = a - b, beside columns that are no inputs."""
    i = pd.Series(range(ROWS))
    start = pd.Timestamp("2024-01-31 12:00:00.000000001")
    frame = pd.DataFrame(
        {
            "site": (i % 3).map({0: "north", 1: "south", 2: "Zürich"}),
            "a": i / 4,
            "when": start + pd.to_timedelta(i, unit="s"),
            "b": i % 7,
            "took": pd.to_timedelta(i % 5, unit="h").astype("timedelta64[ns]"),
            "y": i / 4 - i % 7,
        }
    )
    return frame.astype({"site": "category", "when": "datetime64[ns]"})


def write_runs() -> None:
    frame = runs()
    table = pa.Table.from_pandas(frame)
    frame.to_parquet(HERE / "runs-pandas.parquet")
    indexed = frame.set_axis([row * row for row in range(ROWS)])
    indexed.to_parquet(HERE / "runs-indexed.parquet", compression="gzip")
    pq.write_table(
        table,
        HERE / "runs-groups.parquet",
        compression="zstd",
        row_group_size=128,
        data_page_version="2.0",
        write_page_checksum=True,
    )
    pq.write_table(table, HERE / "runs-lz4.parquet", compression="lz4")
    pq.write_table(table.slice(0, 2), HERE / "brotli.parquet", compression="brotli")
    frame.to_feather(HERE / "runs-pandas.feather")
    feather.write_feather(table, HERE / "runs-zstd.feather", compression="zstd", chunksize=128)
    for name, codec in (("runs-plain.arrows", None), ("runs-lz4.arrows", "lz4")):
        options = ipc.IpcWriteOptions(compression=codec)
        with ipc.new_stream(HERE / name, table.schema, options=options) as stream:
            stream.write_table(table, max_chunksize=128)
    shutil.rmtree(HERE / "partitioned", ignore_errors=True)
    pq.write_to_dataset(
        pa.table(
            {
                "a": [0.5, 1.5, 2.5],
                "b": [10, 10, 2],
                "site": ["a b/c", None, "007"],
                "y": [1.0, 2.0, 3.0],
            }
        ),
        HERE / "partitioned",
        partition_cols=["b", "site"],
        basename_template="part-{i}.parquet",
    )


def write_both(name: str, table: pa.Table) -> None:
    pq.write_table(table, HERE / f"{name}.parquet")
    feather.write_feather(table, HERE / f"{name}.feather")


def types() -> pa.Table:
    """One value of each type, and then a row of nulls."""
    noon = dt.datetime(1970, 1, 2, 12)
    values = {
        "int8": (-5, pa.int8()),
        "uint8": (200, pa.uint8()),
        "int32": (-70_000, pa.int32()),
        "uint32": (2**32 - 1, pa.uint32()),
        "int64": (2**53 + 1, pa.int64()),
        "uint64": (2**64 - 1, pa.uint64()),
        "float32": (0.375, pa.float32()),
        "decimal": (Decimal("-12.50"), pa.decimal128(9, 2)),
        "flag": (True, pa.bool_()),
        "date": (dt.date(1970, 1, 3), pa.date32()),
        "millis": (noon, pa.timestamp("ms")),
        "nanos": (noon, pa.timestamp("ns")),
        "instant": (noon, pa.timestamp("us", "UTC")),
        "clock": (dt.time(6), pa.time64("us")),
        "took": (dt.timedelta(hours=18), pa.duration("ms")),
        "text": ("007", pa.string()),
        "formula": ('=HYPERLINK("x")', pa.string()),
        "bytes": (b"\x00\xff", pa.binary()),
        "list": ([1.5, None], pa.list_(pa.float64())),
        "struct": ({"p.q": 1}, pa.struct([("p.q", pa.int64())])),
        "map": ([("k", 2)], pa.map_(pa.string(), pa.int64())),
    }
    columns = {name: pa.array([v, None], kind) for name, (v, kind) in values.items()}
    return pa.table({**columns, "x.1 `é`": [0.5, 1.5], "y": [1.0, 2.0]})


def main() -> None:
    write_runs()
    write_both("types", types())
    write_both("no-rows", types().slice(0, 0))
    write_both("text-cell", pa.table({"a": ["0.5", "1.5", "n.d."], "y": [1, 2, 3]}))
    wide = pa.array([Decimal(1)], pa.decimal256(60, 0))
    write_both("wide-decimal", pa.table({"a": [0.5], "huge": wide, "y": [1.0]}))
    # Buffers above 64 KiB span several LZ4 blocks, each of which refers to the last.
    cycle = pd.Series(range(40_000)) % 10
    pd.DataFrame({"a": cycle / 4, "y": cycle * 1.0}).to_feather(HERE / "long.feather")


if __name__ == "__main__":
    main()

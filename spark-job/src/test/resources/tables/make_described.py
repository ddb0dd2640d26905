"""Write described/: files whose meaning is in their metadata, or whose types are rare or new.

It needs pandas, pyarrow, geopandas and duckdb. Each file has an input zz.
"""

import base64
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb
import geopandas as gpd
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyarrow.parquet.encryption as pe
from pyarrow import feather

HERE = Path(__file__).parent / "described"
FREQUENCIES = "Y Y-JUN Q Q-MAR M 2M W W-WED D h min s ms us ns".split()  # noqa: SIM905


def write(name: str, **columns: Any) -> None:
    rows = len(next(iter(columns.values())))
    table = pa.table({"zz": [(row + 1) / 10 for row in range(rows)], **columns})
    if name.endswith(".parquet"):
        pq.write_table(table, HERE / name)
    else:
        feather.write_feather(table, HERE / name)


def write_indexes() -> None:
    """Row i of 10 has the label 50 - 3 i, in batches of 4. The slice keeps the whole range."""
    frame = pd.DataFrame({"zz": range(10)}, index=pd.RangeIndex(50, 20, -3, name="depth")) / 10
    frame.to_parquet(HERE / "index.parquet", row_group_size=4)
    frame.to_feather(HERE / "index.feather", chunksize=4)
    pq.write_table(pa.Table.from_pandas(frame).slice(2, 5), HERE / "index-sliced.parquet")


def write_pandas_types() -> None:
    """periods.csv is what pandas itself writes for the periods and intervals."""
    times = pd.DatetimeIndex(["2024-02-29 13:04:05.123456789", "1969-12-30", None])
    frame = pd.DataFrame({"zz": [0.1, 0.2, 0.3]})
    for frequency in FREQUENCIES:
        frame[frequency] = times.to_period(frequency)
    for closed in ("left", "right", "both", "neither"):
        frame[closed] = pd.arrays.IntervalArray.from_tuples([(0.5, 2), (2, 3), None], closed=closed)
    frame.to_parquet(HERE / "periods.parquet")
    frame.to_feather(HERE / "periods.feather")
    frame.to_csv(HERE / "periods.csv", index=False)
    hour = pa.duration("s")
    write(
        "nested-durations.parquet",
        lap=pa.array([{"took": 3600}], pa.struct([("took", hour)])),
        laps=pa.array([[3600]], pa.list_(hour)),
    )
    tensor = pa.fixed_shape_tensor(pa.float64(), [2])
    write(
        "tensor.feather",
        t=pa.ExtensionArray.from_storage(tensor, pa.array([[1, 2]], tensor.storage_type)),
    )


def write_geometries() -> None:
    points = gpd.GeoDataFrame({"zz": [0.1]}, geometry=gpd.points_from_xy([15], [52]), crs=4258)
    points.to_feather(HERE / "geo.feather")
    points.to_parquet(HERE / "geo-covered.parquet", write_covering_bbox=True)


def write_newer_types() -> None:
    write("float16.parquet", half=pa.array([1.5, -0.25], pa.float32()).cast(pa.float16()))
    cents = [Decimal("-12.50"), None]
    for suffix in ("parquet", "feather"):
        d32, d64 = pa.array(cents, pa.decimal32(5, 2)), pa.array(cents, pa.decimal64(12, 2))
        write(f"short-decimals.{suffix}", d32=d32, d64=d64)
    write("views.parquet", text=pa.array(["a"], pa.string_view()))
    for name, column, options in (
        ("geometry", "'POINT (15 52)'::geometry as place", ", geoparquet_version none"),
        ("variant", "42::variant as anything", ""),
        ("infinite-times", "'infinity'::timestamptz as t, '-infinity'::timestamp_ms as u", ""),
        ("intervals", "interval '14 months 3 days 4.5 seconds' as iv, {'iv': iv} as inner", ""),
    ):
        query = f"select 0.1::double as zz, {column}"
        duckdb.sql(f"copy ({query}) to '{HERE / name}.parquet' (format parquet{options})")
    pq.write_table(
        pa.table({"zz": [0.1], "n": [7]}),
        HERE / "split-bytes.parquet",
        use_dictionary=False,
        use_byte_stream_split=True,
    )


def write_nulls() -> None:
    """The first file has no values, so pandas and pyarrow guess its types."""
    (HERE / "nulls").mkdir(exist_ok=True)
    write("nulls/a.parquet", note=pa.array([None], pa.float64()), tags=[[]])
    write("nulls/b.parquet", note=["x"], tags=[[7]])


def write_faults() -> None:
    twice = pa.table([[0.1], [1.0], ["a"]], names=["zz", "x", "x"])
    pq.write_table(twice, HERE / "repeated.parquet")
    pair = pa.StructArray.from_arrays([[1], ["a"]], names=["k", "k"])
    feather.write_feather(twice.append_column("pair", pair), HERE / "repeated.feather")
    digits = pa.array([Decimal("1.00"), Decimal("123.45")], pa.decimal128(5, 2))
    for suffix in ("parquet", "feather"):
        write(f"overfull.{suffix}", d=digits.view(pa.decimal128(4, 2)))
        write(f"far-time.{suffix}", t=pa.array([[0], [2**62]], pa.list_(pa.timestamp("ms"))))
    far = pa.table({"zz": [0.1], "t": pa.array([2**46], pa.timestamp("s"))})
    pq.write_table(far, HERE / "far-int96.parquet", use_deprecated_int96_timestamps=True)


class OpenKeys(pe.KmsClient):
    """It hides nothing, as the files need only look encrypted."""

    def wrap_key(self, key: bytes, master_key: str) -> bytes:
        return base64.b64encode(key)


def write_encrypted() -> None:
    table = pa.table({"secret": [7], "zz": [0.1]})
    for name, plain_footer in (("encrypted", False), ("encrypted-column", True)):
        settings = pe.EncryptionConfiguration(
            footer_key="f", column_keys={"c": ["secret"]}, plaintext_footer=plain_footer
        )
        factory = pe.CryptoFactory(lambda _: OpenKeys())
        properties = factory.file_encryption_properties(pe.KmsConnectionConfig(), settings)
        pq.write_table(table, HERE / f"{name}.parquet", encryption_properties=properties)


def main() -> None:
    HERE.mkdir(exist_ok=True)
    write_indexes()
    write_pandas_types()
    write_geometries()
    write_newer_types()
    write_nulls()
    write_faults()
    write_encrypted()


if __name__ == "__main__":
    main()

"""Ways to name a table and its version, and a table in a store that Hadoop cannot open."""

import time
from collections.abc import Iterator
from pathlib import Path

import pytest
from job import MODEL, TRAIN, record
from lake import Lake, lake
from standalone import MIDDLE, OLDEST

SITES = "SELECT id, id / 30 AS x1, id % 7 / 7 AS x2 FROM range(30)"

# Iceberg keeps these catalogs' files in memory, so no client of a store is ever made.
STORES = [
    f"spark.sql.catalog.{scheme}{setting}"
    for scheme in ("s3", "gs")
    for setting in (
        "=org.apache.iceberg.spark.SparkCatalog",
        ".catalog-impl=org.apache.iceberg.inmemory.InMemoryCatalog",
        f".warehouse={scheme}://bucket/lake",
    )
]


@pytest.fixture(scope="module", params=[OLDEST, pytest.param(MIDDLE, marks=pytest.mark.extended)])
def owner(
    request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[Lake]:
    with lake(request.param, tmp_path_factory.mktemp("lake"), *STORES) as made:
        yield made


def read(owner: Lake, name: str, out: Path) -> tuple[str, int]:
    """The version and the rows that a run records."""
    owner.localgp(
        ["predict", "--train", TRAIN, *MODEL, "--at", f"table:{name}", "--out", out, "--overwrite"]
    )
    table = record(out)["data"]["at"]["table"]
    return table["version"], table["rows"]


@pytest.mark.parametrize("kind", ["delta", "iceberg"])
def test_a_time_in_seconds(owner: Lake, kind: str, tmp_path: Path) -> None:
    table = owner.create(kind, tmp_path.name, SITES)
    then, seconds = table.version(), int(time.time()) + 1
    time.sleep(1.1)
    owner.sql(f"INSERT INTO {table} VALUES (99, 0.5, 0.5)")

    for name in {str(table), f"{kind}.`{table.folder}`"}:
        assert read(owner, f"{name} TIMESTAMP AS OF {seconds}", tmp_path / "out") == (then, 30)


def test_a_name_of_one_or_two_parts(owner: Lake, tmp_path: Path) -> None:
    table = owner.create("iceberg", "short", SITES)
    owner.sql("USE lake.db")
    try:
        for name in ("short", "db.short"):
            assert read(owner, name, tmp_path / "out") == (table.version(), 30)
    finally:
        owner.sql("USE spark_catalog.default")


@pytest.mark.parametrize("scheme", ["s3", "gs"])
def test_a_store_that_only_iceberg_reads(owner: Lake, scheme: str, tmp_path: Path) -> None:
    owner.sql(f"CREATE NAMESPACE {scheme}.db")
    owner.sql(f"CREATE TABLE {scheme}.db.sites USING iceberg AS {SITES}")
    ((snapshot, files),) = owner.sql(
        f"SELECT snapshot_id, manifest_list FROM {scheme}.db.sites.snapshots"
    )

    assert files.startswith(f"{scheme}://")
    assert read(owner, f"{scheme}.db.sites", tmp_path / "out") == (str(snapshot), 30)

"""What the owner of a table does to it, and the ways in which it is named."""

import datetime
import json
import shutil
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from job import LAUNCHER, MODEL, TRAIN, record
from lake import Lake, Table, lake
from processes import Words, run
from standalone import MIDDLE, NEWEST, OLDEST, Spark, distribution

pytestmark = pytest.mark.extended

SITES = "SELECT id, id / 300 AS x1, id % 7 / 7 AS x2, int(id % 2) AS side FROM range(300)"
KEPT = [site for site in range(300) if site % 10 != 3]
both = pytest.mark.parametrize("kind", ["delta", "iceberg"])


@pytest.fixture(scope="module", params=[OLDEST, MIDDLE])
def owner(
    request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[Lake]:
    with lake(request.param, tmp_path_factory.mktemp("lake")) as made:
        yield made


def fill(owner: Lake, kind: str, name: str, query: str = SITES) -> Table:
    table = owner.create(kind, name, query, "PARTITIONED BY (side)")
    table.delete("id % 10 = 3")
    return table


@pytest.fixture
def sites(owner: Lake, kind: str, tmp_path: Path) -> Table:
    return fill(owner, kind, tmp_path.name)


def predict(at: object, out: Path, *more: str) -> Words:
    return ["predict", "--train", TRAIN, *MODEL, "--at", f"table:{at}", "--out", out, *more]


def ids(out: Path) -> list[int]:
    return list(pq.read_table(out)["id"].to_pylist())


def version(out: Path) -> str | None:
    return record(out)["data"]["at"]["table"]["version"]


def interrupt(sites: Table, out: Path) -> Words:
    sites.lake.interrupt(predict(sites, out, "--chunks", "30"), out)
    return predict(sites, out, "--resume")


@both
def test_time_travel(owner: Lake, sites: Table, tmp_path: Path) -> None:
    then, ((time,),) = sites.version(), owner.sql("SELECT string(current_timestamp())")
    names = [f"{sites} VERSION AS OF {then}", f"{sites} TIMESTAMP AS OF '{time}'"]
    if sites.kind == "delta":
        names.append(f"delta.`{sites.folder}@v{then}`")
    else:
        owner.sql(f"ALTER TABLE {sites} CREATE TAG march")
        names += [f"{sites}.tag_march", f"iceberg.`{sites.folder}` VERSION AS OF 'march'"]
    owner.sql(f"DELETE FROM {sites} WHERE id >= 100")
    for name in names:
        owner.localgp(predict(name, tmp_path / "out", "--overwrite"))
        assert (ids(tmp_path / "out"), version(tmp_path / "out")) == (KEPT, then), name
    for clause in ("VERSION AS OF 99", "TIMESTAMP AS OF 1999-01-01", "TIMESTAMP AS OF never"):
        printed = owner.localgp(predict(f"{sites} {clause}", tmp_path / "none"), status=2)
        assert "cannot be read" in printed
        print(printed)


@both
def test_a_refused_folder_names_the_table(owner: Lake, sites: Table, tmp_path: Path) -> None:
    out = tmp_path / "out"
    words = ["predict", "--train", TRAIN, *MODEL, "--at", sites.folder, "--out", out]
    name = owner.localgp(words, status=2).split("'table:")[1].split("'")[0]
    owner.localgp(predict(name, out))
    assert (ids(out), version(out)) == (KEPT, sites.version())
    assert "lies in" in owner.localgp(predict(sites, sites.folder / "out"), status=2)
    assert "was not found" in owner.localgp(predict("lake.db.nothing", out), status=2)
    print(owner.localgp(predict(f"{sites.kind}.`{tmp_path}/nothing`", out), status=2))


@both
def test_resume_after_compaction_and_vacuum(owner: Lake, sites: Table, tmp_path: Path) -> None:
    """The version is gone, but its rows are the same."""
    resume = interrupt(sites, tmp_path / "out")
    sites.compact()
    sites.forget_the_past()
    assert "no longer gives the rows" in owner.localgp(resume)
    assert (ids(tmp_path / "out"), version(tmp_path / "out")) == (KEPT, sites.version())
    assert record(tmp_path / "out")["resumed_chunks"] > 0


@both
def test_no_resume_after_a_change_and_vacuum(owner: Lake, sites: Table, tmp_path: Path) -> None:
    resume = interrupt(sites, tmp_path / "out")
    owner.sql(f"UPDATE {sites} SET x2 = 0.5 WHERE id = 299")
    sites.compact()
    sites.forget_the_past()
    assert "the data of --at has changed" in owner.localgp(resume, status=2)
    owner.localgp([*resume, "--overwrite"])
    assert record(tmp_path / "out")["resumed_chunks"] == 0


@both
def test_no_resume_with_a_table_made_anew(owner: Lake, sites: Table, tmp_path: Path) -> None:
    resume, before = interrupt(sites, tmp_path / "out"), sites.version()
    if sites.kind == "delta":
        shutil.rmtree(sites.folder)
    else:
        owner.sql(f"DROP TABLE {sites} PURGE")
    again = fill(owner, sites.kind, tmp_path.name, SITES.replace("/ 300", "/ 301"))
    assert sites.kind == "iceberg" or again.version() == before
    assert "the data of --at has changed" in owner.localgp(resume, status=2)


@both
def test_a_new_column(owner: Lake, sites: Table, tmp_path: Path) -> None:
    """An unfinished run keeps its columns. In Iceberg, the change makes no snapshot."""
    resume = interrupt(sites, tmp_path / "out")
    owner.sql(f"ALTER TABLE {sites} ADD COLUMN note string")
    owner.localgp(resume)
    assert ids(tmp_path / "out") == KEPT
    assert "note" not in pq.read_table(tmp_path / "out").column_names
    owner.localgp(predict(sites, tmp_path / "new"))
    assert "note" in pq.read_table(tmp_path / "new").column_names


@both
def test_an_empty_table_and_one_for_both(owner: Lake, sites: Table, tmp_path: Path) -> None:
    empty = sites.name.replace(tmp_path.name, "empty")
    owner.sql(f"CREATE TABLE {empty} (id long, x1 double, x2 double) USING {sites.kind}")
    owner.localgp(predict(empty, tmp_path / "out"))
    assert ids(tmp_path / "out") == []
    data = ["--train", f"table:{sites}", "--test", f"table:{sites}", "--inputs", "x1"]
    printed = owner.localgp(["evaluate", *data, "--response", "x2", "--theta", "1", "--json"])
    assert printed.count("Took a snapshot") == 1
    assert json.loads(printed.splitlines()[-1])["rows"] == len(KEPT)


@both
def test_a_view_of_a_table(owner: Lake, sites: Table, tmp_path: Path) -> None:
    owner.sql(f"CREATE OR REPLACE VIEW near AS SELECT * FROM {sites} WHERE id < 200")
    owner.interrupt(predict("near", tmp_path / "out", "--chunks", "30"), tmp_path / "out")
    owner.sql(f"DELETE FROM {sites} WHERE id > 250")
    owner.localgp(predict("near", tmp_path / "out", "--resume"))
    assert (ids(tmp_path / "out"), version(tmp_path / "out")) == (KEPT[:180], None)


def test_jdbc(owner: Lake, tmp_path: Path) -> None:
    """Derby comes with Spark. A random column stands for a table that is being written to."""
    out, source = tmp_path / "out", f"url 'jdbc:derby:memory:{owner.version};create=true'"
    split = "numPartitions 2, partitionColumn 'id', lowerBound 0, upperBound 3"
    rows = '(SELECT * FROM (VALUES (2, 1e0, {0}), (1, 0e0, {0})) t("id", "x1", "x2")) q'
    for value, options, status in (("0e0", split, 0), ("RANDOM()", "", 0), ("RANDOM()", split, 2)):
        settings = ", ".join(filter(None, [source, f"dbtable '{rows.format(value)}'", options]))
        owner.sql(f"CREATE OR REPLACE TEMPORARY VIEW live USING jdbc OPTIONS ({settings})")
        printed = owner.localgp(predict("live", out, "--overwrite"), status)
        assert ("keeps changing" in printed) == (status == 2)
        assert ids(out) == [1, 2]


@pytest.mark.parametrize("version", [OLDEST])
def test_hive_metastore(version: str, tmp_path: Path) -> None:
    """localgp finds the metastore in its folder, as Spark's shells do."""
    with lake(version, tmp_path, "spark.sql.catalogImplementation=hive") as owner:
        owner.sql(f"CREATE TABLE plain STORED AS ORC AS {SITES}")
        owner.sql(f"CREATE TABLE managed USING delta AS {SITES}")
        owner.sql("DELETE FROM managed WHERE id % 10 = 3")
    spark, out = Spark(distribution(version)), tmp_path / "out"
    printed = run(spark.submit(predict("managed", out)), tmp_path, spark.env, status=2)
    assert "--packages io.delta:delta-spark_2.12:3.3.2" in printed
    data = ["--train", "table:plain", "--at", "table:default.managed", "--inputs", "x1"]
    words = ["predict", *data, "--response", "x2", "--theta", "1", "--out", out]
    run(spark.submit(words, *owner.options), tmp_path, spark.env)
    assert ids(out) == KEPT
    assert record(out)["data"]["at"]["table"] == {"provider": "delta", "version": "1", "rows": 270}


def test_types_that_only_the_newest_spark_has(tmp_path: Path) -> None:
    point = bytes.fromhex("0101000000000000000000F03F0000000000000040")
    columns = [
        "word COLLATE UTF8_LCASE AS word",
        "0.5d AS x1, 0.5d AS x2, parse_json('[1, 2]') AS anything, TIME'12:30:00.5' AS noon",
        f"st_geomfromwkb(X'{point.hex()}', 4326) AS place",
    ]
    settings = ["spark.sql.timeType.enabled=true", "spark.sql.geospatial.enabled=true"]
    with lake(NEWEST, tmp_path, *settings) as owner:
        words = "VALUES ('b'), ('a'), ('B') t(word)"
        owner.sql(f"CREATE TEMPORARY VIEW new AS SELECT {', '.join(columns)} FROM {words}")
        assert "VARIANT" in owner.localgp(predict("new", tmp_path / "out"))
    table = pq.read_table(tmp_path / "out")
    assert table["word"].to_pylist() == ["B", "a", "b"]
    assert table.select(["anything", "noon", "place"]).to_pylist()[0] == {
        "anything": "[1,2]",
        "noon": datetime.time(12, 30, 0, 500000),
        "place": point,
    }
    assert json.loads(table.schema.metadata[b"geo"])["primary_column"] == "place"


def test_the_launcher(tmp_path: Path) -> None:
    """It has Spark's own sources, and no connector."""
    out = tmp_path / "out"
    sites = {"id": [2, 1], "x1": [0.5, 0.25], "x2": [0.5, 0.25]}
    pq.write_table(pa.table(sites), tmp_path / "sites.parquet")
    run([LAUNCHER, *predict("parquet.`./sites.parquet`", out)], tmp_path)
    assert ids(out) == [1, 2]
    assert "LOCALGP_CLASSPATH" in run([LAUNCHER, *predict("delta.`./a`", out)], tmp_path, status=2)
    assert {path.name for path in tmp_path.iterdir()} == {"command.log", "out", "sites.parquet"}

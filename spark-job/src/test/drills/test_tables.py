"""Delta and Iceberg under spark-submit, while another process commits to them."""

import os
import signal
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import pytest
from job import CHUNKS, ROWS, TRAIN, Job, finished_chunks, record
from lake import Lake, Table, lake
from processes import PATIENCE_SECONDS, Words, run, started, wait_for
from standalone import MIDDLE, OLDEST, Spark, cluster, conf, distribution

KRYO = "spark.serializer=org.apache.spark.serializer.KryoSerializer"


@dataclass(frozen=True)
class Tables:
    """The reference job's rows, in another order, with rows among them that are deleted."""

    job: Job
    train: Table
    at: Table
    versions: tuple[str, str]

    def words(self, out: Path, *more: str) -> Words:
        data = ["--train", f"table:{self.train}", "--at", f"table:{self.at}", "--inputs", "x1,x2"]
        return ["predict", *data, "--out", out, *self.job.model, "--chunks", str(CHUNKS), *more]

    def commit(self) -> None:
        """Any row of these versions would change the result."""
        self.train.lake.sql(f"INSERT INTO {self.train} VALUES (-1, 0.5, 0.5, 1000)")
        self.at.lake.sql(f"INSERT INTO {self.at} VALUES ('000000 first', 0.5, 0.5, 0)")
        assert self.train.version() != self.versions[0] and self.at.version() != self.versions[1]

    def check(self, out: Path) -> None:
        self.job.check(out)
        data = record(out)["data"]
        assert [data["train"]["table"], data["at"]["table"]] == [
            {"provider": self.train.kind, "version": self.versions[0], "rows": 4000},
            {"provider": self.at.kind, "version": self.versions[1], "rows": ROWS},
        ]


def make(owner: Lake, job: Job, train_kind: str, at_kind: str) -> Tables:
    runs = pyarrow.csv.read_csv(TRAIN)
    numbered = runs.add_column(0, "id", pa.array(range(len(runs))))
    pq.write_table(numbered, owner.folder / "runs.parquet")
    mixed = "SELECT /*+ REPARTITION(3) */ * FROM (SELECT * FROM parquet.`{}` UNION ALL {})"
    wrong = "SELECT 5000 + id, id / 50, id / 50, 777d FROM range(50)"
    train = owner.create(train_kind, "runs", mixed.format(owner.folder / "runs.parquet", wrong))
    train.delete("y = 777")
    wrong = "SELECT concat('00', id, ' wrong'), 0d, 0d, 777d FROM range(50)"
    at = owner.create(at_kind, "sites", mixed.format(job.locations, wrong))
    at.delete("name LIKE '%wrong'")
    return Tables(job, train, at, (train.version(), at.version()))


@pytest.fixture
def tables(version: str, at: str, job: Job, tmp_path: Path) -> Iterator[Tables]:
    (tmp_path / "lake").mkdir()
    with lake(version, tmp_path / "lake") as owner:
        yield make(owner, job, "iceberg" if at == "delta" else "delta", at)


def extended(*values: str) -> object:
    return pytest.param(*values, marks=pytest.mark.extended)


@pytest.mark.parametrize(("version", "at"), [(OLDEST, "delta"), extended(MIDDLE, "iceberg")])
def test_commits_during_a_run_and_before_its_resume(
    tables: Tables, version: str, tmp_path: Path
) -> None:
    """The run that continues has fewer cores, so Spark splits the tables in another way."""
    out, log = tmp_path / "out", tmp_path / "driver.log"
    spark, options = Spark(distribution(version)), tables.at.lake.options
    with started(spark.submit(tables.words(out), *options), log, spark.env) as driver:
        wait_for(lambda: finished_chunks(out), driver, log)
        os.killpg(driver.pid, signal.SIGSTOP)
        before = len(finished_chunks(out))
        tables.commit()
        os.killpg(driver.pid, signal.SIGCONT)
        wait_for(lambda: len(finished_chunks(out)) >= before + 3, driver, log)
    assert not out.exists()
    spark = Spark(spark.home, "local[1]")
    printed = run(spark.submit(tables.words(out, "--resume"), *options), tmp_path, spark.env)
    assert printed.count("Keeping to version") == 2
    assert before + 3 <= record(out)["resumed_chunks"] < CHUNKS
    tables.check(out)


@pytest.mark.parametrize(
    ("version", "at"), [extended(OLDEST, "iceberg"), extended(MIDDLE, "delta")]
)
def test_every_executor_killed_after_a_commit(tables: Tables, version: str, tmp_path: Path) -> None:
    """The snapshot is lost with them, so the tables are read again, after they have changed."""
    out, log = tmp_path / "out", tmp_path / "driver.log"
    with cluster(version, tmp_path) as spark:
        words = spark.submit(tables.words(out), *tables.at.lake.options, *conf(KRYO))
        with started(words, log, spark.env) as driver:
            wait_for(lambda: finished_chunks(out), driver, log)
            executors = spark.executors()
            for executor in executors:
                executor.suspend()
            tables.commit()
            assert len(finished_chunks(out)) < CHUNKS - 2
            for executor in executors:
                executor.kill()
            assert driver.wait(PATIENCE_SECONDS) == 0, log.read_text()
    tables.check(out)

"""Real Delta and Iceberg tables, and a Spark session of their owner's that writes to them."""

import contextlib
import itertools
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from job import TARGET, work_folder
from processes import LOOPBACK, Words, started, wait_for
from standalone import MIDDLE, NEWEST, OLDEST, Spark, conf, distribution

CONNECTORS = {
    OLDEST: [
        "io.delta:delta-spark_2.12:3.3.2",
        "io.delta:delta-storage:3.3.2",
        "org.apache.iceberg:iceberg-spark-runtime-3.5_2.12:1.10.1",
    ],
    MIDDLE: [
        "io.delta:delta-spark_2.13:4.0.0",
        "io.delta:delta-storage:4.0.0",
        "org.apache.iceberg:iceberg-spark-runtime-4.0_2.13:1.10.1",
    ],
    NEWEST: [],
}

# With these, a deletion leaves the rows in their files.
DELETES = {
    "delta": "'delta.enableDeletionVectors' = 'true'",
    "iceberg": "'format-version' = '2', 'write.delete.mode' = 'merge-on-read'",
}

# Enough for tables of a few files, and quicker.
SMALL = ["spark.sql.shuffle.partitions=4", "spark.databricks.delta.snapshotPartitions=1"]


def jar(coordinates: str) -> Path:
    folder = Path(os.environ["LOCALGP_CACHE"]).resolve() / "connectors"
    path = folder / "{1}-{2}.jar".format(*coordinates.split(":"))
    if not path.exists():
        copy = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy"
        options = [f"-Dartifact={coordinates}", f"-DoutputDirectory={folder}"]
        subprocess.run(["mvn", "-B", "-q", copy, *options], check=True)
    return path


@dataclass(frozen=True)
class Lake:
    version: str
    folder: Path
    session: subprocess.Popen[bytes]
    numbers: Iterator[int] = field(default_factory=itertools.count)

    @property
    def options(self) -> list[str]:
        """What a reader gives spark-submit. Delta's own settings are left to localgp."""
        jars = ",".join(str(jar(each)) for each in CONNECTORS[self.version])
        return ["--jars", jars, *conf(*catalog(self.folder), *SMALL)]

    def ask(self, **request: Any) -> dict[str, Any]:
        asked = self.folder / f"{next(self.numbers)}.request"
        (self.folder / "question").write_text(json.dumps(request, default=str))
        (self.folder / "question").rename(asked)
        wait_for(asked.with_suffix(".reply").exists, self.session, self.folder / "session.log")
        reply = dict(json.loads(asked.with_suffix(".reply").read_text()))
        assert "failure" not in reply, reply["failure"]
        return reply

    def sql(self, statement: str) -> list[list[Any]]:
        return list(self.ask(sql=statement)["rows"])

    def localgp(self, words: Words, status: int = 0) -> str:
        """Runs a command in the owner's session, which saves starting Spark."""
        reply = self.ask(words=words)
        assert reply["status"] == status, reply["printed"]
        return str(reply["printed"])

    def interrupt(self, words: Words, out: Path) -> None:
        """Leaves an unfinished run."""
        reply = self.ask(words=words, interrupt=work_folder(out))
        assert "The finished work is kept" in reply["printed"], reply["printed"]

    def create(self, kind: str, name: str, query: str, clause: str = "") -> "Table":
        if kind == "delta":
            made = Table(self, kind, f"delta.`{self.folder / name}`", self.folder / name)
        else:
            made = Table(self, kind, f"lake.db.{name}", self.folder / "iceberg/db" / name)
        properties = f"TBLPROPERTIES ({DELETES[kind]})"
        self.sql(f"CREATE TABLE {made} USING {kind} {clause} {properties} AS {query}")
        return made


@dataclass(frozen=True)
class Table:
    lake: Lake
    kind: str
    name: str
    folder: Path

    def __str__(self) -> str:
        return self.name

    def version(self) -> str:
        """From the table's own files, and not through Spark."""
        if self.kind == "delta":
            return str(max(int(path.stem) for path in self.folder.glob("_delta_log/0*.json")))
        latest = (self.folder / "metadata/version-hint.text").read_text().strip()
        metadata = json.loads((self.folder / f"metadata/v{latest}.metadata.json").read_text())
        return str(metadata["current-snapshot-id"])

    def delete(self, condition: str) -> None:
        """The rows must stay in their files, where a reader of plain files would find them."""
        self.lake.sql(f"DELETE FROM {self} WHERE {condition}")
        marks = "deletion_vector_*.bin" if self.kind == "delta" else "*-deletes.parquet"
        assert any(self.folder.rglob(marks))

    def compact(self) -> None:
        if self.kind == "delta":
            self.lake.sql(f"OPTIMIZE {self}")
        else:
            everything = "options => map('rewrite-all', 'true')"
            self.lake.sql(f"CALL lake.system.rewrite_data_files(table => '{self}', {everything})")

    def forget_the_past(self) -> None:
        if self.kind == "delta":
            self.lake.sql(f"VACUUM {self} RETAIN 0 HOURS")
        else:
            before = "older_than => TIMESTAMP '2200-01-01'"
            self.lake.sql(f"CALL lake.system.expire_snapshots(table => '{self}', {before})")


def catalog(folder: Path) -> list[str]:
    return [
        "spark.sql.catalog.lake=org.apache.iceberg.spark.SparkCatalog",
        "spark.sql.catalog.lake.type=hadoop",
        f"spark.sql.catalog.lake.warehouse={folder / 'iceberg'}",
    ]


@contextlib.contextmanager
def lake(version: str, folder: Path, *settings: str) -> Iterator[Lake]:
    spark = Spark(distribution(version))
    jars = [TARGET / "localgp.jar", *(jar(each) for each in CONNECTORS[version])]
    extensions = [
        "io.delta.sql.DeltaSparkSessionExtension",
        "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
    ]
    connected = [
        f"spark.sql.extensions={','.join(extensions)}",
        "spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.databricks.delta.retentionDurationCheck.enabled=false",
        "spark.sql.sources.parallelPartitionDiscovery.parallelism=2",
        *catalog(folder),
    ]
    words: Words = [
        *(spark.home / "bin/spark-submit", "--master", "local[2]"),
        *("--driver-class-path", ":".join(map(str, jars))),
        *("--driver-java-options", "--add-modules=jdk.incubator.vector -XX:TieredStopAtLevel=1"),
        *conf("spark.ui.enabled=false", f"spark.driver.host={LOOPBACK}", "spark.log.level=ERROR"),
        *conf(*(connected if CONNECTORS[version] else []), *SMALL, *settings),
        *(Path(__file__).with_name("lake_session.py"), folder),
    ]
    env = {**spark.env, "PYSPARK_PYTHON": sys.executable}
    with started(words, folder / "session.log", env) as session:
        yield Lake(version, folder, session)

"""The stages on a real Spark Connect server, from a client that has no Java."""

import contextlib
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from job import HOME, LAUNCHER, TARGET
from processes import LOOPBACK, Words, free_port, run, started, wait_for
from standalone import MIDDLE, NEWEST, Spark, conf, distribution, installed, on
from yarn import Hadoop

extended = pytest.mark.extended

NOTEBOOK = Path(__file__).with_name("notebook.py")
PACKAGE = HOME / "spark-job/src/main/python"
JAR = TARGET / "localgp.jar"
CLIENTS = {MIDDLE: "4.0.4", NEWEST: NEWEST}
VECTORS = "spark.driver.extraJavaOptions=--add-modules=jdk.incubator.vector"
SMALL = conf(VECTORS, "spark.ui.enabled=false", "spark.sql.shuffle.partitions=2")
LOCAL = ("--master", "local[2]", *SMALL)


@pytest.fixture(scope="module")
def data(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Training row 3 lacks its response and row 40 is far off. One location lacks an input."""
    folder, random = tmp_path_factory.mktemp("data"), np.random.default_rng(1)
    x1, x2 = random.random((2, 300))
    y = np.sin(4 * x1) + x2 + random.normal(0, 0.01, 300)
    y[3], y[40] = np.nan, 3.5
    train = {"x1": x1, "x2": x2, "y": y, "z": x1 * x2, "fold": np.arange(300) % 2}
    pq.write_table(pa.table(train), folder / "train.parquet")
    x1, x2 = random.random((2, 50))
    pq.write_table(pa.table({"x1": [*x1, 0.5], "x2": [*x2, None]}), folder / "locations.parquet")
    return folder


@pytest.fixture(scope="module")
def classic(data: Path) -> dict[str, Any]:
    """What the notebook sees in a classic local session."""
    spark = Spark(distribution(NEWEST))
    submit = [spark.home / "bin/spark-submit", *LOCAL, "--jars", JAR]
    env = {**spark.env, "PYSPARK_PYTHON": sys.executable, "PYTHONPATH": str(PACKAGE)}
    run([*submit, NOTEBOOK, data, data / "saved", data / "seen.json"], data, env)
    seen = dict(json.loads((data / "seen.json").read_text()))
    assert seen["loaded"] == seen["fitted"]
    assert "prediction_q10" in seen["quantiles"][0]
    assert "prediction_q10" not in seen["changed"]["predictions"][0]
    assert seen["scores"][1] < seen["scores"][0]
    assert all(seen["refusals"])
    return seen


@contextlib.contextmanager
def server(version: str, folder: Path, *options: str | Path, **env: str) -> Iterator[str]:
    spark, port, log = Spark(distribution(version)), free_port(), folder / "server.log"
    binding = "spark.connect.grpc.binding"
    words: Words = [
        *(spark.home / "bin/spark-submit", *options),
        *conf(f"{binding}.address={LOOPBACK}", f"{binding}.port={port}"),
        *("--class", "org.apache.spark.sql.connect.service.SparkConnectServer"),
    ]
    with started(words, log, {**spark.env, **env}) as process:
        wait_for(lambda: "Spark Connect server started" in log.read_text(), process, log)
        yield f"sc://{LOOPBACK}:{port}"


def client(version: str, remote: str, folder: Path, *words: str | Path, status: int = 0) -> str:
    """Runs Python with pyspark-client, and with nothing on the PATH."""
    packages = installed(f"pyspark-client=={CLIENTS[version]}", f"clients/{CLIENTS[version]}")
    assert not any(packages.rglob("*.jar"))
    env = {"PYTHONPATH": f"{packages}:{PACKAGE}", "PATH": "", "JAVA_HOME": ""}
    return run([sys.executable, "-S", *words], folder, {**env, "SPARK_REMOTE": remote}, status)


def require_the_same(seen: Path, classic: dict[str, Any]) -> None:
    found = json.loads(seen.read_text())
    for name, expected in classic.items():
        # As text, so that a NaN equals itself.
        assert json.dumps(found[name], indent=0) == json.dumps(expected, indent=0), name


@pytest.mark.parametrize("version", [v for v in on(NEWEST) if v.values[0] in CLIENTS])
def test_a_notebook_sees_what_a_classic_session_does(
    version: str, data: Path, classic: dict[str, Any], tmp_path: Path
) -> None:
    with server(version, tmp_path, *LOCAL, "--jars", JAR) as remote:
        printed = client(version, remote, tmp_path, NOTEBOOK, data, tmp_path, "seen.json")
    require_the_same(tmp_path / "seen.json", classic)
    assert "Dropped 1" in printed

    at = data / "locations.parquet"
    run([LAUNCHER, "predict", "--model", "model", "--at", at, "--out", "out"], tmp_path)
    rows = pq.read_table(tmp_path / "out").drop_columns("row_index").to_pylist()
    assert rows == classic["fitted"]["predictions"]


@extended
def test_a_server_on_yarn_that_keeps_its_models_on_disk(
    yarn: Hadoop, data: Path, classic: dict[str, Any], tmp_path: Path
) -> None:
    """It drops each model from memory at once. Its own disk is not the default file system."""
    for name in ("train.parquet", "locations.parquet"):
        yarn.hdfs.put(data / name, f"/data/{name}")
    settings = conf(
        f"spark.yarn.jars=local:{distribution(NEWEST)}/jars/*",
        *("spark.executor.instances=1", "spark.executor.cores=2"),
        VECTORS.replace("driver", "executor"),
        "spark.connect.session.connectML.mlCache.memoryControl.maxInMemorySize=1024",
    )
    options = ["--master", "yarn", *SMALL, *settings, "--jars", str(JAR)]
    with server(NEWEST, tmp_path, *options, HADOOP_CONF_DIR=str(yarn.conf)) as remote:
        printed = client(NEWEST, remote, tmp_path, NOTEBOOK, "/data", "/saved", "seen.json")
    assert "Dropped 1" in printed
    require_the_same(tmp_path / "seen.json", classic)
    assert set(yarn.hdfs.names("/")) == {"data", "saved", "user"}


SEND_THE_JAR = """
import runpy, sys
from pyspark.sql import SparkSession
import localgp

spark = SparkSession.builder.getOrCreate()
for action in (localgp.LocalGPRegressor, lambda: localgp.LocalGPRegressionModel.load("model")):
    try:
        action()
    except RuntimeError as error:
        print(error)
spark.addArtifact(str(localgp.find_jar()))
del sys.argv[0]
runpy.run_path(sys.argv[0])
"""


@extended
@pytest.mark.parametrize("version", CLIENTS)
def test_a_server_without_the_jar_can_be_sent_it(
    version: str, data: Path, classic: dict[str, Any], tmp_path: Path
) -> None:
    (tmp_path / "send.py").write_text(SEND_THE_JAR)
    with server(version, tmp_path, *LOCAL) as remote:
        words = ["send.py", NOTEBOOK, data, tmp_path, "seen.json"]
        printed = client(version, remote, tmp_path, *words)
    assert printed.count("The Spark Connect server has no localgp.jar") == 2
    require_the_same(tmp_path / "seen.json", classic)


READ_WHAT_WAS_SAVED = """
import json, sys
from pyspark.ml import PipelineModel
from pyspark.sql import SparkSession

locations, pipeline = sys.argv[1:]
rows = SparkSession.builder.getOrCreate().read.parquet(locations)
rows = PipelineModel.load(pipeline).transform(rows).drop("features").collect()
open("read.json", "w").write(json.dumps({"pipeline": [row.asDict() for row in rows]}))
"""


@extended
def test_each_kind_of_session_reads_the_others_pipeline(
    data: Path, classic: dict[str, Any], tmp_path: Path
) -> None:
    script, at = tmp_path / "read.py", data / "locations.parquet"
    script.write_text(READ_WHAT_WAS_SAVED + 'PipelineModel.load(pipeline).save("again")\n')
    with server(NEWEST, tmp_path, *LOCAL, "--jars", JAR) as remote:
        client(NEWEST, remote, tmp_path, script, at, data / "saved/pipeline")
    require_the_same(tmp_path / "read.json", {"pipeline": classic["pipeline"]})

    script.write_text(READ_WHAT_WAS_SAVED)
    (tmp_path / "read.json").unlink()
    spark = Spark(distribution(NEWEST))
    env = {**spark.env, "PYSPARK_PYTHON": sys.executable, "PYTHONPATH": str(PACKAGE)}
    submit = [spark.home / "bin/spark-submit", *LOCAL, "--jars", JAR]
    run([*submit, script, at, "again"], tmp_path, env)
    require_the_same(tmp_path / "read.json", {"pipeline": classic["pipeline"]})


@extended
def test_the_command_says_that_it_needs_a_classic_session(data: Path, tmp_path: Path) -> None:
    spark = Spark(distribution(NEWEST))
    submit = spark.home / "bin/spark-submit"
    known = ["--kernel", "gaussian", "--theta", "1", "--nugget", "0.01", "--overwrite"]
    fit = ["fit", "--train", data / "train.parquet", "--response", "y", *known, "--out", "model"]
    by_default = conf("spark.api.mode=connect")
    only_client = f"{JAR}:{spark.home}/jars/connect-repl/*"
    with server(NEWEST, tmp_path, *LOCAL) as remote:
        printed = [
            run([submit, "--remote", remote, JAR, *fit], tmp_path, spark.env, status=2),
            run([submit, JAR, *fit], tmp_path, {**spark.env, "SPARK_REMOTE": remote}, status=2),
            run([submit, *LOCAL, *by_default, JAR, *fit], tmp_path, spark.env, status=2),
            run([LAUNCHER, *fit, "--master", remote], tmp_path, status=2),
            run([LAUNCHER, *fit], tmp_path, {"SPARK_REMOTE": remote}),
            run(["java", "-cp", only_client, "localgp.cli.Main", *fit], tmp_path, status=1),
            client(NEWEST, remote, tmp_path, "-m", "localgp", *fit, status=1),
        ]
    for text in printed:
        assert "needs a classic Spark session" in text

"""The one jar under a real spark-submit."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.dataset
import pyarrow.parquet as pq
import pytest
from job import (
    CHUNKS,
    GATHERED,
    LAUNCHER,
    ROWS,
    TRAIN,
    Job,
    finished_chunks,
    record,
)
from processes import PATIENCE_SECONDS, Words, run, started, wait_for
from standalone import (
    KRYO,
    MIDDLE,
    NEWEST,
    OLDEST,
    VERSIONS,
    Spark,
    conf,
    distribution,
    on,
    stalling,
)


@pytest.mark.parametrize("version", on(MIDDLE))
@pytest.mark.parametrize("which", ["job", "patch_job"])
def test_local_mode(
    version: str, which: str, request: pytest.FixtureRequest, tmp_path: Path
) -> None:
    job: Job = request.getfixturevalue(which)
    local = Spark(distribution(version))
    printed = run(local.submit(job.words(tmp_path / "out")), tmp_path, local.env)
    assert " INFO " not in printed
    job.check(tmp_path / "out")
    assert record(tmp_path / "out")["versions"]["spark"] == version


@pytest.mark.parametrize("version", on(NEWEST))
def test_cluster_deploy_mode(spark: Spark, job: Job, tmp_path: Path) -> None:
    run(spark.submit(job.words(tmp_path / "out"), "--deploy-mode", "cluster"), tmp_path, spark.env)
    (driver,) = tmp_path.glob("*/driver-*/stdout")
    assert f"Wrote {ROWS:,} predictions" in driver.read_text()
    job.check(tmp_path / "out")


@pytest.mark.parametrize("version", on(OLDEST))
def test_client_mode_with_an_executor_killed(spark: Spark, job: Job, tmp_path: Path) -> None:
    out, log = tmp_path / "out", tmp_path / "driver.log"
    with started(spark.submit(job.words(out), *KRYO), log, spark.env) as driver:
        wait_for(lambda: len(finished_chunks(out)) >= 3, driver, log)
        spark.executors()[0].kill()
        done = len(finished_chunks(out))
        assert driver.wait(PATIENCE_SECONDS) == 0, log.read_text()
    print(f"killed an executor after {done} of {CHUNKS} chunks")
    assert done < CHUNKS - 1
    assert "exitStatus 137" in "".join(w.read_text() for w in tmp_path.glob("worker-*.log"))
    job.check(out)


@pytest.mark.parametrize("version", on(OLDEST))
def test_gathered_patches_with_every_executor_killed(
    spark: Spark, patch_job: Job, tmp_path: Path
) -> None:
    """The gathered predictions are lost with the executors, so they are all made again."""
    out, log, stall = tmp_path / "out", tmp_path / "driver.log", tmp_path / "stall"
    words = spark.submit(
        patch_job.words(f"store://{out}"), *KRYO, *conf(GATHERED), *stalling(stall)
    )
    with started(words, log, spark.env) as driver:
        wait_for(stall.exists, driver, log)
        for executor in spark.executors():
            executor.kill()
        assert driver.wait(PATIENCE_SECONDS) == 0, log.read_text()
    assert "Gathering the locations by patch" in log.read_text()
    patch_job.check(out)


@pytest.mark.parametrize("version", on(NEWEST))
@pytest.mark.parametrize("which", [pytest.param("job", marks=pytest.mark.extended), "patch_job"])
def test_speculation_with_a_slow_executor(
    spark: Spark, which: str, request: pytest.FixtureRequest, tmp_path: Path
) -> None:
    """One task hangs just after its receipt has landed, until a copy of it wins and kills it."""
    job: Job = request.getfixturevalue(which)
    out, events, stall = tmp_path / "out", tmp_path / "events", tmp_path / "stall"
    events.mkdir()
    settings = [
        GATHERED,
        "spark.speculation=true",
        "spark.eventLog.enabled=true",
        "spark.eventLog.compress=false",
        "spark.eventLog.rolling.enabled=false",
        f"spark.eventLog.dir={events}",
    ]
    options = [*stalling(stall), *conf(*settings)]
    run(spark.submit(job.words(f"store://{out}"), *options), tmp_path, spark.env)

    receipt, fate = stall.read_text().splitlines()
    chunk = int(Path(receipt).name.split("-")[1])
    (log,) = events.glob("app-*")
    ends = [e for e in map(json.loads, log.read_text().splitlines()) if "Task End Reason" in e]
    last = max(end["Stage ID"] for end in ends)
    won = [
        end["Task Info"]
        for end in ends
        if (end["Stage ID"], end["Task End Reason"]["Reason"]) == (last, "Success")
    ]
    copies = [task["Index"] for task in won if task["Speculative"]]
    print(f"chunk {chunk} stalled and was {fate}; speculative copies won chunks {copies}")
    assert fate == "killed"
    assert chunk in copies
    job.check(out)


@pytest.mark.extended
@pytest.mark.parametrize("version", [NEWEST])
def test_the_launcher_on_a_cluster(spark: Spark, job: Job, tmp_path: Path) -> None:
    where = ["--master", spark.master, "--conf", "spark.executor.memory=600m"]
    run([LAUNCHER, *job.words(tmp_path / "out", *where)], tmp_path)
    job.check(tmp_path / "out")


@pytest.fixture(scope="module")
def fitted(tmp_path_factory: pytest.TempPathFactory) -> pa.Table:
    folder = tmp_path_factory.mktemp("fitted")
    run([LAUNCHER, "predict", "--train", TRAIN, "--response", "y", *features(folder)], folder)
    return pq.read_table(folder / "out")


def features(folder: Path) -> Words:
    search = ["--method", "feature", "--features", "100", "--size", "20", "--diagnostics"]
    return ["--grid", "x1=-1:1:20,x2=-1:1:20", *search, "--out", folder / "out"]


@pytest.mark.extended
@pytest.mark.parametrize("version", VERSIONS)
def test_fit_features_and_scores(spark: Spark, fitted: pa.Table, tmp_path: Path) -> None:
    """The design (96 kB) is above the limit on results, and the model (7 MB) above Kryo's."""
    model = tmp_path / "model"
    limits = ["spark.kryoserializer.buffer.max=1m", "spark.driver.maxResultSize=64k"]
    options = [*KRYO, *conf(*limits)]
    search = ["--method", "feature", "--features", "100", "--size", "20"]
    jobs: list[Words] = [
        ["fit", "--train", TRAIN, "--response", "y", *search, "--out", model],
        ["predict", "--model", model, *features(tmp_path), "--format", "arrow", "--chunks", "7"],
        ["evaluate", "--model", model, "--method", "max-distance", "--json"],
    ]
    printed = [run(spark.submit(words, *options), tmp_path, spark.env) for words in jobs]
    assert pa.dataset.dataset(tmp_path / "out", format="arrow").to_table().to_pylist() == (
        fitted.to_pylist()
    )
    assert '"rows":4000' in printed[-1]


@pytest.mark.parametrize("version", on(NEWEST))
def test_bad_input_exits_2(version: str, job: Job, tmp_path: Path) -> None:
    local = Spark(distribution(version))
    printed = run(local.submit(job.words("out", "--level", "2")), tmp_path, local.env, status=2)
    assert "--level must be" in printed
    assert "\tat " not in printed

"""A partitioned design on a standalone cluster, which loses its executors and its driver."""

from pathlib import Path

import pytest
from job import CHUNKS, REGIONS, TRAIN, Job, finished_chunks, record
from processes import PATIENCE_SECONDS, Words, run, started, wait_for
from standalone import KRYO, NEWEST, OLDEST, Spark, conf, on, stalling

MEMORY = conf("spark.executor.memory=700m")


@pytest.mark.parametrize("version", on(OLDEST))
def test_every_executor_killed(spark: Spark, region_job: Job, tmp_path: Path) -> None:
    """The regions and both shuffles are lost, so all are made again from the training file."""
    out, log, stall = tmp_path / "out", tmp_path / "driver.log", tmp_path / "stall"
    words = spark.submit(region_job.words(f"store://{out}"), *KRYO, *MEMORY, *stalling(stall))
    with started(words, log, spark.env) as driver:
        wait_for(stall.exists, driver, log)
        for executor in spark.executors():
            executor.kill()
        assert driver.wait(PATIENCE_SECONDS) == 0, log.read_text()
    assert "Sending the rows to 8 regions" in log.read_text()
    region_job.check(out)


@pytest.mark.parametrize("version", on(NEWEST))
def test_driver_killed(spark: Spark, region_job: Job, tmp_path: Path) -> None:
    out, log, stall = tmp_path / "out", tmp_path / "driver.log", tmp_path / "stall"
    job = region_job.words(f"store://{out}", "--resume")
    # Only the first task to come by hangs, so the second driver is not held up.
    words = spark.submit(job, *MEMORY, *stalling(stall))
    alone = spark.submit(job, *MEMORY, *stalling(stall), *conf("spark.cores.max=1"))
    with started(alone, log, spark.env) as driver:
        wait_for(stall.exists, driver, log)
    done = finished_chunks(out)
    run(words, tmp_path, spark.env)
    region_job.check(out)
    assert 0 < record(out)["resumed_chunks"] == len(done) < CHUNKS


@pytest.mark.extended
@pytest.mark.parametrize("version", [OLDEST, NEWEST])
def test_executors_save_and_read_the_regions(spark: Spark, region_job: Job, tmp_path: Path) -> None:
    model, out = tmp_path / "model", tmp_path / "out"
    fit: Words = ["fit", "--train", TRAIN, *REGIONS, "--out", model]
    run(spark.submit(fit, *KRYO, *MEMORY), tmp_path, spark.env)
    predict: Words = ["predict", "--model", model, "--at", region_job.locations, "--out", out]
    run(spark.submit(predict, *KRYO, *MEMORY), tmp_path, spark.env)
    region_job.check(out)

"""Input, model and output on s3a://."""

from collections.abc import Iterator
from pathlib import Path

import pytest
from job import CHUNKS, MODEL, TRAIN, Job, contents, record
from processes import run, started, wait_for
from s3 import ACCESS_KEY, BUCKET, CONNECTOR, SECRET_KEY, Store, s3

PREDICT = [
    *("predict", "--model", "s3a://drill/model", "--at", "s3a://drill/in/*.parquet"),
    *("--out", "s3a://drill/out", "--chunks", str(CHUNKS)),
]


@pytest.fixture
def store(job: Job, small_result: Path, tmp_path: Path) -> Iterator[Store]:
    """A bucket with the inputs, a model fitted from them, and an earlier result."""
    with s3(tmp_path) as made:
        made.client.upload_file(str(TRAIN), BUCKET, "in/train.csv")
        made.client.upload_file(str(job.locations), BUCKET, "in/locations.parquet")
        for name, data in contents(small_result).items():
            made.client.put_object(Bucket=BUCKET, Key=f"out/{name}", Body=data)
        fit = ["fit", "--train", "s3a://drill/in/train.csv", *MODEL, "--out", "s3a://drill/model"]
        run(made.words(*fit), tmp_path, CONNECTOR)
        yield made


def test_round_trip_keeps_secrets(store: Store, job: Job, tmp_path: Path) -> None:
    printed = run(store.words(*PREDICT, "--overwrite", "--verbose"), tmp_path, CONNECTOR)
    job.check(store.download("out/", tmp_path / "out"))
    assert {key.split("/")[0] for key in store.objects()} == {"in", "model", "out"}
    store.download("model/", tmp_path / "model")
    assert "INFO" in printed
    for text in (printed, *(path.read_text() for path in tmp_path.glob("*/*.json"))):
        assert ACCESS_KEY not in text
        assert SECRET_KEY not in text


@pytest.mark.extended
def test_resume(store: Store, job: Job, small_result: Path, tmp_path: Path) -> None:
    log = tmp_path / "driver.log"
    with started(store.words(*PREDICT, "--overwrite"), log, CONNECTOR) as driver:
        wait_for(lambda: sum(key.endswith(".receipt") for key in store.objects()) >= 3, driver, log)
    assert contents(store.download("out/", tmp_path / "old")) == contents(small_result)
    run(store.words(*PREDICT, "--resume"), tmp_path, CONNECTOR)
    job.check(store.download("out/", tmp_path / "out"))
    assert record(tmp_path / "out")["resumed_chunks"] >= 3

"""Input, model and output on s3a://, served by moto on loopback."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import boto3
import pytest
from botocore.config import Config
from job import CHUNKS, LAUNCHER, MODEL, TARGET, TRAIN, Job, contents, record
from processes import LOOPBACK, Words, free_port, run, started, wait_for

ACCESS_KEY = "drill-dummy-access-key"
SECRET_KEY = "drill-dummy-secret-key"
BUCKET = "drill"
CONNECTOR = {"LOCALGP_CLASSPATH": f"{TARGET}/s3/*"}
PREDICT = [
    *("predict", "--model", "s3a://drill/model", "--at", "s3a://drill/in/*.parquet"),
    *("--out", "s3a://drill/out", "--chunks", str(CHUNKS)),
]


@dataclass(frozen=True)
class Store:
    client: Any
    launcher: Words

    def words(self, *job: str) -> Words:
        return [LAUNCHER, *job, *self.launcher]

    def objects(self, prefix: str = "") -> list[str]:
        found = self.client.list_objects_v2(Bucket=BUCKET, Prefix=prefix).get("Contents", [])
        return [entry["Key"] for entry in found if not entry["Key"].endswith("/")]

    def download(self, prefix: str, folder: Path) -> Path:
        folder.mkdir()
        for key in self.objects(prefix):
            self.client.download_file(BUCKET, key, str(folder / key.removeprefix(prefix)))
        return folder


@pytest.fixture
def store(job: Job, small_result: Path, tmp_path: Path) -> Iterator[Store]:
    """A bucket with the inputs, a model fitted from them, and an earlier result."""
    port, log = free_port(), tmp_path / "moto.log"
    endpoint = f"http://{LOOPBACK}:{port}"
    settings = {
        "endpoint": endpoint,
        "endpoint.region": "us-east-1",
        "path.style.access": "true",
        "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "access.key": ACCESS_KEY,
        "secret.key": SECRET_KEY,
    }
    options = [f"--conf=spark.hadoop.fs.s3a.{name}={value}" for name, value in settings.items()]
    with started([sys.executable, "-m", "moto.server", "-H", LOOPBACK, f"-p{port}"], log) as server:
        wait_for(lambda: "Running on" in log.read_text(), server, log)
        client = boto3.client(
            "s3",
            endpoint_url=endpoint,
            region_name="us-east-1",
            aws_access_key_id=ACCESS_KEY,
            aws_secret_access_key=SECRET_KEY,
            config=Config(proxies={}, defaults_mode="legacy"),
        )
        client.create_bucket(Bucket=BUCKET)
        client.upload_file(str(TRAIN), BUCKET, "in/train.csv")
        client.upload_file(str(job.locations), BUCKET, "in/locations.parquet")
        for name, data in contents(small_result).items():
            client.put_object(Bucket=BUCKET, Key=f"out/{name}", Body=data)
        made = Store(client, options)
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

"""An S3 server, which is moto on loopback, with one bucket."""

import contextlib
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import boto3
from botocore.config import Config
from job import LAUNCHER, TARGET
from processes import LOOPBACK, Words, free_port, started, wait_for
from standalone import conf

ACCESS_KEY = "drill-dummy-access-key"
SECRET_KEY = "drill-dummy-secret-key"
BUCKET = "drill"
CONNECTOR = {"LOCALGP_CLASSPATH": f"{TARGET}/s3/*"}


@dataclass(frozen=True)
class Store:
    client: Any
    settings: Words

    def words(self, *job: str) -> Words:
        return [LAUNCHER, *job, *self.settings]

    def objects(self, prefix: str = "") -> list[str]:
        found = self.client.list_objects_v2(Bucket=BUCKET, Prefix=prefix).get("Contents", [])
        return [entry["Key"] for entry in found if not entry["Key"].endswith("/")]

    def download(self, prefix: str, folder: Path) -> Path:
        folder.mkdir()
        for key in self.objects(prefix):
            self.client.download_file(BUCKET, key, str(folder / key.removeprefix(prefix)))
        return folder


@contextlib.contextmanager
def s3(folder: Path) -> Iterator[Store]:
    port, log = free_port(), folder / "moto.log"
    endpoint = f"http://{LOOPBACK}:{port}"
    settings = {
        "endpoint": endpoint,
        "endpoint.region": "us-east-1",
        "path.style.access": "true",
        "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "access.key": ACCESS_KEY,
        "secret.key": SECRET_KEY,
    }
    options = conf(*(f"spark.hadoop.fs.s3a.{name}={value}" for name, value in settings.items()))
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
        yield Store(client, options)

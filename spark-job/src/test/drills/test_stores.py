"""A GeoTIFF and a saved model, read and written on HDFS and on S3, by jobs on YARN."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import pytest
from job import HOME, LAUNCHER, TARGET, contents, record
from processes import Words, run
from s3 import BUCKET, CONNECTOR, s3
from standalone import NEWEST, conf
from yarn import Hadoop

pytestmark = pytest.mark.extended

IMAGE = HOME / "data-samples/hills-temperature.tif"
KNOWN = [
    *("--response", "temperature", "--kernel", "matern52", "--theta", "0.01", "--nugget", "0.01"),
    *("--process-variance", "local", "--size", "20", "--candidates", "40"),
]


def fit(root: str) -> Words:
    return ["fit", "--train", f"{root}/image.tif", *KNOWN, "--out", f"{root}/model"]


def predict(root: str) -> Words:
    data = ["--model", f"{root}/model", "--at", f"{root}/image.tif", "--out", f"{root}/map"]
    return ["predict", *data, "--format", "geotiff", "--chunks", "3", "--overwrite"]


def refit(root: str) -> Words:
    """From the map that was written."""
    bands = ["--inputs", "x,y", "--response", "prediction"]
    return ["fit", "--train", f"{root}/map", *bands, *KNOWN[2:], "--out", f"{root}/again"]


def essence(result: Path) -> dict[str, bytes]:
    """The files, less the run's id and what says when and from where they were made."""
    run_id = record(result)["run_id"]
    files = {
        name.replace(run_id, ""): data.replace(f"-{run_id}.tif".encode(), b".tif")
        for name, data in contents(result).items()
        if name not in ("_run.json", "SHA256SUMS")
    }
    if "model.json" in files:
        model = json.loads(files["model.json"])
        del model["provenance"]["created"], model["provenance"]["train"]
        files["model.json"] = json.dumps(model).encode()
    return files


@pytest.fixture(scope="module")
def local(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("local")
    (folder / "image.tif").symlink_to(IMAGE)
    for job in (fit, predict, refit):
        run([LAUNCHER, *job(".")], folder)
    assert record(folder / "again")["training"]["rows"] == 120 * 90
    return folder


@dataclass(frozen=True)
class Place:
    root: str
    settings: Words
    download: Callable[[str, Path], Path]


@pytest.fixture(params=["hdfs", "s3"])
def place(request: pytest.FixtureRequest, yarn: Hadoop, tmp_path: Path) -> Iterator[Place]:
    if request.param == "hdfs":
        yarn.hdfs.put(IMAGE, "/maps/image.tif")
        yield Place(
            f"{yarn.hdfs.address}/maps",
            [],
            lambda name, to: yarn.hdfs.download(f"/maps/{name}", to),
        )
    else:
        with s3(tmp_path) as store:
            store.client.upload_file(str(IMAGE), BUCKET, "image.tif")
            yield Place(
                f"s3a://{BUCKET}", store.settings, lambda name, to: store.download(f"{name}/", to)
            )


def test_a_map_from_a_saved_model(place: Place, yarn: Hadoop, local: Path, tmp_path: Path) -> None:
    def require_as_local(name: str, copy: str) -> None:
        assert essence(place.download(name, tmp_path / copy)) == essence(local / name)

    connector = conf(*(f"spark.{r}.extraClassPath={TARGET}/s3/*" for r in ("driver", "executor")))
    for job, mode in ((fit, "client"), (predict, "cluster")):
        options = ["--deploy-mode", mode, *connector, *map(str, place.settings)]
        run(yarn.submit(NEWEST, tmp_path, job(place.root), *options), tmp_path)
    require_as_local("model", "model")
    require_as_local("map", "first")

    for job in (predict, refit):
        run([LAUNCHER, *job(place.root), *place.settings], tmp_path, CONNECTOR)
    require_as_local("map", "second")
    require_as_local("again", "again")
    assert record(tmp_path / "first")["run_id"] != record(tmp_path / "second")["run_id"]

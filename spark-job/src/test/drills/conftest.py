import shutil
import signal
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest
from job import LAUNCHER, MODEL, PATCHES, REGIONS, TRAIN, Job, write_locations
from processes import run
from standalone import Spark, cluster
from yarn import Hadoop, hadoop


def pytest_configure() -> None:
    """A CI job that is stopped must still kill the masters and workers that it started."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--all", action="store_true", help="also run the extended drills")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if not config.getoption("--all"):
        config.hook.pytest_deselected(items=[i for i in items if "extended" in i.keywords])
        items[:] = [item for item in items if "extended" not in item.keywords]


def reference(folder: Path, model: tuple[str, ...]) -> Job:
    """The reference run, itself checked against the function that made the data."""
    made = Job(folder / "locations.parquet", folder / "out", model)
    write_locations(made.locations)
    run([LAUNCHER, *made.words(made.reference)], folder)
    made.check(made.reference)
    good = pq.read_table(made.reference, filters=[("prediction_status", "=", "ok")])
    errors = good["prediction"].to_numpy() - good["y"].to_numpy()
    assert np.sqrt(np.mean(errors**2)) < 0.01 * np.std(good["y"].to_numpy())
    return made


@pytest.fixture(scope="session")
def job(tmp_path_factory: pytest.TempPathFactory) -> Job:
    return reference(tmp_path_factory.mktemp("reference"), MODEL)


@pytest.fixture(scope="session")
def patch_job(tmp_path_factory: pytest.TempPathFactory) -> Job:
    return reference(tmp_path_factory.mktemp("patches"), PATCHES)


@pytest.fixture(scope="session")
def region_job(tmp_path_factory: pytest.TempPathFactory) -> Job:
    return reference(tmp_path_factory.mktemp("regions"), REGIONS)


@pytest.fixture(scope="session")
def small_result(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("earlier")
    grid = ["--grid", "x1=0:1:8,x2=0:1:8"]
    run([LAUNCHER, "predict", "--train", TRAIN, *MODEL, *grid, "--out", "out"], folder)
    return folder / "out"


@pytest.fixture(scope="module")
def yarn(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Hadoop]:
    with hadoop(tmp_path_factory.mktemp("hadoop")) as running:
        yield running


@pytest.fixture
def spark(version: str, tmp_path: Path) -> Iterator[Spark]:
    with cluster(version, tmp_path) as running:
        yield running


@pytest.fixture
def earlier(small_result: Path, tmp_path: Path) -> Path:
    """An output folder that holds another job's result."""
    return Path(shutil.copytree(small_result, tmp_path / "out"))

"""The tests run against an installed localgp; scripts/check-python installs it from a wheel."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

import localgp

ROOT = Path(__file__).resolve().parents[4]


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--all",
        action="store_true",
        help="install into new environments, with the dependencies and a jar built by Maven",
    )
    parser.addoption("--draw", action="store_true", help="replace the guide's pictures")


@pytest.fixture(scope="session")
def root() -> Path:
    return ROOT


@pytest.fixture(scope="session")
def samples() -> Path:
    return ROOT / "data-samples"


@pytest.fixture(scope="session")
def cli():
    def run(*words: object) -> str:
        command = [ROOT / "scripts" / "localgp", *map(str, words)]
        return subprocess.run(
            command, check=True, stdout=subprocess.PIPE, text=True, timeout=600
        ).stdout

    return run


@pytest.fixture(scope="session")
def spark() -> Iterator[SparkSession]:
    settings = {
        **localgp.spark_config(),
        "spark.master": "local[2]",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": "2",
    }
    session = SparkSession.builder.config(map=settings).getOrCreate()
    yield session
    session.stop()

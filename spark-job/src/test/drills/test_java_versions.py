"""A Java that is too new for a Spark."""

import subprocess
from pathlib import Path

import pytest
from job import HOME, MODEL, TARGET, TRAIN
from processes import run
from standalone import MIDDLE, OLDEST, distribution


@pytest.fixture(scope="module")
def java_25() -> Path:
    script = HOME / "scripts/newest-java"
    found = subprocess.run([script], stdout=subprocess.PIPE, text=True, check=False)
    if found.returncode == 3:
        pytest.skip("Java 25 comes from conda-forge, which needs micromamba.")
    found.check_returncode()
    return Path(found.stdout.strip()) / "bin/java"


@pytest.mark.parametrize("version", [OLDEST, MIDDLE])
def test_java_25_is_refused_at_the_start(java_25: Path, version: str, tmp_path: Path) -> None:
    jars = f"{TARGET / 'localgp.jar'}:{distribution(version)}/jars/*"
    words = ["fit", "--train", TRAIN, *MODEL, "--out", "model"]
    launcher = [java_25, "-Dlocalgp.launcher=true", "-cp", jars, "localgp.cli.Main"]

    printed = run([*launcher, *words], tmp_path, status=2)

    assert printed.startswith("Error: Java 25 cannot work with this Spark")
    assert "Java 17 or 21" in printed

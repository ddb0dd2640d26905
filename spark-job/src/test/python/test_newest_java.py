"""Java 25, and a trimmed runtime without the vector module, as many a container has."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from localgp import LocalGP

OPTIONS = {"kernel": "gaussian", "size": 10, "theta": 0.3}
ESTIMATOR = f"""
import pandas as pd
from localgp import LocalGP

rows = pd.read_csv("rows.csv")
LocalGP(**{OPTIONS}).fit(rows[["a", "b"]], rows["y"]).save("model")
LocalGP.load("model").predict_frame(rows).to_parquet("out")
"""


@pytest.fixture
def expected(tmp_path):
    """The predictions of the usual Java."""
    rows = pd.DataFrame(np.random.default_rng(1).random((80, 2)), columns=["a", "b"])
    rows["y"] = np.sin(4 * rows["a"]) + rows["b"]
    rows = rows.round(4)
    rows.to_csv(tmp_path / "rows.csv", index=False)
    return list(LocalGP(**OPTIONS).fit(rows[["a", "b"]], rows["y"]).predict(rows))


@pytest.fixture(scope="module")
def java_25(root):
    script = root / "scripts/newest-java"
    found = subprocess.run([script], stdout=subprocess.PIPE, text=True, check=False)
    if found.returncode == 3:
        pytest.skip("Java 25 comes from conda-forge, which needs micromamba.")
    found.check_returncode()
    return found.stdout.strip()


@pytest.fixture(scope="module")
def trimmed(tmp_path_factory):
    home = tmp_path_factory.mktemp("java") / "trimmed"
    modules = "--add-modules=java.se,jdk.management,jdk.security.auth,jdk.unsupported"
    jlink = os.path.join(os.path.dirname(os.path.realpath(shutil.which("javac"))), "jlink")
    subprocess.run([jlink, modules, "--output", home], check=True)
    return str(home)


@pytest.fixture(params=["java_25", "trimmed"])
def java(request):
    return request.getfixturevalue(request.param)


def on_java(home, folder, *words):
    env = {**os.environ, "JAVA_HOME": home, "LOCALGP_CLASS_DATA": "off"}
    done = subprocess.run(words, cwd=folder, env=env, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    # Java warns of each use of sun.misc.Unsafe, and of a package that it no longer has.
    assert "sun." not in done.stderr, done.stderr


@pytest.mark.parametrize("launcher", ["script", "package"])
def test_the_command_fits_saves_loads_and_predicts(launcher, java, expected, root, tmp_path):
    script = launcher == "script"
    command = [root / "scripts/localgp"] if script else [sys.executable, "-m", "localgp"]
    options = [f"--{name}={value}" for name, value in OPTIONS.items()]
    fit = ["fit", "--train=rows.csv", "--response=y", "--out=m"]
    on_java(java, tmp_path, *command, *fit, *options)
    on_java(java, tmp_path, *command, "predict", "--model=m", "--at=rows.csv", "--out=out")

    assert list(pd.read_parquet(tmp_path / "out")["prediction"]) == expected
    version = json.loads((tmp_path / "out/_run.json").read_text())["versions"]["java"]
    # A build may add a word such as "-internal" to its number.
    assert f'JAVA_VERSION="{version.partition("-")[0]}"' in Path(java, "release").read_text()


def test_the_estimator_fits_saves_loads_and_predicts(java, expected, tmp_path):
    on_java(java, tmp_path, sys.executable, "-c", ESTIMATOR)

    assert list(pd.read_parquet(tmp_path / "out")["prediction"]) == expected

"""The main job by the estimator and by the command, installed away from this checkout.

The git URL gives the last commit. With --all, each install makes a new environment, fetches the
dependencies and builds the jar. Otherwise it borrows this environment's, and the built jar.
"""

import os
import shutil
import subprocess
import sys
import venv

import pandas as pd
import pytest

ESTIMATE = """
import sys
import pandas as pd
import localgp

assert localgp.__file__.startswith(sys.prefix) and localgp.find_jar().is_relative_to(sys.prefix)
train, at = (pd.read_csv(f"surface-{n}.csv") for n in sys.argv[1:])
model = localgp.LocalGP().fit(train[["x1", "x2"]], train["y"])
model.predict_frame(at).to_parquet("estimated.parquet")
"""


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_estimator_and_the_command_agree(source, request, root, samples, tmp_path):
    if source == "wheel" and not request.config.getoption("--all"):
        pytest.skip("Every other test runs on an installed wheel.")
    variables = {k: v for k, v in os.environ.items() if k not in ("LOCALGP_JAR", "PYTHONPATH")}

    def run(*words, **further):
        subprocess.run(words, cwd=tmp_path, env=variables | further, check=True, timeout=1800)

    home = tmp_path / "my environment"
    venv.create(home, symlinks=True)
    python, pip = home / "bin/python", [sys.executable, "-m", "pip", "--quiet"]
    options, built = [], {}
    if not request.config.getoption("--all"):
        (packages,) = home.glob("lib/*/site-packages")
        (packages / "borrowed.pth").write_text(
            "\n".join(p for p in sys.path if p.endswith("-packages"))
        )
        options = ["--no-deps", "--no-build-isolation"]
        built = {"LOCALGP_JAR": str(root / "spark-job/target/localgp.jar")}
    package = f"git+{root.as_uri()}"
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", *options, root, **built)
        (package,) = tmp_path.glob("localgp-*.whl")
    run(*pip, "--python", python, "install", "--ignore-installed", *options, package, **built)

    for name in ("train", "locations"):
        shutil.copy(samples / f"surface-{name}.csv", tmp_path)
    run(python, "-c", ESTIMATE, "train", "locations")
    job = ["--train", "surface-train.csv", "--response", "y", "--at", "surface-locations.csv"]
    run(home / "bin/localgp", "predict", *job, "--out", "out")

    estimated = pd.read_parquet(tmp_path / "estimated.parquet")
    commanded = pd.read_parquet(tmp_path / "out")
    assert len(commanded) == len(pd.read_csv(samples / "surface-locations.csv"))
    pd.testing.assert_frame_equal(estimated, commanded[estimated.columns], check_exact=True)
    with pytest.raises(subprocess.CalledProcessError) as refused:
        run(home / "bin/localgp", "predict", "--size", "0")
    assert refused.value.returncode == 2

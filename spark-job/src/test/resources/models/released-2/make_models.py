"""Makes the models of ReleasedModelsTest and their predictions.

    python make_models.py LAUNCHER [NAME...]

LAUNCHER is scripts/localgp of commit 0f561ce, the first release that wrote format 2. No later
version may make them: the test is there to show that it reads them as that release did.
"""

import math
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).resolve().parent
Response = Callable[[float, float, float], list[float]]


def waves(a: float, b: float) -> float:
    return math.sin(5 * a) + math.cos(4 * b)


def uneven(a: float, b: float, noise: float) -> list[float]:
    return [math.sin(30 * (a - 1) ** 4) * math.cos(3 * b) + 0.01 * noise]


def plain(a: float, b: float, noise: float) -> list[float]:
    return [waves(a, b) + 0.05 * noise]


def skewed(a: float, b: float, noise: float) -> list[float]:
    return [math.exp(waves(a, b) + 0.1 * noise)]


def two_scales(a: float, b: float, noise: float) -> list[float]:
    return [3 * waves(a, b) + 0.4 * waves(5 * a, 6 * b) + 0.03 * noise]


def several(a: float, b: float, noise: float) -> list[float]:
    return [waves(a, b) + 0.05 * noise, 10 * waves(b, 2 * a) - noise]


PATCH = "--method patch --size 40"
SEARCH = "--method max-distance --size 15 --candidates 30"
# By name: the response, the options of the fit, and those of the prediction.
CASES: dict[str, tuple[Response, str, str]] = {
    "adapted": (uneven, f"{PATCH} --adapt on", ""),
    "adapted-rich": (
        two_scales,
        f"{PATCH} --adapt on --second-kernel on --linear-map on --mean linear",
        "--gradient",
    ),
    "multiscale-patches": (plain, f"{PATCH} --candidates 80 --adapt off --multiscale on", ""),
    "multiscale-search": (plain, f"{SEARCH} --multiscale on", ""),
    "varying-noise": (
        lambda a, b, noise: [waves(a, b) + (0.02 + 0.5 * a * a) * noise],
        f"{SEARCH} --varying-noise on",
        "",
    ),
    "rotated": (
        lambda a, b, noise: [math.sin(9 * (a + b)) + 0.3 * (a - b) + 0.03 * noise],
        f"{SEARCH} --linear-map on",
        "--gradient",
    ),
    "two-kernels": (two_scales, f"{SEARCH} --second-kernel on", ""),
    "transform": (
        lambda a, b, noise: [(2.5 + waves(a, b) + 0.1 * noise) ** 2],
        f"{SEARCH} --transform sqrt",
        "--quantiles 0.1,0.5 --above 6",
    ),
    "bounds": (
        lambda a, b, noise: [min(1.5, max(0.0, waves(a, b) + 0.2 * noise))],
        f"{SEARCH} --bounds 0,1.5",
        "--quantiles 0.1,0.5 --above 0",
    ),
    "responses": (several, f"{SEARCH} --responses y,z", ""),
    "shared-kernel": (several, f"{PATCH} --responses y,z --shared-kernel", ""),
    "draws-patches": (plain, f"{PATCH} --adapt on", "--draws 3"),
    "draws-search": (plain, SEARCH, "--draws 3 --latent"),
    "theta-log": (skewed, "--theta 0.2,0.3 --transform log --size 15", "--quantiles 0.5"),
}


def make(launcher: str, name: str, scratch: Path) -> None:
    response, fit, predict = CASES[name]
    generator = random.Random(name)
    lines = ["a,b,y,z" if "--responses" in fit else "a,b,y"]
    # Rows are thinned to a quarter only from 400, and again from 1,600.
    for _ in range(1800 if "--multiscale" in fit else 300):
        a, b = round(generator.random(), 3), round(generator.random(), 3)
        values = [a, b, *response(a, b, generator.gauss(0, 1))]
        lines.append(",".join(f"{value:.4f}" for value in values))
    (scratch / "train.csv").write_text("\n".join(lines) + "\n")
    # The mount keeps the scratch folder's name out of the model's provenance.
    mount = f"spark.hadoop.fs.viewfs.mounttable.fixture.link./data={scratch.as_uri()}"
    train = ["--train", "viewfs://fixture/data/train.csv", "--conf", mount, *fit.split()]
    train += [] if "--responses" in fit else ["--response", "y"]
    model, at = HERE / name, ["--at", str(HERE / "locations.csv"), *predict.split()]

    def keep_predictions(source: list[str], target: str) -> None:
        out = ["--format", "csv", "--chunks", "1", "--overwrite", "--out", str(scratch / "out")]
        subprocess.run([launcher, "predict", *source, *at, *out], check=True)
        shutil.copy(next((scratch / "out").glob("part-*")), model / target)

    subprocess.run([launcher, "fit", *train, "--out", str(scratch / "model")], check=True)
    model.mkdir(exist_ok=True)
    for file in ("model.json", "design.arrow", "SHA256SUMS"):
        shutil.copy(scratch / "model" / file, model)
    keep_predictions(["--model", str(model)], "predictions.csv")
    if "--theta" in fit:
        shutil.copy(scratch / "train.csv", model)
        keep_predictions(train, "whole-run.csv")


if __name__ == "__main__":
    for case in sys.argv[2:] or CASES:
        with tempfile.TemporaryDirectory() as folder:
            make(sys.argv[1], case, Path(folder))

"""The scikit-learn estimator, beside the command and the Java API. Each run is a new process."""

import math
import statistics
import time
from pathlib import Path

import numpy as np
import pandas as pd

from suite.markdown import table
from suite.programs import ROOT, java, on_cores, output_of, predict, python_with
from suite.workspace import Workspace

TURNS = 3
LOCATIONS = 1_000_000
MOST_RATIO = 1.2

SAMPLE = ROOT / "data-samples/surface-train.csv"
SAMPLE_LOCATIONS = ROOT / "data-samples/surface-locations.csv"

#: It prints what BulkPrediction does, and works out the same columns.
PROGRAM = """
import sys, time
import pandas as pd
from localgp import LocalGP

train, at = (pd.read_csv(path) for path in sys.argv[1:3])
model = LocalGP(method=sys.argv[3]).fit(train.drop(columns="y"), train["y"])
start = time.perf_counter()
predicted = model.predict_frame(at)
print(time.perf_counter() - start, predicted["prediction"].mean())
"""


def _estimate(workspace: Workspace, *arguments: str | Path, cores: list[str]) -> str:
    return output_of([*cores, *python_with(ROOT, workspace.folder), "-c", PROGRAM, *arguments])


def _first_predictions(workspace: Workspace) -> None:
    command, estimator = [], []
    for _ in range(TURNS):
        job = predict(workspace.folder, SAMPLE, SAMPLE_LOCATIONS, {"response": "y"})
        command.append(job.seconds)
        start = time.perf_counter()
        _estimate(workspace, SAMPLE, SAMPLE_LOCATIONS, "auto", cores=on_cores(2))
        estimator.append(time.perf_counter() - start)
    table(
        ["The README's sample", f"Whole process, s (median of {TURNS})"],
        [
            ["The command", f"{statistics.median(command):.1f}"],
            ["The estimator, from `import` to predictions", f"{statistics.median(estimator):.1f}"],
        ],
    )
    ratio = statistics.median(estimator) / statistics.median(command)
    print(f"The estimator over the command: {ratio:.2f}x. The goal is under 1.\n")


def _beside_java(workspace: Workspace, name: str, train: Path, at: Path, method: str) -> list[str]:
    ours, theirs = [], []
    for _ in range(TURNS):
        seconds, mean = map(float, _estimate(workspace, train, at, method, cores=[]).split())
        in_java = java("BulkPrediction", str(train), str(at), method).split()
        if not math.isclose(mean, float(in_java[1]), rel_tol=1e-10):
            raise SystemExit(f"The mean prediction is {mean} in Python, but {in_java[1]} in Java.")
        ours.append(seconds)
        theirs.append(float(in_java[0]))
    python, plain = statistics.median(ours), statistics.median(theirs)
    return [name, f"{python:.2f}", f"{plain:.2f}", f"{python / plain:.2f}"]


def run(workspace: Workspace) -> None:
    _first_predictions(workspace)
    square = workspace.folder / "square.csv"
    points = np.random.default_rng(1).uniform(-2, 2, (LOCATIONS, 2))
    pd.DataFrame(points, columns=["x1", "x2"]).assign(y=0).to_csv(square, index=False)
    cases = [
        ("The README's sample", SAMPLE, square, "auto"),
        ("Borehole, with patches", workspace.train(), workspace.locations(LOCATIONS), "patch"),
    ]
    table(
        [f"{LOCATIONS:,} locations, on every core", "Estimator, s", "Java, s", "Ratio"],
        (_beside_java(workspace, *case) for case in cases),
    )
    print(f"Each is the median of {TURNS}, without the fit. The goal is at most {MOST_RATIO}.")

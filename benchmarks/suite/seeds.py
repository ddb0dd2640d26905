"""How far each data set's result moves with the seed, and its fit's time beside a release's."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from suite.markdown import table
from suite.programs import ROOT, on_cores, output_of, python_with
from suite.real import KNOWN_ERRORS, figure, pairs
from suite.workspace import Workspace

SEEDS = os.environ.get("LOCALGP_BENCHMARK_SEEDS", "1,2,3").split(",")

#: A line of JSON for each seed. The first fit is in a new JVM, as a job's is.
PROGRAM = """
import json, sys, time
import pandas as pd
from localgp import LocalGP
from suite.real import interval_scores, rmse

train, at = (pd.read_csv(path).drop(columns=sys.argv[3], errors="ignore") for path in sys.argv[1:3])
response = train.columns[-1]
for seed in sys.argv[4:]:
    start = time.perf_counter()
    model = LocalGP(seed=int(seed)).fit(train.drop(columns=response), train[response])
    seconds = time.perf_counter() - start
    out, y = model.predict_frame(at.drop(columns=response)), at[response].to_numpy()
    coverage, score = interval_scores(out["prediction_lower"], out["prediction_upper"], y)
    searches = any("search of its own" in words for words in model.findings_)
    print(json.dumps([rmse(out["prediction"], y), coverage, score, searches, seconds]))
"""


def _fits(workspace: Workspace, checkout: Path, *arguments: str | Path) -> list[Any]:
    python = [*on_cores(2), *python_with(checkout, workspace.folder)]
    return [
        json.loads(line) for line in output_of([*python, "-c", PROGRAM, *arguments]).splitlines()
    ]


def _rows(workspace: Workspace, folder: Path) -> Iterator[list[str]]:
    for name, train, test in pairs(folder):
        files = (train, test, KNOWN_ERRORS.get(name, ""))
        fits = _fits(workspace, ROOT, *files, *SEEDS)
        errors = [fit[0] for fit in fits]
        _, coverage, score, searches, seconds = fits[0]
        earlier = _fits(workspace, workspace.release, *files, SEEDS[0]) if workspace.release else []
        yield [
            name,
            ", ".join(map(figure, errors)),
            f"{max(errors) / min(errors):.3f}",
            f"{coverage:.3f}",
            figure(score),
            "search" if searches else "patches",
            f"{seconds:.1f}",
            "".join(f"{seconds / fit[-1]:.2f}" for fit in earlier),
        ]


def run(workspace: Workspace) -> None:
    if workspace.data is None:
        print("No --data was given, so there are no real data sets.\n")
        return
    header = ["Set", "RMSE by seed", "Largest / least", "Coverage", "Interval score", "Method"]
    table([*header, "Fit, s", "Fit / release's"], _rows(workspace, workspace.data))

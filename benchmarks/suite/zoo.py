"""The automatic fit on random problems, beside an oracle that knows the true covariance."""

import io

import pandas as pd

from suite.fields import LAYOUTS
from suite.markdown import table
from suite.programs import ROOT, on_cores, output_of, python_with
from suite.workspace import Workspace

PROBLEMS = 10 * len(LAYOUTS)
BAD = 1.3

PROGRAM = """
import sys
from localgp import LocalGP
from suite.fields import LAYOUTS, problem
from suite.real import interval_scores, rmse

print("layout,error,coverage")
for seed in range(int(sys.argv[1])):
    p = problem(seed)
    out = LocalGP().fit(p.layout.rows, p.responses).predict_frame(p.layout.at)
    error = rmse(out["prediction"], p.truth) / rmse(p.oracle, p.truth)
    coverage, _ = interval_scores(out["prediction_lower"], out["prediction_upper"], p.observed)
    print(LAYOUTS[seed % len(LAYOUTS)].__name__.replace("_", " "), error, coverage, sep=",")
"""


def _row(name: str, results: pd.DataFrame) -> list[str]:
    error = results["error"]
    figures = [f"{error.median():.3f}", f"{error.max():.2f}", str((error > BAD).sum())]
    return [name, *figures, f"{results['coverage'].mean():.3f}"]


def run(workspace: Workspace) -> None:
    python = [*on_cores(2), *python_with(ROOT, workspace.folder)]
    results = pd.read_csv(io.StringIO(output_of([*python, "-c", PROGRAM, str(PROBLEMS)])))
    rows = [_row(str(name), some) for name, some in results.groupby("layout", sort=False)]
    header = ["Layout", "Median RMSE / oracle's", "Worst", f"Over {BAD}", "Coverage"]
    table(header, [*rows, _row(f"All {PROBLEMS}", results)])

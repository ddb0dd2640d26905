"""Synthetic situations, each beside an oracle: a dense process that knows the true model."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from suite.markdown import table
from suite.programs import predict
from suite.real import pairs, rmse
from suite.workspace import Workspace

#: What a user must declare, as no fit could know it.
DECLARED = {
    "angle": {"periodic": "direction=360"},
    "solvent": {"inputs": "heat,pressure,solvent"},
    "elevation": {"covariates": "elevation"},
    "transect": {"mean": "linear"},
    "stations": {"inputs": "east,north,date"},
}
MOST_ERROR, MOST_WIDTH, MOST_SHORTFALL = 1.3, 1.5, 0.07


def _rows(workspace: Workspace, folder: Path) -> Iterator[list[str]]:
    for name, train, test in pairs(folder):
        job = predict(workspace.folder, train, test, {"response": "y", **DECLARED.get(name, {})})
        at = pd.read_parquet(job.out)
        error = rmse(at["prediction"], at["truth"]) / rmse(at["oracle"], at["truth"])
        widths, coverages = {}, {}
        for who in ("prediction", "oracle"):
            lower, upper = at[f"{who}_lower"], at[f"{who}_upper"]
            widths[who] = (upper - lower).mean()
            coverages[who] = at["y"].between(lower, upper).groupby(at["region"]).mean()
        width = widths["prediction"] / widths["oracle"]
        shortfall = (coverages["oracle"].clip(upper=0.95) - coverages["prediction"]).max()
        holds = error <= MOST_ERROR and width <= MOST_WIDTH and shortfall <= MOST_SHORTFALL
        yield [name, f"{error:.2f}", f"{width:.2f}", f"{shortfall:.3f}", "yes" if holds else "NO"]


def run(workspace: Workspace) -> None:
    if workspace.cases is None:
        print("No --cases was given, so there are none to try.\n")
        return
    header = ["Case", "RMSE / oracle's", "Width / oracle's", "Worst coverage shortfall", "Holds"]
    table(header, _rows(workspace, workspace.cases))

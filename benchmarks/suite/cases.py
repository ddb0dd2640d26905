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
    "forecast": {"inputs": "east,north,date"},
    "presence": {"above": "0"},
    "counts": {"exposure": "effort"},
    "fidelity": {"source": "fidelity"},
}
HEADER = ["Case", "RMSE / oracle's", "Width / oracle's", "Worst coverage shortfall", "Holds"]
MOST_ERROR, MOST_WIDTH, MOST_SHORTFALL = 1.3, 1.5, 0.07


def verdict(at: pd.DataFrame) -> list[str]:
    error = rmse(at["prediction"], at["truth"]) / rmse(at["oracle"], at["truth"])
    widths, coverages = {}, {}
    for who in ("prediction", "oracle"):
        lower, upper = at[f"{who}_lower"], at[f"{who}_upper"]
        widths[who] = (upper - lower).mean()
        coverages[who] = at["y"].between(lower, upper).groupby(at["region"]).mean()
    width = widths["prediction"] / widths["oracle"]
    shortfall = (coverages["oracle"].clip(upper=0.95) - coverages["prediction"]).max()
    holds = error <= MOST_ERROR and width <= MOST_WIDTH and shortfall <= MOST_SHORTFALL
    return [f"{error:.2f}", f"{width:.2f}", f"{shortfall:.3f}", "yes" if holds else "NO"]


def _rows(workspace: Workspace, folder: Path) -> Iterator[list[str]]:
    for name, train, test in pairs(folder):
        job = predict(workspace.folder, train, test, {"response": "y", **DECLARED.get(name, {})})
        at = pd.read_parquet(job.out)
        yield [name, *verdict(at)]
        if "probability_above" in at:
            yield [
                f"{name}, by probability_above",
                *verdict(at.assign(prediction=at["probability_above"])),
            ]


def run(workspace: Workspace) -> None:
    if workspace.cases is None:
        print("No --cases was given, so there are none to try.\n")
        return
    table(HEADER, _rows(workspace, workspace.cases))

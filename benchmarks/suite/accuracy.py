"""Accuracy and time with no options but the files, beside peers. Scored here, not by localgp."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import norm

from suite import lagp, vecchia
from suite.markdown import table
from suite.programs import predict
from suite.workspace import Workspace

HEADER = ["MAE", "RMSE", "CRPS", "Interval score", "Coverage", "Fit, s", "In all, s"]
TAIL = 0.025

#: laGP would take minutes for all the test rows.
LAGP_ROWS = 1_000


def scores(truth: pd.Series, result: pd.DataFrame) -> list[str]:
    """The CRPS is a normal's, and so are the 95% intervals of a result that has none."""
    y, mean = truth.to_numpy()[: len(result)], result["prediction"].to_numpy()
    deviation = np.sqrt(result["prediction_variance"].to_numpy())
    lower = np.asarray(result.get("prediction_lower", mean - norm.isf(TAIL) * deviation))
    upper = np.asarray(result.get("prediction_upper", mean + norm.isf(TAIL) * deviation))
    z = (y - mean) / deviation
    crps = deviation * (z * (2 * norm.cdf(z) - 1) + 2 * norm.pdf(z) - np.pi**-0.5)
    missed = np.maximum(lower - y, 0) + np.maximum(y - upper, 0)
    values = [
        np.abs(y - mean).mean(),
        np.sqrt(np.square(y - mean).mean()),
        crps.mean(),
        (upper - lower + missed / TAIL).mean(),
        (missed == 0).mean(),
    ]
    return [f"{value:#.3g}" for value in values]


def compare(
    workspace: Workspace, train: Path, test: Path, response: str, smoothness: float, with_lagp: bool
) -> Iterator[list[str]]:
    truth = pd.read_csv(test)
    job = predict(workspace.folder, train, test, {"response": response})
    ours = pd.read_parquet(job.out)
    times = [f"{job.record['seconds']['fit']:.1f}", f"{job.seconds:.0f}"]
    yield ["localgp", *scores(truth[response], ours), *times]

    peer, fit, total = vecchia.predict(pd.read_csv(train), truth, response, smoothness)
    name = f"GPBoost, Vecchia, Matern {smoothness}"
    yield [name, *scores(truth[response], peer), f"{fit:.1f}", f"{total:.0f}"]

    if with_lagp:
        first = f"first {LAGP_ROWS:,} test rows"
        yield [f"localgp, {first}", *scores(truth[response], ours.head(LAGP_ROWS)), "", ""]
        for case in ("default", "rescaled"):
            result = lagp.predict(case, train, test, LAGP_ROWS, cores=2)
            seconds = f"{result['seconds'].iloc[0]:.0f}"
            yield [f"laGP, {case}, {first}", *scores(truth[response], result), "", seconds]


def run(workspace: Workspace) -> None:
    if workspace.data:
        train, test = (workspace.data / f"satellite-{p}.csv" for p in ("train", "test"))
        table(["Satellite", *HEADER], compare(workspace, train, test, "temp", 0.5, False))
    else:
        print("No --data was given, so the satellite data is left out.\n")
    train, test = workspace.train(), workspace.locations(10_000)
    table(["Borehole", *HEADER], compare(workspace, train, test, "y", 2.5, lagp.installed()))

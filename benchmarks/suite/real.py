"""Every data set of a folder with no options but the response, beside peers. Scored here."""

import multiprocessing
import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import numpy as np
import numpy.typing as npt
import pandas as pd

from suite import peers
from suite.markdown import table
from suite.programs import predict
from suite.workspace import Workspace

HEADER = ["Set", "Rows", "localgp", "GPBoost", "LightGBM", "Coverage", "Interval score"]
TAIL = 0.025

#: So that one slow peer cannot hold up the table.
PEER_MINUTES = 4

#: By set, a column that is each row's measurement error and so no input.
KNOWN_ERRORS = {"co2": "co2std"}


def pairs(folder: Path) -> Iterator[tuple[str, Path, Path]]:
    """Each set's name, with its NAME-train and NAME-test files."""
    for train in sorted(folder.glob("*-train.csv*")):
        name, _, extension = train.name.rpartition("-train")
        yield name, train, folder / f"{name}-test{extension}"


def rmse(predicted: npt.ArrayLike, truth: npt.ArrayLike) -> float:
    return float(np.sqrt(np.mean(np.square(np.subtract(predicted, truth)))))


def interval_scores(
    lower: npt.ArrayLike, upper: npt.ArrayLike, observed: npt.ArrayLike
) -> tuple[float, float]:
    """The coverage of central 95% intervals, and their mean interval score."""
    missed = np.maximum(np.maximum(np.subtract(lower, observed), np.subtract(observed, upper)), 0)
    return float(np.mean(missed == 0)), float(np.mean(np.subtract(upper, lower) + missed / TAIL))


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 1_000 else f"{value:#.4g}"


def _ours(workspace: Workspace, train: Path, test: Path, options: Mapping[str, str]) -> list[str]:
    job = predict(workspace.folder, train, test, options)
    result = pd.read_parquet(job.out)
    y, lower, upper = (
        result[c] for c in (options["response"], "prediction_lower", "prediction_upper")
    )
    coverage, score = interval_scores(lower, upper, y)
    return [
        figure(rmse(result["prediction"], y)),
        f"{coverage:.3f}",
        figure(score),
        figure(result["prediction"].min()),
        job.record["options"]["method"],
        f"{job.record['seconds']['fit']:.1f}",
    ]


def _theirs(
    peer: Callable[..., peers.Vector], rows: pd.DataFrame, at: pd.DataFrame, inputs: list[str]
) -> str:
    """In a process of its own, which can be stopped. What it prints goes to standard error."""
    response = rows.columns[-1]
    with multiprocessing.get_context("spawn").Pool(1, os.dup2, (2, 1)) as pool:
        means = pool.apply_async(peer, (rows[inputs], rows[response], at[inputs]))
        try:
            return figure(rmse(means.get(60 * PEER_MINUTES), at[response]))
        except multiprocessing.TimeoutError:
            return f"over {PEER_MINUTES} min"


def _rows(workspace: Workspace, folder: Path) -> Iterator[list[str]]:
    for name, train, test in pairs(folder):
        rows, at = pd.read_csv(train), pd.read_csv(test)
        response, error = rows.columns[-1], KNOWN_ERRORS.get(name)
        inputs = [column for column in rows.columns[:-1] if column != error]
        options = {"response": response, **({"inputs": ",".join(inputs)} if error else {})}
        ours, *rest = _ours(workspace, train, test, options)
        others = [
            _theirs(peer, rows, at, inputs) for peer in (peers.gpboost_means, peers.lightgbm_means)
        ]
        yield [name, f"{len(rows):,}", ours, *others, *rest]
        if error:
            ours, *rest = _ours(workspace, train, test, {**options, "noise-sd": error})
            yield [f"{name} with `--noise-sd`", f"{len(rows):,}", ours, "", "", *rest]


def run(workspace: Workspace) -> None:
    if workspace.data is None:
        print("No --data was given, so there are no real data sets.\n")
        return
    table([*HEADER, "Least prediction", "Method", "Fit, s"], _rows(workspace, workspace.data))

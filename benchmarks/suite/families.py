"""Yes or no, counts, sources and forecasts, each beside a peer that is made for it."""

import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import gpboost
import numpy as np
import pandas as pd

from suite import cases
from suite.markdown import table
from suite.peers import Vector
from suite.programs import predict
from suite.real import interval_scores, rmse
from suite.workspace import Workspace

TIMED = [
    "Set",
    "Score",
    "localgp",
    "Its fit and predictions, s",
    "Peer",
    "Its score",
    "Its time, s",
]

#: The months of colorado that are forecast, and how many of their rows are scored.
AHEAD, SCORED = 120, 5_000


def _files(folder: Path, name: str) -> tuple[Path, Path]:
    return folder / f"{name}-train.csv.gz", folder / f"{name}-test.csv.gz"


def _ours(
    workspace: Workspace, files: tuple[Path, Path], options: Mapping[str, str]
) -> tuple[pd.DataFrame, float]:
    job = predict(workspace.folder, *files, options)
    return pd.read_parquet(job.out), job.record["seconds"]["fit"] + job.record["seconds"]["predict"]


def _gpboost(train: pd.DataFrame, at: pd.DataFrame, likelihood: str) -> Vector:
    """Laplace's method on Vecchia's approximation, with a Matern 3/2 kernel and an intercept."""
    places = list(train.columns[:2])
    centre, unit = train[places].mean(), train[places].std().max()
    model = gpboost.GPModel(
        gp_coords=((train[places] - centre) / unit).to_numpy(),
        cov_function="matern",
        cov_fct_shape=1.5,
        gp_approx="vecchia",
        likelihood=likelihood,
        num_parallel_threads=2,
    )
    offsets = [
        np.log(rows["effort"].to_numpy()) if "effort" in rows else None for rows in (train, at)
    ]
    model.fit(y=train.iloc[:, -1].to_numpy(float), X=np.ones((len(train), 1)), offset=offsets[0])
    result = model.predict(
        gp_coords_pred=((at[places] - centre) / unit).to_numpy(),
        X_pred=np.ones((len(at), 1)),
        offset=offsets[0],
        offset_pred=offsets[1],
        predict_response=True,
    )
    return np.asarray(result["mu"], dtype=np.float64)


def _smt(train: pd.DataFrame, at: pd.DataFrame) -> Vector:
    from smt.applications import MFK

    inputs = list(train.columns[:3])
    coarse, fine = (train[train["fidelity"] == level] for level in (0, 1))
    model = MFK(theta0=[1.0] * len(inputs), print_global=False)
    model.set_training_values(coarse[inputs].to_numpy(), coarse["y"].to_numpy(), name=0)
    model.set_training_values(fine[inputs].to_numpy(), fine["y"].to_numpy())
    model.train()
    return np.asarray(model.predict_values(at[inputs].to_numpy()), dtype=np.float64).ravel()


def _row(
    workspace: Workspace,
    files: tuple[Path, Path],
    options: Mapping[str, str],
    name: str,
    peer: Callable[[pd.DataFrame, pd.DataFrame], Vector],
) -> list[str]:
    """A set with a known truth is scored by the RMSE against that, and any other by Brier's."""
    result, seconds = _ours(workspace, files, options)
    train, at = (pd.read_csv(path) for path in files)
    start = time.perf_counter()
    theirs = peer(train, at)
    their_seconds = time.perf_counter() - start
    known = "truth" in at
    scores = [
        rmse(means, at["truth"]) if known else rmse(means, at[options["response"]]) ** 2
        for means in (result["prediction"], theirs)
    ]
    own = [files[0].name.partition("-")[0], "RMSE" if known else "Brier", f"{scores[0]:.4g}"]
    return [*own, f"{seconds:.1f}", name, f"{scores[1]:.4g}", f"{their_seconds:.1f}"]


def _outcomes(workspace: Workspace) -> Iterator[list[str]]:
    def likelihood(name: str) -> Callable[[pd.DataFrame, pd.DataFrame], Vector]:
        return lambda train, at: _gpboost(train, at, name)

    if workspace.data:
        files, probit = _files(workspace.data, "cloud"), likelihood("bernoulli_probit")
        yield _row(workspace, files, {"response": "cloud"}, "GPBoost, probit", probit)
    if workspace.cases:
        files, options = _files(workspace.cases, "counts"), {"response": "y", "exposure": "effort"}
        yield _row(workspace, files, options, "GPBoost, Poisson", likelihood("poisson"))


def outcomes(workspace: Workspace) -> None:
    table(TIMED, _outcomes(workspace))


def sources(workspace: Workspace) -> None:
    if workspace.cases is None:
        print("No --cases was given, so there are no sources.\n")
        return
    files = _files(workspace.cases, "fidelity")
    rows = pd.read_csv(files[0]).pivot(index=["a", "b", "c"], columns="fidelity", values="y")
    wide = workspace.folder / "wide.csv"
    rows.set_axis(["coarse", "fine"], axis=1).to_csv(wide)
    at, _ = _ours(workspace, (wide, files[1]), {"responses": "coarse,fine", "correlated": ""})
    at = at.rename(columns=lambda name: name.removesuffix("_fine"))
    table(cases.HEADER, [["fidelity, as a wide table", *cases.verdict(at)]])
    options = {"response": "y", "source": "fidelity"}
    table(TIMED, [_row(workspace, files, options, "SMT's MFK", _smt)])


def forecast(workspace: Workspace) -> None:
    if workspace.data is None:
        print("No --data was given, so there is nothing to forecast.\n")
        return
    rows = pd.read_csv(_files(workspace.data, "colorado")[0])
    later = rows["month"] > rows["month"].max() - AHEAD
    season = [rows["lon"], rows["lat"], rows["month"] % 12]
    rows["usual"] = rows["tmax"].mask(later).groupby(season).transform("mean")
    files = workspace.folder / "earlier.csv", workspace.folder / "later.csv"
    rows[~later].drop(columns="usual").to_csv(files[0], index=False)
    rows[later].dropna().sample(SCORED, random_state=1).to_csv(files[1], index=False)
    at, _ = _ours(workspace, files, {"response": "tmax"})
    coverage, _ = interval_scores(at["prediction_lower"], at["prediction_upper"], at["tmax"])
    figures = [rmse(at["prediction"], at["tmax"]), rmse(at["usual"], at["tmax"]), coverage]
    header = ["Forecast", "RMSE", "That of each station's monthly means", "Coverage"]
    table(header, [["colorado's last ten years", *(f"{value:.3f}" for value in figures)]])

"""GPBoost's Vecchia approximation, as a peer. It is told the right kernel family."""

import time

import gpboost
import numpy as np
import pandas as pd

#: It fits a random subset, as scaled Vecchia does, then predicts from every row.
FIT_ROWS = 10_000
FIT_NEIGHBORS = 30
PREDICTION_NEIGHBORS = 100


def _model(points: pd.DataFrame, smoothness: float) -> gpboost.GPModel:
    return gpboost.GPModel(
        gp_coords=points.to_numpy(),
        cov_function="matern_ard",
        cov_fct_shape=smoothness,
        gp_approx="vecchia",
        num_neighbors=FIT_NEIGHBORS,
        num_parallel_threads=2,
    )


def predict(
    train: pd.DataFrame, test: pd.DataFrame, response: str, smoothness: float
) -> tuple[pd.DataFrame, float, float]:
    """The predictions, the seconds of the fit, and the seconds in all."""
    start = time.perf_counter()
    points, centre = train.drop(columns=response), train[response].mean()
    y = train[response].to_numpy() - centre
    subset = np.random.default_rng(1).choice(len(train), FIT_ROWS, replace=False)
    fitted = _model(points.iloc[subset], smoothness).fit(y=y[subset])
    fit_seconds = time.perf_counter() - start

    model = _model(points, smoothness)
    model.set_prediction_data(num_neighbors_pred=PREDICTION_NEIGHBORS)
    result = model.predict(
        y=y,
        gp_coords_pred=test[points.columns].to_numpy(),
        cov_pars=np.asarray(fitted.get_cov_pars()).ravel(),
        predict_var=True,
    )
    frame = pd.DataFrame({"prediction": result["mu"] + centre})
    return frame.assign(prediction_variance=result["var"]), fit_seconds, time.perf_counter() - start


def time_prediction(
    train: pd.DataFrame, test: pd.DataFrame, response: str, smoothness: float
) -> tuple[pd.Series, float]:
    """The means, and the seconds that they and their variances take beyond one location's."""
    points, centre = train.drop(columns=response), train[response].mean()
    y = train[response].to_numpy() - centre
    subset = np.random.default_rng(1).choice(len(train), FIT_ROWS, replace=False)
    parameters = _model(points.iloc[subset], smoothness).fit(y=y[subset]).get_cov_pars()
    model = _model(points, smoothness)
    model.set_prediction_data(num_neighbors_pred=PREDICTION_NEIGHBORS)
    given = {"y": y, "cov_pars": np.asarray(parameters).ravel(), "predict_var": True}
    seconds = []
    for at in (test.head(1), test):
        start = time.perf_counter()
        result = model.predict(gp_coords_pred=at[points.columns].to_numpy(), **given)
        seconds.append(time.perf_counter() - start)
    return pd.Series(result["mu"] + centre), seconds[1] - seconds[0]

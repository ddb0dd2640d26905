"""GPBoost and LightGBM as a user would first try them: one setting for every data set."""

import gpboost
import lightgbm
import numpy as np
import numpy.typing as npt
import pandas as pd

Vector = npt.NDArray[np.float64]

#: GPBoost fits a random subset for a few steps, then predicts from every row.
FIT_ROWS = 8_000
FIT_STEPS = 25
FIT_NEIGHBORS = 20
PREDICTION_NEIGHBORS = 60


def _vecchia(points: Vector) -> gpboost.GPModel:
    return gpboost.GPModel(
        gp_coords=points,
        cov_function="matern_ard",
        cov_fct_shape=0.5,
        gp_approx="vecchia",
        num_neighbors=FIT_NEIGHBORS,
        num_parallel_threads=2,
    )


def gpboost_means(inputs: pd.DataFrame, response: pd.Series, at: pd.DataFrame) -> Vector:
    """An exponential kernel with a scale per input, on standardised inputs."""
    centre, unit = inputs.mean(), inputs.std()
    points = ((inputs - centre) / unit).to_numpy()
    y = (response - response.mean()).to_numpy()
    subset = np.random.default_rng(1).permutation(len(y))[:FIT_ROWS]
    fitted = _vecchia(points[subset]).fit(y=y[subset], params={"maxit": FIT_STEPS})
    model = _vecchia(points)
    model.set_prediction_data(num_neighbors_pred=PREDICTION_NEIGHBORS)
    result = model.predict(
        y=y,
        gp_coords_pred=((at - centre) / unit).to_numpy(),
        cov_pars=np.asarray(fitted.get_cov_pars()).ravel(),
    )
    return np.asarray(result["mu"] + response.mean(), dtype=np.float64)


def lightgbm_means(inputs: pd.DataFrame, response: pd.Series, at: pd.DataFrame) -> Vector:
    """600 trees of 63 leaves."""
    options = {"learning_rate": 0.05, "num_leaves": 63, "num_threads": 2, "verbosity": -1}
    model = lightgbm.train(options, lightgbm.Dataset(inputs.to_numpy(), response.to_numpy()), 600)
    return np.asarray(model.predict(at.to_numpy()), dtype=np.float64)

"""The estimator's numbers, and its place in scikit-learn."""

import inspect
import pickle

import jpype
import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.utils.estimator_checks import parametrize_with_checks

from localgp import LocalGP, _model, _options

THETA = np.array([0.1, 0.4])
GIVEN = {
    "kernel": "gaussian",
    "theta": THETA,
    "nugget": 0.01,
    "mean": "zero",
    "process_variance": 2,
    "size": 25,
    "candidates": "all",
}

random = np.random.default_rng(1)
X, AT = random.random((25, 2)), random.random((6, 2))
Y = np.sin(5 * X[:, 0]) + X[:, 1]


def kernel(a, b):
    return np.exp(-(((a[:, None] - b) ** 2) / THETA).sum(axis=2))


def dense(y=Y, at=AT):
    """The full Gaussian process: its mean, and the covariance of the noise-free function."""
    weights = np.linalg.solve(kernel(X, X) + 0.01 * np.eye(25), kernel(X, at))
    return weights.T @ y, 2 * (kernel(at, at) - kernel(at, X) @ weights)


@pytest.fixture
def model():
    return LocalGP(**GIVEN).fit(X, Y)


@parametrize_with_checks([LocalGP()])
def test_scikit_learns_checks(estimator, check):
    check(estimator)


def test_the_parameters_are_the_jars_settings_and_vectors_are_on(model):
    settings = list(jpype.JClass("localgp.settings.Settings").all())
    parameters = inspect.signature(LocalGP).parameters
    options = {_options.option_name(n): p for n, p in parameters.items() if n not in _options.OWN}
    assert list(options) == [str(setting.name()) for setting in settings]
    for setting in settings:
        parameter = options[str(setting.name())]
        kind = str(setting.type().getSimpleName())
        assert parameter.default is (False if kind == "Boolean" else None)
        assert (parameter.name in _options._FLAGS) == (kind == "Boolean")
        assert (parameter.name in _options._NAMES) == (kind == "String")
    assert jpype.JClass("localgp.internal.simd.Simd").isVector()


def test_every_output_is_that_of_the_full_gaussian_process(model):
    mean, covariance = dense()
    std = np.sqrt(np.diag(covariance) + 0.02)
    close = np.testing.assert_allclose

    close(model.predict(AT, return_std=True), (mean, std), rtol=1e-9)
    close(model.predict(AT, True, latent=True)[1], np.sqrt(np.diag(covariance)), rtol=1e-7)
    close(model.predict_interval(AT), norm.interval(0.95, mean, std), rtol=1e-7)
    close(model.predict_interval(AT, 0.5), norm.interval(0.5, mean, std), rtol=1e-7)
    close(model.predict_quantiles(AT, [0.9, 0.2]).T, norm.ppf([[0.9], [0.2]], mean, std), rtol=1e-7)
    close(model.predict_above(AT, 0.5), norm.sf(0.5, mean, std), atol=1e-9)
    slopes = [(dense(at=AT + h)[0] - dense(at=AT - h)[0]) / 2e-6 for h in 1e-6 * np.eye(2)]
    close(model.predict_gradient(AT).T, slopes, atol=1e-6)
    assert list(model.predict_status([[0.5, 0.5], [50, 50]])) == ["ok", "extrapolated"]
    assert (model.kernel_, model.nugget_, list(model.theta_)) == ("gaussian", 0.01, [0.1, 0.4])


def test_draws_are_joint_seeded_and_free_of_their_company(model):
    at = np.array([[1.2, 0.5], [1.25, 0.5], [-0.3, 0.5]])
    mean, covariance = dense(at=at)
    draws = model.sample_y(at, 1000, latent=True)
    np.testing.assert_allclose(draws.mean(axis=1), mean, atol=0.15)
    np.testing.assert_allclose(np.cov(draws), covariance, atol=0.15 * covariance.max())
    np.testing.assert_array_equal(model.sample_y(at[2:], 5, latent=True), draws[2:, :5])

    first, again, other = (model.sample_y(at, 2, seed) for seed in (7, 7, 8))
    assert (first == again).all() and (first != other).all()
    state = np.random.RandomState(0)
    assert (model.sample_y(at, 2, state) != model.sample_y(at, 2, state)).all()


def test_responses_get_an_axis_and_each_drops_its_own_gaps():
    y = pd.DataFrame({"lift": Y, "drag, total": X[:, 0] ** 2})
    model = LocalGP(**GIVEN).fit(X, y)
    np.testing.assert_allclose(model.predict(AT), dense(y.to_numpy())[0], rtol=1e-9)
    assert model.sample_y(AT, 3).shape == model.predict_quantiles(AT, [0.1, 0.5, 0.9]).shape
    assert model.sample_y(AT, 3).shape == (6, 2, 3) and model.theta_.shape == (2, 2)
    np.testing.assert_array_equal(
        model.predict_frame(AT)["prediction_drag, total"], model.predict(AT)[:, 1]
    )

    y.iloc[3, 1] = np.nan
    with pytest.warns(UserWarning, match="1 for 'drag, total'"):
        gapped = clone(model).fit(X, y)
    alone = clone(model).fit(np.delete(X, 3, axis=0), y.iloc[:, 1].dropna())
    expected = np.column_stack([model.predict(AT)[:, 0], alone.predict(AT)])
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(gapped)).predict(AT), expected)
    assert gapped.score(X, y) > 0.99


def test_a_result_depends_on_neither_threads_nor_slices_nor_order(monkeypatch):
    points = np.random.default_rng(2).random((3000, 2))
    x, at = points[:1000], points[1000:]
    at[17, 1] = np.nan
    model = LocalGP(**{**GIVEN, "candidates": 100}, method="patch").fit(x, np.sin(5 * x[:, 0]))
    whole = model.predict_frame(at, gradient=True)
    assert np.nanmax(abs(whole["prediction"] - np.sin(5 * at[:, 0]))) < 0.2

    monkeypatch.setattr(_model, "_MOST_NUMBERS", 5000)
    backwards = model.set_params(n_jobs=1).predict_frame(pd.DataFrame(at)[::-1], gradient=True)
    pd.testing.assert_frame_equal(backwards[::-1], whole, check_exact=True)
    assert model.sample_y(at[:0], 3).shape == (0, 3)


def test_after_a_fit_the_search_can_change_and_the_rest_waits_for_the_next(model):
    before = model.predict(AT)
    np.testing.assert_array_equal(model.set_params(nugget=5.0).predict(AT), before)
    nearest = model.set_params(method="nearest", size=1).predict(AT)
    correlations = kernel(AT, X)
    expected = correlations.max(axis=1) * Y[correlations.argmax(axis=1)] / 1.01
    np.testing.assert_allclose(nearest, expected, rtol=1e-9)
    assert "nearest (given)" in model.summary()


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"response_transform": "cube"}, "response_transform must be one of auto, none, log"),
        ({"theta": [1, 2, 3]}, "theta has 3 values"),
        ({"start": 30, "size": 20}, "start 30 is above size 20"),
        ({"size": 2.5}, "size must be a whole number"),
        ({"nugget": np.nan}, "nugget must be a number from 0"),
        ({"noise_sd": "error"}, "noise_sd names 'error', which is not among the columns of X"),
        ({"log_inputs": [2]}, "log_inputs names column 2, but X has 0 to 1"),
        ({"responses": ["a", "b"]}, "responses names 2 columns, but y has 1"),
        ({"n_jobs": 0}, "n_jobs must be"),
    ],
)
def test_a_refusal_is_a_value_error_in_the_estimators_words(parameters, message):
    with pytest.raises(ValueError, match=message):
        LocalGP(**parameters).fit(X, Y)


def test_an_output_that_lacks_its_value_is_refused(model):
    with pytest.raises(ValueError, match="Give above some value"):
        model.predict_above(AT)
    with pytest.raises(ValueError, match="level must be a number between 0 and 1"):
        model.predict_interval(AT, 95)
    with pytest.raises(ValueError, match="draws must be a whole number from 0 to 1000"):
        model.sample_y(AT, 1001)
    with pytest.raises(TypeError, match="but not size"):
        model.predict_frame(AT, size=3)
    with pytest.raises(NotFittedError):
        clone(model).summary()


def test_java_lets_go_of_a_model_with_python():
    model = LocalGP(**GIVEN).fit(X, Y)
    key = model._model._key
    assert _model._jvm().holds(key)
    del model
    assert not _model._jvm().holds(key)

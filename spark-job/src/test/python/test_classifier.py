"""The scikit-learn classifier, and the estimator on responses that are not plain numbers."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from sklearn.utils.estimator_checks import check_estimator

from localgp import BinaryLocalGP, LocalGP


def field(x):
    return 2 * np.sin(5 * x[:, 0]) * np.cos(3 * x[:, 1])


@pytest.fixture
def random():
    return np.random.default_rng(26)


def test_probabilities_are_near_the_true_ones(random):
    x, at = random.random((600, 2)), random.random((200, 2))
    y = np.where(field(x) + random.standard_normal(600) > 0, "wet", "dry")
    model = pickle.loads(pickle.dumps(BinaryLocalGP().fit(x, y)))

    chances = model.predict_proba(at)
    assert list(model.classes_) == ["dry", "wet"]
    assert np.abs(chances[:, 1] - norm.cdf(field(at))).mean() < 0.07
    assert list(model.predict(at)) == list(model.classes_[chances.argmax(axis=1)])
    assert list(LocalGP().fit(x, y).predict(at)) == list(chances[:, 1])
    with pytest.warns(UserWarning, match="missing input"):
        model.predict([[np.nan, 0.5]])


def test_scikit_learns_checks_pass():
    quick = BinaryLocalGP(kernel="matern32", theta=4, process_variance=4)
    assert {check["status"] for check in check_estimator(quick, on_skip=None)} <= {
        "passed",
        "skipped",
    }


def test_limits_are_text_or_a_column(random, tmp_path):
    x, at = (pd.DataFrame(random.random((n, 2)), columns=["a", "b"]) for n in (300, 50))
    y = field(x.to_numpy()) + 0.2 * random.standard_normal(300)
    written = LocalGP().fit(x, pd.Series(y).astype(object).where(y > -0.5, "<-0.5"))
    flagged = LocalGP(censored="side").fit(x.assign(side=-1.0 * (y <= -0.5)), y.clip(-0.5))
    flagged.save(tmp_path / "model")

    assert written.predict(at).min() < -1
    assert list(LocalGP.load(tmp_path / "model").predict(at)) == list(written.predict(at))


def test_an_exposure_is_a_column_of_x(random):
    x = pd.DataFrame(random.random((300, 3)), columns=["a", "b", "hours"])
    y = random.poisson(5 * x["hours"] * np.exp(field(x.to_numpy())))
    model = LocalGP(exposure="hours").fit(x, y)

    assert model.predict(x.assign(hours=2 * x["hours"])) == pytest.approx(2 * model.predict(x))
    assert set(model.sample_y(x, 3).ravel() % 1) == {0}

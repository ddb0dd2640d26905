"""partial_fit and suggest."""

import pickle

import numpy as np
import pandas as pd
import pytest

from localgp import LocalGP

GIVEN = {"kernel": "matern32", "theta": 0.3, "nugget": 0.01, "mean": "zero", "process_variance": 1}


def runs(count, seed, metals=("tin", "zinc")):
    random = np.random.default_rng(seed)
    frame = pd.DataFrame({"heat": random.random(count), "metal": random.choice(metals, count)})
    return frame, np.sin(6 * frame["heat"] + frame["metal"].str.len()).rename("strength")


def test_partial_fit_gives_the_model_of_all_the_rows():
    x = np.random.default_rng(1).random((120, 2))
    y = x.sum(axis=1)

    model = LocalGP(**GIVEN).partial_fit(x[:80], y[:80])
    model = pickle.loads(pickle.dumps(model)).partial_fit(x[80:], y[80:])

    assert model.findings_[0].startswith("Added 40 rows.")
    expected = LocalGP(**GIVEN).fit(x, y).predict(x + 0.01)
    np.testing.assert_allclose(model.predict(x + 0.01), expected, atol=1e-9)
    assert "none was added" in model.partial_fit(x[80:], y[80:]).findings_[0]
    with pytest.raises(ValueError, match="X has 1 features"):
        model.partial_fit(x[:, :1], y)
    with pytest.warns(UserWarning, match="A new fit is due"):
        model.partial_fit(x + 2, y)


def test_a_new_level_is_learnt_and_suggested():
    model = LocalGP().fit(*runs(80, 1))
    x, y = runs(40, 2, ["brass"])

    model.partial_fit(x[["metal", "heat"]], y)

    at, truth = runs(20, 3, ["brass", "tin"])
    np.testing.assert_allclose(model.predict(at), truth, atol=0.05)
    assert set(model.suggest(40)["metal"]) == {"brass", "tin", "zinc"}


def test_suggestions_are_the_candidates_own_rows():
    model = LocalGP().fit(*runs(12, 1))
    candidates = runs(200, 2)[0].assign(cost=1).set_axis(range(1000, 1200))

    best = model.suggest(3, candidates, goal="maximum")

    pd.testing.assert_frame_equal(best[list(candidates)], candidates.loc[best.index])
    np.testing.assert_array_equal(best["prediction"], model.predict(best))
    assert best["prediction_upper"].iloc[0] > 0.9
    others = model.suggest(3, candidates, goal="maximum", failed=best)
    assert not set(others.index) & set(best.index)
    with pytest.raises(ValueError, match="needs above"):
        model.suggest(goal="threshold")


def test_of_several_responses_one_is_named():
    x = np.random.default_rng(1).random((30, 2))
    model = LocalGP().fit(x, np.column_stack([x[:, 0], -x[:, 0]]))

    assert model.suggest(goal="threshold", above=-0.5, response="y2")["x1"][0] == pytest.approx(
        0.5, abs=0.15
    )
    with pytest.raises(ValueError, match="response must be one of"):
        model.suggest()

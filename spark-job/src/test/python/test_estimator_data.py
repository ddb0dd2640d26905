"""What the estimator makes of frames, and the models that it exchanges with the command line."""

import datetime
import json
import shutil

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

from localgp import LocalGP
from localgp._columns import columns_of

QUICK = {"kernel": "gaussian", "theta": 1.0, "nugget": 0.01, "process_variance": 1, "size": 10}
MODELS = "spark-job/src/test/resources/models"


def stations(rows, seed):
    random = np.random.default_rng(seed)
    frame = pd.DataFrame(
        {
            "lon": (random.uniform(170, 190, rows) + 180) % 360 - 180,
            "lat": random.uniform(-40, -25, rows),
            "when": pd.to_datetime(1.7e18 + 1e15 * random.random(rows), utc=True),
            "soil": random.choice(["clay", "loam ", "sablé"], rows),
            "error": random.uniform(0.01, 0.05, rows),
        }
    )
    frame["when"] = frame["when"].dt.tz_convert("Pacific/Auckland")
    signal = np.sin(frame["lat"] / 3) + np.cos(frame["lon"] % 360 / 4) + (frame["soil"] == "clay")
    frame["a"] = signal + frame["error"] * random.standard_normal(rows)
    frame["b"] = frame["a"] ** 2
    return frame


def assert_same(ours, folder):
    theirs = pd.read_parquet(folder)
    added = list(theirs.columns[list(theirs.columns).index(ours.columns[0]) :])
    assert list(ours.columns) == added
    for name in added:
        mine, other = ours[name].tolist(), theirs[name].tolist()
        if "draws" in name:
            other = [np.full(len(mine[0]), np.nan) if row is None else row for row in other]
        np.testing.assert_array_equal(mine, other, err_msg=name)


def test_mean_only_gives_the_mean_and_the_status_alone():
    x = np.random.default_rng(1).random((60, 2))
    estimator = LocalGP(**QUICK).fit(x, x.sum(axis=1))
    expected = estimator.predict(x)

    frame = estimator.set_params(mean_only=True).predict_frame(x)

    assert list(frame.columns) == ["prediction", "prediction_status"]
    np.testing.assert_allclose(frame["prediction"], expected, atol=1e-9)
    assert "prediction_upper" in estimator.predict_frame(x, mean_only=False)
    with pytest.raises(ValueError, match=r"mean_only gives .* no variance"):
        estimator.predict(x, return_std=True)


def test_a_rich_model_is_the_command_lines_and_passes_both_ways(cli, tmp_path):
    train, at = stations(150, 1), stations(30, 2).drop(columns=["a", "b", "error"])
    train.loc[3, "lat"], train.loc[5, "b"], train.loc[8, "soil"] = np.nan, np.nan, None
    at.loc[0, "soil"], at.loc[1, "when"] = "peat", pd.NaT
    train.to_parquet(tmp_path / "train.parquet")
    at.to_parquet(tmp_path / "at.parquet")
    estimator = LocalGP(noise_sd="error", kernel="matern52", second_kernel=False, level=0.9)
    with pytest.warns(UserWarning, match="Of 150, that is 2 for 'a', 3 for 'b'"):
        estimator.fit(train.drop(columns=["a", "b"]), train[["a", "b"]])
    outputs = {"quantiles": [0.025, 0.5], "above": 0.5, "gradient": True, "draws": 3, "seed": 5}
    ours = estimator.predict_frame(at, **outputs)
    assert list(ours["prediction_status_a"][:2]) == ["extrapolated", "missing_input"]
    assert "lon (" in estimator.summary()

    cli(
        *("fit", "--train", tmp_path / "train.parquet", "--responses", "a,b", "--level", 0.9),
        *("--inputs", "lon,lat,when,soil", "--noise-sd", "error", "--kernel", "matern52"),
        *("--second-kernel", "off", "--out", tmp_path / "theirs"),
    )
    loaded = LocalGP.load(tmp_path / "theirs")
    pd.testing.assert_frame_equal(loaded.predict_frame(at, **outputs), ours, check_exact=True)
    assert (loaded.level, loaded.responses, loaded.findings_) == (
        0.9,
        ["a", "b"],
        estimator.findings_,
    )

    estimator.save(tmp_path / "ours")
    saved = [json.loads((tmp_path / n / "model.json").read_text()) for n in ("ours", "theirs")]
    assert len({each.pop("provenance")["train_sha256"] for each in saved}) == 1
    assert saved[0] == saved[1]
    cli(
        *("predict", "--model", tmp_path / "ours", "--at", tmp_path / "at.parquet"),
        *("--quantiles", "0.025,0.5", "--above", 0.5, "--gradient", "--draws", 3, "--seed", 5),
        *("--out", tmp_path / "out"),
    )
    assert_same(ours, tmp_path / "out")


def test_a_model_of_format_1_gives_its_numbers_and_can_be_saved_again(root, tmp_path):
    first = LocalGP.load(root / MODELS / "format-1")
    first.save(tmp_path / "again")
    # Gaussian kernel, theta 2, nugget 0.1, zero mean, sigma^2 4, calibration 1.5; y is 1 and 3.
    k = np.exp(-0.25 / 2)
    weight = k / (1.1 + np.exp(-0.5))
    for model in (first, LocalGP.load(tmp_path / "again")):
        mean, std = model.predict(pd.DataFrame({"b": [0], "A": [0.5]}), return_std=True)
        np.testing.assert_allclose([mean, std**2], [[4 * weight], [6 * (1.1 - 2 * k * weight)]])


def test_a_model_of_format_2_and_a_saved_stage_open(root):
    model = LocalGP.load(root / MODELS / "format-2")
    pinned = pd.read_csv(root / MODELS / "format-2-predictions.csv")
    ours = model.predict_frame(pinned)
    pd.testing.assert_frame_equal(ours, pinned[ours.columns], rtol=1e-12)
    stage = root / "spark-job/src/test/resources/stage-v1"
    assert LocalGP.load(stage).inputs_ == json.loads((stage / "model.json").read_text())["inputs"]


def test_saving_and_loading_guard_their_folders(root, tmp_path, monkeypatch):
    model = LocalGP.load(root / MODELS / "format-1")
    monkeypatch.chdir(tmp_path)
    model.save("my model #1 é")
    with pytest.raises(ValueError, match="overwrite=True"):
        model.save("my model #1 é")
    model.set_params(level=0.5).save("my model #1 é", overwrite=True)
    assert LocalGP.load(tmp_path / "my model #1 é").level == 0.5

    (tmp_path / "notes").mkdir()
    (tmp_path / "notes/thesis.txt").write_text("mine")
    with pytest.raises(ValueError, match="notes"):
        model.save("notes", overwrite=True)
    assert (tmp_path / "notes/thesis.txt").read_text() == "mine"
    with pytest.raises(ValueError, match="There is no model folder"):
        LocalGP.load("absent")
    shutil.copytree(root / MODELS / "format-1", "cut")
    (tmp_path / "cut/design.arrow").write_bytes(b"ARROW1")
    with pytest.raises(ValueError, match="is damaged"):
        LocalGP.load("cut")


NOON = datetime.datetime(1969, 12, 30, 12)


@pytest.mark.parametrize(
    ("values", "number"),
    [
        *((pd.Series([NOON, None], dtype=f"M8[{unit}]"), -1.5) for unit in ("s", "ms", "us", "ns")),
        (pd.Series(pd.to_datetime(["1970-01-02 06:00+06:00", None])), 1),
        (pd.Series([datetime.date(1970, 1, 11), None]), 10),
        (pd.Series([pd.Timedelta(hours=30), None]), 1.25),
        (pd.Series(pd.PeriodIndex(["1971-02", None], freq="M")), 13),
        (pd.Series([3, None], dtype="Int8"), 3),
        (pd.Series([True, None], dtype="boolean"), 1),
        (pd.Series([2.5, pd.NA], dtype=object), 2.5),
        (pd.Series([7, None], dtype="category"), 7),
        (pd.Series([datetime.date(1970, 1, 11), None], dtype="date32[pyarrow]"), 10),
        (pd.Series([NOON, None], dtype="timestamp[us][pyarrow]"), -1.5),
    ],
    ids=lambda value: str(getattr(value, "dtype", "")),
)
def test_a_typed_value_counts_as_in_a_file(values, number):
    (column,) = columns_of(values.to_frame(), ["a"])
    np.testing.assert_array_equal(column.values, [number, np.nan])
    assert not column.texts


def test_text_is_read_as_dates_numbers_or_levels():
    days = np.arange(12.0)
    codes, y = np.arange(12) % 3, np.sin(days) + np.arange(12) % 3
    options = {**QUICK, "theta": None}
    plain = np.column_stack([days, codes])
    expected = LocalGP(**options, categories=[1]).fit(plain, y).predict(plain)
    dates = [f"1970-01-{day + 1:02.0f}" for day in days]
    words = np.array(["a", " b", "c"])[codes]
    for frame in (
        pd.DataFrame({"day": dates, "kind": words}),
        pd.DataFrame(
            {"day": days.astype(str), "kind": pd.Categorical(words, ["z", "c", " b", "a"])}
        ),
        pd.DataFrame({"day": days, "kind": pd.Categorical(codes)}),
        pd.DataFrame({"day": days, "kind": pd.cut(codes, [-1, 0, 1, 2])}),
    ):
        np.testing.assert_array_equal(LocalGP(**options).fit(frame, y).predict(frame), expected)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.DataFrame({"a": ["1", "2", "oops"]}), "'a' looks like numbers or dates, but 'oops'"),
        (pd.DataFrame({"a": [f"site {n}" for n in range(101)]}), "more than 100 levels"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), "2 columns called 'a'"),
        (pd.DataFrame({"a": [np.nan, np.inf]}), "'a' has no finite value"),
        (pd.DataFrame({"a": []}), "0 sample"),
        (np.ones((2, 257)), "1 to 256 inputs"),
    ],
)
def test_unusable_columns_are_refused(frame, message):
    with pytest.raises(ValueError, match=message):
        LocalGP().fit(frame, np.arange(len(frame)))


def test_locations_are_matched_by_name_or_else_by_position():
    train = stations(30, 3)
    model = LocalGP(**QUICK).fit(train[["lon", "lat"]], train["a"])
    expected = model.predict(train[["lon", "lat"]])
    np.testing.assert_array_equal(model.predict(train[["b", "lat", "lon"]]), expected)
    with pytest.warns(UserWarning, match="taken for lon, lat"):
        np.testing.assert_array_equal(model.predict(train[["lon", "lat"]].to_numpy()), expected)
    with pytest.raises(ValueError, match="one column for the input 'lat', but has 0"):
        model.predict(train[["lon", "a"]])
    with pytest.raises(ValueError, match="'lat' must hold numbers or dates, but it has 'north'"):
        model.predict(train.assign(lat="north"))

    x = train[["lon", "error", "lat"]].to_numpy()
    noisy = LocalGP(kernel="gaussian", size=10, noise_sd=1).fit(x, train["a"])
    assert noisy.inputs_ == ["x1", "x3"]
    np.testing.assert_array_equal(noisy.predict(x), noisy.predict(x[:, [0, 2]]))


def test_names_that_mix_text_and_numbers_are_still_names():
    x = pd.DataFrame(np.random.default_rng(1).random((60, 3)), columns=["depth", 2020, 2021])
    y = pd.DataFrame({"a": x["depth"] + 2 * x[2020], 7: x[2021]})
    model = LocalGP(**QUICK, responses=["7", "a"]).fit(x, y)

    assert model.inputs_ == ["depth", "2020", "2021"]
    np.testing.assert_allclose(model.predict(x[[2021, "depth", 2020]]), y[[7, "a"]], atol=0.1)
    assert model.score(x, y) > 0.99
    with pytest.raises(ValueError, match="one column for the input '2021'"):
        model.predict(x.rename(columns={2021: 2022}))
    nameless = LocalGP(**QUICK).fit(x.to_numpy(), y["a"])
    with pytest.warns(UserWarning, match="depth, 2020, 2021 are matched by position"):
        np.testing.assert_array_equal(nameless.predict(x), nameless.predict(x.to_numpy()))


def test_rows_with_gaps_are_dropped_or_refused_and_the_arrays_are_left_alone():
    x = np.random.default_rng(4).random((20, 2))
    y = x.sum(axis=1)
    whole = LocalGP(**QUICK).fit(x[3:], y[3:])
    x[0, 0], y[1] = np.inf, np.nan
    masked = np.ma.masked_equal(x, x[2, 1])
    with pytest.warns(UserWarning, match="Dropped 3 of 20 training rows"):
        gapped = clone(whole).fit(masked, y)
    with pytest.raises(ValueError, match="leave out strict"):
        clone(whole).set_params(strict=True).fit(x, y)
    at, x[:] = x.copy(), 0
    np.testing.assert_array_equal(gapped.predict(at), whole.predict(at))
    assert np.isnan(gapped.predict_interval(at)[0][0])
    assert gapped.predict_status(at)[0] == "missing_input"

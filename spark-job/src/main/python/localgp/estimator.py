"""The scikit-learn estimator. Pickles name this module, so it must stay here."""

from __future__ import annotations

import os
import warnings
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import RegressorMixin
from sklearn.metrics import r2_score
from sklearn.utils import check_consistent_length, check_random_state
from sklearn.utils.validation import check_is_fitted

from localgp import _layout, _options
from localgp._columns import as_frame, columns_of, names_of
from localgp._constructor import Parameters
from localgp._model import Model
from localgp._values import Call, Floats, Wish

if TYPE_CHECKING:
    from typing_extensions import Self

__all__ = ["LocalGP"]


class LocalGP(RegressorMixin, Parameters):  # type: ignore[misc]
    """Gaussian process regression for massive data. It estimates whatever is left as None.

    >>> model = LocalGP().fit(train[["lon", "lat"]], train["temperature"])
    >>> mean, std = model.predict(locations, return_std=True)

    The parameters are the options of ``localgp fit --help``, with underscores for dashes, and
    ``response_transform`` for ``--transform``. ``n_jobs`` limits the threads, which are otherwise
    one for each core. After a fit, those of the search and of the outputs can still be set.

    With a two-dimensional y, every result has an axis of responses after that of the rows, and the
    first five attributes have one before their own.

    Attributes
    ----------
    kernel_ : the kernel family, given or chosen.
    theta_ : a squared lengthscale for each of ``inputs_``, in its own units.
    nugget_ : the noise variance, as a share of the process variance.
    relevance_ : how fast the response changes along each input, as shares that add up to 1.
    discounted_rows_ : the positions in X of the rows that were taken for outliers.
    findings_ : what the fit chose and noticed, a sentence each.
    inputs_, responses_ : their names, as a saved model has them.
    n_features_in_, feature_names_in_ : the columns of X, as elsewhere in scikit-learn.
    """

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        tags.target_tags.multi_output = True
        return tags

    def fit(self, X: Any, y: Any) -> Self:
        """Fits to an array or a frame. A few rows with a missing value are dropped, with a warning.

        y may also hold two words, or limits such as "<0.3".
        """
        if y is None:
            raise ValueError("LocalGP requires y to be passed, but the target y is None.")
        x, targets = as_frame(X, "X", least_rows=1), as_frame(y, "y", least_rows=1)
        check_consistent_length(x, targets)
        own = names_of(x)
        names = own or _layout.numbered("x", x.shape[1])
        _layout.require_distinct(names, "X")
        several = self.responses is not None or np.asarray(y).ndim == 2
        responses = _layout.responses(targets, self.responses, several, names)
        call = self._call(names, responses=[r.name for r in responses] if several else None)
        model = Model.fit(call, columns_of(x, names), responses, bool(self.strict))
        self._adopt(model, names, named=own is not None)
        for warning in model.facts["warnings"]:
            warnings.warn(warning, stacklevel=2)
        return self

    def partial_fit(self, X: Any, y: Any) -> Self:
        """Adds rows under the parameters that it has; or fits, if it has none yet.

        Rows that it already has are not added again. ``findings_`` then ends with how well the
        rows were predicted beforehand, and a warning says when a new fit is due.
        """
        if not hasattr(self, "_model"):
            return self.fit(X, y)
        call = self._fitted_call()
        x, targets = as_frame(X, "X", least_rows=1), as_frame(y, "y", least_rows=1)
        check_consistent_length(x, targets)
        named = hasattr(self, "feature_names_in_")
        columns = _layout.locations(x, {"inputs": self._columns}, self._columns, named)
        responses = _layout.known_responses(targets, self.responses_)
        model = self._model.updated(call, columns, responses, bool(self.strict))
        self._adopt(model, self._columns, named)
        for warning in model.facts["warnings"]:
            warnings.warn(warning, stacklevel=2)
        return self

    def suggest(
        self,
        count: int = 1,
        candidates: Any = None,
        *,
        goal: Literal["map", "minimum", "maximum", "threshold"] = "map",
        above: float | None = None,
        failed: Any = None,
        response: str | None = None,
    ) -> pd.DataFrame:
        """The next places to run or measure, each chosen as if the earlier ones had been run.

        They are rows of ``candidates``, with its index, or else lie within the ranges of the
        inputs. Their predictions and ``expected_gain`` follow. "threshold" seeks where the response
        crosses ``above``. It avoids the rows of ``failed``. Name one of several responses.
        """
        call, facts = self._fitted_call(), self._model.facts
        if not isinstance(count, Integral) or not 0 < count < 2**31:
            raise ValueError(f"count must be a whole number from 1, but got {count!r}.")
        if response not in self.responses_ and (response or len(self.responses_) > 1):
            raise ValueError(f"response must be one of {self.responses_}, but got {response!r}.")
        named = hasattr(self, "feature_names_in_")
        frames = [None if rows is None else as_frame(rows, "X") for rows in (candidates, failed)]
        at, lost = (
            [] if rows is None else _layout.locations(rows, facts, self._columns, named)
            for rows in frames
        )
        outputs = _options.as_text({"above": self.above if above is None else above}, [])
        number = self.responses_.index(response) if response else 0
        runs = self._model.suggest(call, Wish(int(count), str(goal), number, outputs, at, lost))
        if frames[0] is None:
            places = _layout.places(runs[:, 2:], self.inputs_, self._model.levels())
        else:
            places = frames[0].iloc[runs[:, 0].astype(np.intp)]
        wanted = ["mean", "interval", "status"]
        mean, ends, status = (r[:, number] for r in self._predict(places, wanted, mean_only=False))
        said = {
            "prediction": mean[:, 0],
            "prediction_lower": ends[:, 0],
            "prediction_upper": ends[:, 1],
            "prediction_status": _layout.statuses(status[:, 0], facts),
            "expected_gain": runs[:, 1],
        }
        for name in said.keys() & set(places.columns):
            raise ValueError(f"There is already a column {name!r}. Rename or drop it.")
        return places.assign(**said)

    def _adopt(self, model: Model, columns: list[str], named: bool) -> None:
        self._model, self._columns = model, columns
        self.n_features_in_ = len(columns)
        self.__dict__.pop("feature_names_in_", None)
        if named:
            self.feature_names_in_ = np.array(columns, dtype=object)
        self.inputs_: list[str] = list(model.facts["inputs"])
        self.responses_: list[str] = list(model.facts["responses"])
        self.findings_: list[str] = list(model.facts["findings"])

        def each(key: str) -> Any:
            values = [fit[key] for fit in model.facts["fits"]]
            return values if self._several() else values[0]

        self.kernel_ = each("kernel")
        self.theta_ = np.array(each("theta"))
        self.nugget_ = np.array(each("nugget")) if self._several() else each("nugget")
        self.relevance_ = np.array(each("relevance"))
        self.discounted_rows_ = each("discounted_rows")

    def _several(self) -> bool:
        return "responses" in self._model.facts["settings"]

    def _call(self, columns: list[str], **changes: Any) -> Call:
        jobs = -1 if self.n_jobs is None else self.n_jobs
        if not isinstance(jobs, Integral) or jobs == 0:
            raise ValueError(f"n_jobs must be None or a whole number but 0, but got {jobs!r}.")
        options = _options.as_text({**self.get_params(deep=False), **changes}, columns)
        return Call(options, int(jobs))

    def _fitted_call(self) -> Call:
        check_is_fitted(self)
        return self._call(self._columns)

    def _predict(self, X: Any, wanted: list[str], **outputs: Any) -> list[Floats]:
        """The results go by row, response and number. An output that is None is as it was set."""
        call = self._fitted_call()
        named = hasattr(self, "feature_names_in_")
        x = _layout.locations(as_frame(X, "X"), self._model.facts, self._columns, named)
        asked = {name: outputs.get(name) for name in ("latent", "level", "mean_only", *outputs)}
        said = {name: getattr(self, name) if v is None else v for name, v in asked.items()}
        texts = _options.as_text(said, [])
        further = [name for name in wanted if name not in ("mean", "status")]
        if "mean-only" in texts and further:
            raise ValueError(
                f"mean_only gives the prediction and its status alone, and no {further[0]}. "
                "Call set_params(mean_only=False) first."
            )
        for name in {"quantiles", "above", "draws"}.intersection(wanted):
            if not _asks_for(name, texts):
                raise ValueError(f"Give {name} some value, in this call or as a parameter.")
        return self._model.predict(call, x, texts, wanted)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier release lacks the parameters that came later."""
        super().__setstate__({**vars(Parameters()), **state})

    def _shaped(self, values: Floats) -> Floats:
        return values if self._several() else values[:, 0]

    @overload
    def predict(
        self, X: Any, return_std: Literal[False] = False, *, latent: bool | None = None
    ) -> Floats: ...

    @overload
    def predict(
        self, X: Any, return_std: Literal[True], *, latent: bool | None = None
    ) -> tuple[Floats, Floats]: ...

    def predict(
        self, X: Any, return_std: bool = False, *, latent: bool | None = None
    ) -> Floats | tuple[Floats, Floats]:
        """The mean, and if asked its standard deviation. A row with a missing input gets NaN.

        That is of a new observation, or with ``latent`` of the noise-free function.
        """
        wanted = ["mean", "variance"] if return_std else ["mean"]
        results = [self._shaped(r[..., 0]) for r in self._predict(X, wanted, latent=latent)]
        return (results[0], np.sqrt(results[1])) if return_std else results[0]

    def predict_interval(
        self, X: Any, level: float | None = None, *, latent: bool | None = None
    ) -> tuple[Floats, Floats]:
        """The lower and upper ends of the central interval that holds with this probability."""
        ends = self._shaped(self._predict(X, ["interval"], level=level, latent=latent)[0])
        return ends[..., 0], ends[..., 1]

    def predict_quantiles(
        self, X: Any, quantiles: ArrayLike | None = None, *, latent: bool | None = None
    ) -> Floats:
        """The quantiles at these probabilities, along the last axis."""
        return self._shaped(self._predict(X, ["quantiles"], quantiles=quantiles, latent=latent)[0])

    def predict_above(
        self, X: Any, above: float | None = None, *, latent: bool | None = None
    ) -> Floats:
        """The probability that the response is greater than this value."""
        return self._shaped(self._predict(X, ["above"], above=above, latent=latent)[0][..., 0])

    def predict_gradient(self, X: Any) -> Floats:
        """The mean's slope by each of ``inputs_``, along the last axis; NaN for a category."""
        return self._shaped(self._predict(X, ["gradient"], gradient=True)[0])

    def predict_status(self, X: Any) -> NDArray[np.object_]:
        """For each row "ok", or a word such as "extrapolated" or "missing_input"."""
        codes = self._shaped(self._predict(X, ["status"])[0][..., 0])
        words: NDArray[np.object_] = _layout.statuses(codes, self._model.facts)
        return words

    def sample_y(
        self,
        X: Any,
        n_samples: int = 1,
        random_state: int | np.random.RandomState | np.random.Generator | None = None,
        *,
        latent: bool | None = None,
    ) -> Floats:
        """Joint draws, along the last axis. The k-th values of all the rows form one surface.

        A draw follows from the model, the seed and the location alone, so separate calls join.
        The seed is ``random_state``, or a number drawn from it, or else the estimator's.
        """
        if isinstance(random_state, np.random.Generator):
            random_state = int(random_state.integers(2**31))
        elif random_state is not None and not isinstance(random_state, Integral):
            random_state = int(check_random_state(random_state).randint(2**31 - 1))
        if not isinstance(n_samples, Integral) or n_samples < 1:
            raise ValueError(f"n_samples must be a whole number from 1, but got {n_samples!r}.")
        draws = self._predict(X, ["draws"], draws=n_samples, seed=random_state, latent=latent)
        return self._shaped(draws[0])

    def predict_frame(self, X: Any, **outputs: Any) -> pd.DataFrame:
        """The columns that ``localgp predict`` adds, from one pass, with the index of X.

        The keywords are ``latent``, ``level``, ``quantiles``, ``above``, ``gradient``, ``draws``,
        ``mean_only`` and the draws' ``seed``. Each stands in for the parameter of its name.
        """
        for name in outputs.keys() - _options.OUTPUTS:
            raise TypeError(f"predict_frame takes {', '.join(_options.OUTPUTS)}, but not {name}.")
        said = {name: getattr(self, name) for name in _options.OUTPUTS}
        said |= {name: value for name, value in outputs.items() if value is not None}
        texts = _options.as_text(said, [])
        wanted = ["mean", "status"] + ([] if "mean-only" in texts else ["variance", "interval"])
        wanted += [n for n in ("quantiles", "above", "gradient", "draws") if _asks_for(n, texts)]
        x = as_frame(X, "X")
        results = dict(zip(wanted, self._predict(x, wanted, **said), strict=True))
        return _layout.output_frame(results, self._model.facts, texts.get("quantiles", ""), x.index)

    def score(self, X: Any, y: Any, sample_weight: ArrayLike | None = None) -> float:
        """The mean R^2 of the responses. Each counts the rows that have it and every input."""
        predicted = self._predict(X, ["mean"])[0][..., 0]
        targets = as_frame(y, "y")
        if set(self.responses_) <= set(names_of(targets) or []):
            targets = targets.rename(columns=str)[self.responses_]
        observed = targets.to_numpy(np.float64, na_value=np.nan)
        if observed.shape != predicted.shape:
            raise ValueError(f"y has the shape {observed.shape}, but must have {predicted.shape}.")
        weights = np.ones(len(observed)) if sample_weight is None else np.asarray(sample_weight)
        scores = []
        for truth, mean in zip(observed.T, predicted.T, strict=True):
            kept = np.isfinite(truth) & np.isfinite(mean)
            scores.append(r2_score(truth[kept], mean[kept], sample_weight=weights[kept]))
        return float(np.mean(scores))

    def summary(self) -> str:
        """What ``localgp fit`` prints: what was given, what was chosen, and which inputs matter."""
        call = self._fitted_call()
        return self._model.summary(call)

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the folder that ``localgp predict --model`` and the Spark ML stages read.

        ``overwrite`` replaces an earlier result once the new one is whole, and nothing else.
        """
        call = self._fitted_call()
        self._model.save(call, _address(path), bool(overwrite))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """A fitted estimator from a folder of :meth:`save`, ``localgp fit`` or a Spark ML model."""
        model = Model.load(_address(path))
        facts = model.facts
        estimator = cls(**_options.from_text(facts["settings"], cls._get_param_names()))
        estimator._adopt(model, facts["inputs"] + facts["apart"], named=True)
        if estimator._several():
            estimator.responses = list(facts["responses"])
        return estimator


def _asks_for(name: str, options: dict[str, str]) -> bool:
    nothing = {"quantiles": "none", "draws": "0"}.get(name)
    return options.get(name, nothing) != nothing


def _address(path: str | os.PathLike[str]) -> str:
    """Java's working folder is the one that Python had when Java started."""
    text = os.fspath(path)
    if not text:
        raise ValueError("The path of a model's folder is empty.")
    return text if "://" in text else os.path.abspath(os.path.expanduser(text))

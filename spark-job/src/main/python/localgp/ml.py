"""The PySpark ML stages. PySpark loads a saved stage by its Java name, so they must stay here."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable, JavaMLWriter
from pyspark.ml.wrapper import JavaEstimator, JavaModel
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote

from localgp._jar import require_jar
from localgp._params import ClassifierOptions, ClassifierParams, LocalGPParams, Options
from localgp.internal import connect

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "LocalGPClassificationModel",
    "LocalGPClassifier",
    "LocalGPRegressionModel",
    "LocalGPRegressor",
]


class LocalGPRegressionModel(
    JavaModel, LocalGPParams, JavaMLWritable, JavaMLReadable["LocalGPRegressionModel"]
):
    """What :class:`LocalGPRegressor` fits. ``load`` also takes a model from ``localgp fit``.

    The columns and the options of the search and of the interval may still be changed.
    """

    #: On Spark Connect, this takes the place of the Java object.
    _remote: connect.Fit | None = None

    @classmethod
    def _of_remote(cls, fit: connect.Fit) -> LocalGPRegressionModel:
        model = cls()._resetUid(fit.held.uid)
        model._remote = fit
        connect.adopt(model, fit.description)
        return model

    @classmethod
    def read(cls) -> JavaMLReader[LocalGPRegressionModel]:
        if is_remote():
            return connect.reader(lambda path: cls._of_remote(connect.Fit.load(path)))
        require_jar()
        return super().read()

    def write(self) -> JavaMLWriter:
        return self._remote.under(self).write() if self._remote else super().write()

    def _transform(self, dataset: DataFrame) -> DataFrame:
        if self._remote:
            return self._remote.under(self).transform(dataset)
        return super()._transform(dataset)

    def _call_java(self, name: str, *args: Any) -> Any:
        if self._remote:
            return self._remote.description["attributes"][name]
        return super()._call_java(name, *args)

    @property
    def inputNames(self) -> list[str]:
        """The inputs, in the order of :attr:`fittedTheta` and :attr:`relevance`."""
        return self._list("inputNames")

    @property
    def fittedKernel(self) -> str:
        """The kernel family, given or chosen."""
        return str(self._call_java("fittedKernel"))

    @property
    def fittedTheta(self) -> list[float]:
        """One squared lengthscale per input, in the inputs' units."""
        return [float(theta) for theta in self._list("fittedTheta")]

    @property
    def fittedNugget(self) -> float:
        """The noise variance as a share of the process variance."""
        return float(self._call_java("fittedNugget"))

    @property
    def relevance(self) -> list[float]:
        """How fast the response changes along each input, as shares that add up to 1."""
        return self._list("relevance")

    @property
    def findings(self) -> list[str]:
        """What the fit chose and noticed, a sentence each. A warning starts with "Warning: "."""
        return self._list("findings")

    @property
    def discountedRows(self) -> list[int]:
        """The training rows that were given no weight, by their position in the frame, from 0."""
        return self._list("discountedRows")

    def forResponse(self, name: str) -> LocalGPRegressionModel:
        """One of several responses as a model by itself, whose columns have no suffix.

        Of a model with several, :attr:`fittedTheta` and the like tell only of the first.
        """
        if self._remote:
            return self._of_remote(self._remote.only(name, self))
        return self._derived("forResponse", name)

    def update(self, dataset: DataFrame) -> LocalGPRegressionModel:
        """A model that also has these rows, under the same parameters and with no new fit.

        Its :attr:`findings` end with how well they were predicted, and any reason for a new fit.
        """
        if self._remote:
            raise NotImplementedError(
                "update needs a classic Spark session. On Spark Connect, save the model and give "
                "it to the command localgp update."
            )
        return self._derived("update", dataset._jdf)

    def _derived(self, method: str, argument: Any) -> LocalGPRegressionModel:
        self._transfer_params_to_java()
        model = LocalGPRegressionModel(getattr(self._java_obj, method)(argument))
        model._transfer_params_from_java()
        return model

    def _list(self, method: str) -> list[Any]:
        return list(self._call_java(method))


class LocalGPRegressor(
    JavaEstimator[LocalGPRegressionModel],
    LocalGPParams,
    JavaMLWritable,
    JavaMLReadable["LocalGPRegressor"],
):
    """Local Gaussian process regression. It estimates whatever its parameters leave open.

    The parameters are the command line's options in camel case, and the column names.
    ``explainParams()`` gives their help and defaults.
    """

    def __init__(self, **params: Unpack[Options]) -> None:
        super().__init__()
        if is_remote():
            connect.adopt(self, connect.parameters())
        else:
            require_jar()
            self._java_obj = self._new_java_obj("localgp.ml.LocalGPRegressor", self.uid)
            self._transfer_params_from_java()
        self.setParams(**params)

    @classmethod
    def read(cls) -> JavaMLReader[LocalGPRegressor]:
        if is_remote():
            return connect.reader(lambda path: connect.load_into(cls(), path))
        require_jar()
        return super().read()

    def write(self) -> JavaMLWriter:
        return connect.regressor(self).write() if is_remote() else super().write()

    def _fit(self, dataset: DataFrame) -> LocalGPRegressionModel:
        if is_remote():
            return LocalGPRegressionModel._of_remote(connect.Fit.of(self, dataset))
        return super()._fit(dataset)

    def _create_model(self, java_model: Any) -> LocalGPRegressionModel:
        model = LocalGPRegressionModel(java_model)
        model._transfer_params_from_java()
        return model


def _require_classic() -> None:
    if is_remote():
        raise NotImplementedError(
            "The classifier needs a classic Spark session. On Spark Connect, "
            'LocalGPRegressor(family="binary") predicts the probability.'
        )
    require_jar()


class LocalGPClassificationModel(
    JavaModel, ClassifierParams, JavaMLWritable, JavaMLReadable["LocalGPClassificationModel"]
):
    """What :class:`LocalGPClassifier` fits."""

    @classmethod
    def read(cls) -> JavaMLReader[LocalGPClassificationModel]:
        _require_classic()
        return super().read()

    @property
    def classes(self) -> list[str]:
        """The labels, in the order of the probabilities. Words are predicted as their places."""
        return list(self._call_java("classes"))

    @property
    def findings(self) -> list[str]:
        """What the fit chose and noticed, a sentence each."""
        return list(self._call_java("findings"))


class LocalGPClassifier(
    JavaEstimator[LocalGPClassificationModel],
    ClassifierParams,
    JavaMLWritable,
    JavaMLReadable["LocalGPClassifier"],
):
    """Classification into two classes, with calibrated probabilities.

    It has the regressor's parameters, and ``probabilityCol`` and ``rawPredictionCol``.
    """

    def __init__(self, **params: Unpack[ClassifierOptions]) -> None:
        super().__init__()
        _require_classic()
        self._java_obj = self._new_java_obj("localgp.ml.LocalGPClassifier", self.uid)
        self._transfer_params_from_java()
        self.setParams(**params)  # type: ignore[misc]

    @classmethod
    def read(cls) -> JavaMLReader[LocalGPClassifier]:
        _require_classic()
        return super().read()

    def _create_model(self, java_model: Any) -> LocalGPClassificationModel:
        model = LocalGPClassificationModel(java_model)
        model._transfer_params_from_java()
        return model

"""The PySpark ML stages. PySpark loads a saved stage by its Java name, so they must stay here."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel

from localgp._jar import require_jar
from localgp._params import LocalGPParams, Options

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["LocalGPRegressionModel", "LocalGPRegressor"]


class LocalGPRegressionModel(
    JavaModel, LocalGPParams, JavaMLWritable, JavaMLReadable["LocalGPRegressionModel"]
):
    """What :class:`LocalGPRegressor` fits. ``load`` also takes a model from ``localgp fit``.

    The columns and the options of the search and of the interval may still be changed.
    """

    @classmethod
    def read(cls) -> JavaMLReader[LocalGPRegressionModel]:
        require_jar()
        return super().read()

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
        return self._list("fittedTheta")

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
        self._transfer_params_to_java()
        assert self._java_obj is not None
        model = LocalGPRegressionModel(self._java_obj.forResponse(name))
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
        require_jar()
        self._java_obj = self._new_java_obj("localgp.ml.LocalGPRegressor", self.uid)
        self._transfer_params_from_java()
        self.setParams(**params)

    @classmethod
    def read(cls) -> JavaMLReader[LocalGPRegressor]:
        require_jar()
        return super().read()

    def _create_model(self, java_model: Any) -> LocalGPRegressionModel:
        model = LocalGPRegressionModel(java_model)
        model._transfer_params_from_java()
        return model

"""The parameters' names and Python types. Their help, defaults and checks come from the jar."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from math import inf
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar

from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.param.shared import (
    HasFeaturesCol,
    HasInputCols,
    HasLabelCol,
    HasPredictionCol,
    HasVarianceCol,
)
from pyspark.ml.wrapper import JavaParams
from pyspark.sql.utils import is_remote

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

_T = TypeVar("_T")
_ALL_ROWS = 2**31 - 1


class Options(TypedDict, total=False):
    featuresCol: str
    inputCols: list[str]
    labelCol: str
    predictionCol: str
    varianceCol: str
    lowerCol: str
    upperCol: str
    statusCol: str
    strict: bool
    fill: bool
    kernel: str
    power: float | None
    theta: float | Iterable[float] | None
    nugget: float | None
    mean: str
    processVariance: str | float | None
    lonlat: str | Iterable[str] | None
    periodic: str | Mapping[str, float] | None
    season: str | Mapping[str, float] | None
    logInputs: str | Iterable[str] | None
    categories: str | Iterable[str] | None
    covariates: str | Iterable[str] | None
    linearMap: str | bool
    secondKernel: str | bool
    multiscale: str | bool
    groups: str | bool
    noiseSd: str | None
    varyingNoise: str | bool
    family: str
    exposure: str | None
    source: str | None
    censored: str | None
    missingInputs: str
    responseTransform: str
    bounds: Iterable[float | None] | None
    outliers: str
    design: str
    regionRows: int
    latent: bool
    level: float
    quantiles: float | Iterable[float] | None
    above: float | None
    gradient: bool
    draws: int
    meanOnly: bool
    responses: str | Iterable[str] | None
    sharedKernel: bool
    correlated: bool
    localMle: str
    thetaRange: Iterable[float] | None
    method: str
    adapt: str | bool
    size: int
    start: int
    candidates: int | Literal["all"]
    neighbors: int
    minReduction: float
    features: int | None
    noLsh: bool
    noKdTree: bool
    seed: int


def _numbers(value: Any) -> list[float]:
    return TypeConverters.toListFloat([value] if isinstance(value, Real) else value)


def _count_or_all(value: Any) -> int:
    return _ALL_ROWS if value == "all" else TypeConverters.toInt(value)


def _word_or_number(value: Any) -> str:
    return repr(float(value)) if isinstance(value, Real) else TypeConverters.toString(value)


def _names(value: Any) -> str:
    if isinstance(value, str):
        return value
    return ",".join(TypeConverters.toString(name).replace(",", "\\,") for name in value) or "none"


def _periods(value: Any) -> str:
    if isinstance(value, Mapping):
        return _names(f"{name}={float(period)!r}" for name, period in value.items())
    return _names(value)


def _toggle(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return TypeConverters.toString(value)


def _bounds(value: Any) -> list[float]:
    ends = list(value)
    if len(ends) != 2:
        raise TypeError(f"Bounds are a low and a high, either of which may be None: {value!r}")
    low, high = ends
    return [-inf if low is None else float(low), inf if high is None else float(high)]


def _param(name: str, convert: Callable[[Any], _T]) -> Param[_T]:
    return Param(Params._dummy(), name, "", convert)


class LocalGPParams(
    JavaParams, HasFeaturesCol, HasInputCols, HasLabelCol, HasPredictionCol, HasVarianceCol
):
    """What the regressor and its model share."""

    _known = tuple(Options.__annotations__)

    lowerCol = _param("lowerCol", TypeConverters.toString)
    upperCol = _param("upperCol", TypeConverters.toString)
    statusCol = _param("statusCol", TypeConverters.toString)
    strict = _param("strict", TypeConverters.toBoolean)
    fill = _param("fill", TypeConverters.toBoolean)
    kernel = _param("kernel", TypeConverters.toString)
    power = _param("power", TypeConverters.toFloat)
    theta = _param("theta", _numbers)
    nugget = _param("nugget", TypeConverters.toFloat)
    mean = _param("mean", TypeConverters.toString)
    processVariance = _param("processVariance", _word_or_number)
    lonlat = _param("lonlat", _names)
    periodic = _param("periodic", _periods)
    season = _param("season", _periods)
    logInputs = _param("logInputs", _names)
    categories = _param("categories", _names)
    covariates = _param("covariates", _names)
    linearMap = _param("linearMap", _toggle)
    secondKernel = _param("secondKernel", _toggle)
    multiscale = _param("multiscale", _toggle)
    groups = _param("groups", _toggle)
    noiseSd = _param("noiseSd", TypeConverters.toString)
    varyingNoise = _param("varyingNoise", _toggle)
    family = _param("family", TypeConverters.toString)
    exposure = _param("exposure", TypeConverters.toString)
    source = _param("source", TypeConverters.toString)
    censored = _param("censored", TypeConverters.toString)
    missingInputs = _param("missingInputs", TypeConverters.toString)
    responseTransform = _param("responseTransform", TypeConverters.toString)
    bounds = _param("bounds", _bounds)
    outliers = _param("outliers", TypeConverters.toString)
    design = _param("design", TypeConverters.toString)
    regionRows = _param("regionRows", TypeConverters.toInt)
    latent = _param("latent", TypeConverters.toBoolean)
    level = _param("level", TypeConverters.toFloat)
    quantiles = _param("quantiles", _numbers)
    above = _param("above", TypeConverters.toFloat)
    gradient = _param("gradient", TypeConverters.toBoolean)
    draws = _param("draws", TypeConverters.toInt)
    meanOnly = _param("meanOnly", TypeConverters.toBoolean)
    responses = _param("responses", _names)
    sharedKernel = _param("sharedKernel", TypeConverters.toBoolean)
    correlated = _param("correlated", TypeConverters.toBoolean)
    localMle = _param("localMle", TypeConverters.toString)
    thetaRange = _param("thetaRange", _numbers)
    method = _param("method", TypeConverters.toString)
    adapt = _param("adapt", _toggle)
    size = _param("size", TypeConverters.toInt)
    start = _param("start", TypeConverters.toInt)
    candidates = _param("candidates", _count_or_all)
    neighbors = _param("neighbors", TypeConverters.toInt)
    minReduction = _param("minReduction", TypeConverters.toFloat)
    features = _param("features", TypeConverters.toInt)
    noLsh = _param("noLsh", TypeConverters.toBoolean)
    noKdTree = _param("noKdTree", TypeConverters.toBoolean)
    seed = _param("seed", TypeConverters.toInt)

    def setParams(self, **params: Unpack[Options]) -> Self:
        """Sets the given parameters. None returns one to its default, or to being estimated."""
        for name, value in params.items():
            if name not in self._known:
                known = ", ".join(self._known)
                raise TypeError(f"There is no parameter {name!r}. The parameters are {known}.")
            if value is None:
                self.clear(self.getParam(name))
            else:
                self._set(**{name: value})
        return self

    def clear(self, param: Param[Any]) -> None:
        """Returns a parameter to its default, or to being estimated."""
        # On Spark Connect, that of JavaParams does nothing.
        (Params if is_remote() else JavaParams).clear(self, param)

    def setFeaturesCol(self, value: str) -> Self:
        """Sets :attr:`featuresCol`."""
        return self.setParams(featuresCol=value)

    def setInputCols(self, value: list[str]) -> Self:
        """Sets :attr:`inputCols`."""
        return self.setParams(inputCols=value)

    def setLabelCol(self, value: str) -> Self:
        """Sets :attr:`labelCol`."""
        return self.setParams(labelCol=value)

    def setPredictionCol(self, value: str) -> Self:
        """Sets :attr:`predictionCol`."""
        return self.setParams(predictionCol=value)

    def setVarianceCol(self, value: str) -> Self:
        """Sets :attr:`varianceCol`."""
        return self.setParams(varianceCol=value)

    if TYPE_CHECKING:
        # The other setters and getters, which _add_accessors makes.
        def __getattr__(self, name: str) -> Callable[..., Any]: ...

    def _transfer_params_from_java(self) -> None:
        super()._transfer_params_from_java()
        assert self._java_obj is not None
        for param in self.params:
            param.doc = self._java_obj.getParam(param.name).doc()

    def _make_java_param_pair(self, param: Param[_T], value: _T) -> Any:
        # The values of a parameter grid reach here unconverted when a CrossValidator is saved.
        return super()._make_java_param_pair(param, param.typeConverter(value))


def _add_accessors(name: str) -> None:
    """Gives the parameter ``size`` its ``setSize`` and ``getSize``, unless it has them."""

    def set_value(self: LocalGPParams, value: Any) -> LocalGPParams:
        change: dict[str, Any] = {name: value}
        return self.setParams(**change)

    def get_value(self: LocalGPParams) -> Any:
        return self.getOrDefault(name) if self.isDefined(name) else None

    set_value.__doc__ = f"Sets :attr:`{name}`. None clears it."
    get_value.__doc__ = f"The value of :attr:`{name}` or its default; None if it has neither."
    for verb, method in (("set", set_value), ("get", get_value)):
        method.__name__ = verb + name[0].upper() + name[1:]
        method.__qualname__ = f"LocalGPParams.{method.__name__}"
        if not hasattr(LocalGPParams, method.__name__):
            setattr(LocalGPParams, method.__name__, method)


for _name in Options.__annotations__:
    _add_accessors(_name)


class ClassifierOptions(Options, total=False):
    probabilityCol: str
    rawPredictionCol: str


class ClassifierParams(LocalGPParams):
    _known = tuple(ClassifierOptions.__annotations__)

    probabilityCol = _param("probabilityCol", TypeConverters.toString)
    rawPredictionCol = _param("rawPredictionCol", TypeConverters.toString)

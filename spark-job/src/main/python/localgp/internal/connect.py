"""The stages on Spark Connect: the client's side of the Java package of this name."""

from __future__ import annotations

import json
import logging
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

from pyspark.errors import PySparkException
from pyspark.ml import util
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable, MLReader
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaTransformer
from pyspark.sql import DataFrame, SparkSession

Json = dict[str, Any]
_Stage = TypeVar("_Stage", bound=Params)

_REMEDY = (
    "Start the server with --jars localgp.jar, or send the jar to this session with "
    "spark.addArtifact(str(localgp.find_jar())). If the platform allows neither, use a classic "
    "cluster, or fit localgp.LocalGP to a pandas frame where Java and PySpark are installed."
)

_described: WeakKeyDictionary[SparkSession, Json] = WeakKeyDictionary()


class _StandIn(Params):
    request = Param(Params._dummy(), "request", "", TypeConverters.toString)

    def asked(self, request: Json) -> Any:
        return self.copy({self.request: json.dumps(request)})


class RemoteModel(JavaModel, _StandIn, JavaMLWritable, JavaMLReadable["RemoteModel"]):
    """A fit that the server holds."""


class RemoteRegressor(
    JavaEstimator[RemoteModel], _StandIn, JavaMLWritable, JavaMLReadable["RemoteRegressor"]
):
    def __init__(self) -> None:
        super().__init__()
        self._java_obj = f"{__name__}.RemoteRegressor"

    def _create_model(self, java_model: Any) -> RemoteModel:
        return RemoteModel(java_model)


class _Unfitted(JavaTransformer, _StandIn):
    def __init__(self) -> None:
        super().__init__()
        self._java_obj = f"{__name__}.RemoteModel"


def _describe(stand_in: _StandIn, request: Json | None = None) -> Json:
    asked = stand_in.asked({**(request or {}), "describe": True})
    return dict(json.loads(asked.transform(SparkSession.active().range(0)).collect()[0][0]))


def parameters() -> Json:
    """The help and the defaults in the server's jar. Names the remedy if it has none."""
    session = SparkSession.active()
    if session not in _described:
        if not hasattr(util, "try_remote_fit") or session.version.startswith("3."):
            raise RuntimeError(
                "On Spark Connect, localgp needs Spark 4 or later, on both the client and the "
                "server. With Spark 3.5, use a classic session."
            )
        try:
            _described[session] = _describe(_Unfitted())
        except PySparkException as error:
            if "Unsupported ML operator" not in str(error):
                raise
            message = f"The Spark Connect server has no localgp.jar, or too old a one. {_REMEDY}"
            raise RuntimeError(message) from None
    return _described[session]


def _encoded(value: Any) -> Any:
    """JSON has no such numbers, so Spark writes these words, which ``float`` reads."""
    if isinstance(value, list):
        return [_encoded(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Inf" if value > 0 else "-Inf"
    return value


def _decoded(param: Param[Any], value: Any) -> Any:
    try:
        return param.typeConverter(value)
    except TypeError:
        return [float(each) for each in value] if isinstance(value, list) else float(value)


def _state(stage: Params) -> Json:
    """A parameter that is not set is sent too, as the server's model may still have it."""

    def value(param: Param[Any], values: dict[Param[Any], Any]) -> Any:
        return _encoded(param.typeConverter(values[param])) if param in values else None

    defaults = stage._defaultParamMap
    return {
        "paramMap": {param.name: value(param, stage._paramMap) for param in stage.params},
        "defaultParamMap": {param.name: value(param, defaults) for param in defaults},
    }


def adopt(stage: Params, description: Json) -> None:
    """Gives the stage what is described. A newer jar's further parameters are left to it."""
    for param in stage.params:
        param.doc = description.get("help", {}).get(param.name, param.doc)
        for key, put in (("defaultParamMap", stage._setDefault), ("paramMap", stage._set)):
            if param.name in description[key]:
                put(**{param.name: _decoded(param, description[key][param.name])})


def regressor(stage: Params) -> RemoteRegressor:
    made: RemoteRegressor = RemoteRegressor()._resetUid(stage.uid).asked(_state(stage))
    return made


def load_into(stage: _Stage, path: str) -> _Stage:
    """Makes a new regressor the saved one."""
    saved = RemoteRegressor.load(path)
    adopt(stage._resetUid(saved.uid), json.loads(saved.getOrDefault(saved.request)))
    return stage


class _Reader(MLReader[Any]):
    def __init__(self, load: Callable[[str], Params]) -> None:
        super().__init__()
        self._load = load

    def load(self, path: str) -> Params:
        parameters()
        return self._load(path)


def reader(load: Callable[[str], _Stage]) -> JavaMLReader[Any]:
    """PySpark's own remote reader goes by this type too."""
    return cast("JavaMLReader[Any]", _Reader(load))


@dataclass(frozen=True)
class Fit:
    """A fit on the server, or one response of it. A model and its copies share it."""

    held: RemoteModel
    description: Json
    response: str | None = None

    @staticmethod
    def of(stage: Params, rows: DataFrame) -> Fit:
        held = regressor(stage).fit(rows)
        description = _describe(held)
        for warning in description["warnings"]:
            logging.getLogger("localgp").warning(warning)
        return Fit(held, description)

    @staticmethod
    def load(path: str) -> Fit:
        held = RemoteModel.load(path)
        return Fit(held, _describe(held))

    def only(self, response: str, stage: Params) -> Fit:
        """What ``forResponse`` of the stage gives."""
        request = {**self._request(stage), "forResponse": response}
        return Fit(self.held, _describe(self.held, request), response)

    def _request(self, stage: Params) -> Json:
        return {**_state(stage), "response": self.response}

    def under(self, stage: Params) -> RemoteModel:
        """With the stage's parameters, to transform or to save."""
        made: RemoteModel = self.held.asked(self._request(stage))
        return made

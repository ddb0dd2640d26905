"""Gaussian process prediction for massive data: a scikit-learn estimator, and PySpark ML stages.

>>> mean, std = localgp.LocalGP().fit(X, y).predict(locations, return_std=True)

>>> spark = SparkSession.builder.config(map=localgp.spark_config()).getOrCreate()
>>> model = localgp.LocalGPRegressor(inputCols=["x1", "x2"], labelCol="y").fit(train)
>>> model.transform(locations)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from localgp._jar import find_jar, spark_config

# The estimators are left out, so that `import *` works on a cluster that has no scikit-learn.
__all__ = [
    "LocalGPClassificationModel",
    "LocalGPClassifier",
    "LocalGPRegressionModel",
    "LocalGPRegressor",
    "find_jar",
    "spark_config",
]

# Importing PySpark or scikit-learn takes a second, so each waits until it is wanted.
_MODULES = {"LocalGP": "estimator", "BinaryLocalGP": "classifier"}
_MODULES |= {name: "ml" for name in __all__ if name.startswith("LocalGP")}

if TYPE_CHECKING:
    from localgp.classifier import BinaryLocalGP as BinaryLocalGP
    from localgp.estimator import LocalGP as LocalGP
    from localgp.ml import (
        LocalGPClassificationModel,
        LocalGPClassifier,
        LocalGPRegressionModel,
        LocalGPRegressor,
    )
else:

    def __getattr__(name):
        if name in _MODULES.values():
            return import_module(f"localgp.{name}")
        if name in _MODULES:
            return getattr(import_module(f"localgp.{_MODULES[name]}"), name)
        raise AttributeError(f"module 'localgp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_MODULES})

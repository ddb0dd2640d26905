"""Local Gaussian process prediction for massive data, as PySpark ML stages.

>>> spark = SparkSession.builder.config(map=localgp.spark_config()).getOrCreate()
>>> model = localgp.LocalGPRegressor(inputCols=["x1", "x2"], labelCol="y").fit(train)
>>> model.transform(locations)
"""

from localgp._jar import find_jar, spark_config
from localgp.ml import LocalGPRegressionModel, LocalGPRegressor

__all__ = ["LocalGPRegressionModel", "LocalGPRegressor", "find_jar", "spark_config"]

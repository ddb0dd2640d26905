"""What a user does with the stages, in a session of either kind.

Takes the data's folder, a folder to save in, and a file for all that was seen.
"""

import json
import math
import re
import sys
from pathlib import Path

from pyspark.errors import IllegalArgumentException
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder
from pyspark.sql import SparkSession

from localgp import LocalGPRegressionModel, LocalGPRegressor

ATTRIBUTES = "inputNames fittedKernel fittedTheta fittedNugget relevance findings discountedRows"
KNOWN = {"kernel": "matern52", "theta": [0.5, 2], "nugget": 1e-4, "processVariance": "local"}

data, saved, report = sys.argv[1:]
spark = SparkSession.builder.getOrCreate()
train, locations = (spark.read.parquet(f"{data}/{name}.parquet") for name in ("train", "locations"))
seen = {}


def predictions(model):
    return [row.asDict() for row in model.transform(locations).drop("features").collect()]


def parameters(stage):
    return [
        (param.name, param.doc, stage.isSet(param), stage.extractParamMap().get(param))
        for param in stage.params
    ]


def look(model):
    attributes = {name: getattr(model, name) for name in ATTRIBUTES.split()}
    return {**attributes, "parameters": parameters(model), "predictions": predictions(model)}


def refusal(action):
    try:
        action()
    except IllegalArgumentException as error:
        return re.sub(rf"\S*{re.escape(saved)}", "", str(error).splitlines()[0])


regressor = LocalGPRegressor(inputCols=["x1", "x2"], labelCol="y", size=30, seed=2**40)
seen["regressor"] = parameters(regressor)
model = regressor.fit(train)
seen["fitted"] = look(model)
model.save(f"{saved}/model")
loaded = LocalGPRegressionModel.load(f"{saved}/model")
seen["loaded"] = look(loaded)
assert model.uid == loaded.uid == regressor.uid == repr(loaded)

regressor.setParams(**KNOWN, bounds=(-9, None), quantiles=[0.1, 0.9], level=0.8)
regressor.save(f"{saved}/regressor")
regressor = LocalGPRegressor.load(f"{saved}/regressor")
assert regressor.getBounds() == [-9, math.inf]
model = regressor.fit(train)
seen["quantiles"] = predictions(model)
changed = model.copy().setParams(quantiles=None, level=None, above=0.5, statusCol="")
seen["changed"] = look(changed)
changed.write().overwrite().save(f"{saved}/changed")
seen["changed and loaded"] = look(LocalGPRegressionModel.load(f"{saved}/changed"))

both = LocalGPRegressor(inputCols=["x1", "x2"], responses=["y", "z"], **KNOWN).fit(train)
one = both.setLevel(0.5).forResponse("z")
one.save(f"{saved}/one")
seen["responses"] = [look(both), look(one), look(LocalGPRegressionModel.load(f"{saved}/one"))]

regressor = LocalGPRegressor(labelCol="y", **KNOWN)
assembler = VectorAssembler(inputCols=["x1", "x2"], outputCol="features", handleInvalid="keep")
search = CrossValidator(
    estimator=Pipeline(stages=[assembler, regressor]),
    estimatorParamMaps=ParamGridBuilder().addGrid(regressor.theta, [1e-9, 1]).build(),
    evaluator=RegressionEvaluator(labelCol="y"),
    numFolds=2,
    foldCol="fold",
    parallelism=2,
)
search.fit(train.dropna()).save(f"{saved}/search")
found = CrossValidatorModel.load(f"{saved}/search")
found.bestModel.save(f"{saved}/pipeline")
seen["scores"] = found.avgMetrics
seen["pipeline"] = predictions(PipelineModel.load(f"{saved}/pipeline"))

seen["refusals"] = [
    refusal(lambda: LocalGPRegressor(inputCols=["x1"], labelCol="y", level=2).fit(train)),
    refusal(lambda: LocalGPRegressor(inputCols=["x3"], labelCol="y").fit(train)),
    refusal(lambda: predictions(model.copy().setKernel("gaussian"))),
    refusal(lambda: one.forResponse("y")),
    refusal(lambda: model.save(f"{saved}/model")),
]
Path(report).write_text(json.dumps(seen))
spark.stop()

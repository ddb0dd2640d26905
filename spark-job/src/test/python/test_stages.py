import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pyspark.errors import IllegalArgumentException
from pyspark.ml import Pipeline
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder

from localgp import (
    LocalGP,
    LocalGPClassificationModel,
    LocalGPClassifier,
    LocalGPRegressionModel,
    LocalGPRegressor,
)
from localgp._params import Options

OUTPUTS = [
    "prediction",
    "prediction_variance",
    "prediction_lower",
    "prediction_upper",
    "prediction_status",
]

# It never names the stage's class: PySpark has to find it from what was saved.
LOAD_AND_PREDICT = """
import sys
from pyspark.ml import PipelineModel
from pyspark.sql import SparkSession
import localgp

pipeline, locations, out = sys.argv[1:]
builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
spark = builder.config(map=localgp.spark_config()).getOrCreate()
rows = spark.read.csv(locations, header=True, inferSchema=True)
PipelineModel.load(pipeline).transform(rows).drop("features").write.parquet(out)
"""


@pytest.fixture(scope="module")
def train(spark, samples):
    return spark.read.csv(str(samples / "surface-train.csv"), header=True, inferSchema=True).cache()


@pytest.fixture(scope="module")
def inputs(train):
    return [name for name in train.columns if name != "y"]


def test_a_pipeline_loaded_in_a_new_process_predicts_what_the_command_line_does(
    train, inputs, samples, cli, tmp_path
):
    stages = [
        VectorAssembler(inputCols=inputs, outputCol="features"),
        LocalGPRegressor(labelCol="y", size=30, level=0.9),
    ]
    Pipeline(stages=stages).fit(train).save(str(tmp_path / "pipeline"))
    locations = samples / "surface-locations.csv"

    command = [sys.executable, "-c", LOAD_AND_PREDICT, "pipeline", locations, "stage"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=600)
    cli(
        *("predict", "--train", samples / "surface-train.csv", "--response", "y"),
        *("--at", locations, "--out", tmp_path / "job", "--size", 30, "--level", 0.9),
    )

    stage, job = (pd.read_parquet(tmp_path / name)[inputs + OUTPUTS] for name in ("stage", "job"))
    assert len(job) == len(pd.read_csv(locations))
    pd.testing.assert_frame_equal(stage, job, check_exact=True)


def test_a_sub_design_of_every_row_gives_the_full_gaussian_process(spark):
    random = np.random.default_rng(1)
    x, at = random.random((25, 2)), random.random((6, 2))
    y = np.sin(5 * x[:, 0]) + x[:, 1]

    def kernel(a, b):
        return np.exp(-(((a[:, None] - b) ** 2) / [0.1, 0.4]).sum(axis=2))

    weights = np.linalg.solve(kernel(x, x) + 0.01 * np.eye(25), kernel(x, at))
    regressor = LocalGPRegressor(
        kernel="gaussian", theta=np.array([0.1, 0.4]), nugget=0.01, mean="zero", processVariance=2
    ).setParams(candidates="all", size=25, varianceCol="v")
    rows = list(zip(x.tolist(), y.tolist(), strict=True))
    model = regressor.fit(spark.createDataFrame(rows, "features array<double>, label double"))
    locations = spark.createDataFrame([(point,) for point in at.tolist()], ["features"])
    found = np.array(model.transform(locations).select("prediction", "v").collect())

    np.testing.assert_allclose(found[:, 0], y @ weights, rtol=1e-9)
    variance = 2 * (1.01 - (weights * kernel(x, at)).sum(axis=0))
    np.testing.assert_allclose(found[:, 1], variance, rtol=1e-9)
    assert model.inputNames == ["features_0", "features_1"]
    assert (model.fittedKernel, model.fittedNugget) == ("gaussian", 0.01)
    assert model.fittedTheta == [0.1, 0.4]
    spans = x.std(axis=0) / np.sqrt([0.1, 0.4])
    np.testing.assert_allclose(model.relevance, spans / spans.sum())


def test_cross_validation_rejects_a_useless_theta_and_survives_saving(train, inputs, tmp_path):
    regressor = LocalGPRegressor(
        inputCols=inputs, labelCol="y", kernel="matern52", nugget=0.01, processVariance="local"
    ).setParams(size=10, candidates=20)
    grid = ParamGridBuilder().addGrid(regressor.theta, [1e-12, [1.0, 2.0]]).build()
    search = CrossValidator(
        estimator=regressor,
        estimatorParamMaps=grid,
        evaluator=RegressionEvaluator(labelCol="y"),
        numFolds=2,
        parallelism=2,
    )
    search.fit(train).save(str(tmp_path / "search"))

    loaded = CrossValidatorModel.load(str(tmp_path / "search"))
    assert loaded.avgMetrics[1] < loaded.avgMetrics[0] / 2
    assert isinstance(loaded.bestModel, LocalGPRegressionModel)
    assert loaded.bestModel.fittedTheta == loaded.bestModel.getOrDefault("theta") == [1.0, 2.0]
    assert loaded.getEstimator().getInputCols() == inputs


def test_parameters_are_those_of_the_jar_with_its_help(spark):
    regressor = LocalGPRegressor()
    in_jar = {param.name() for param in regressor._java_obj.params()}
    assert {param.name for param in regressor.params} == in_jar == set(Options.__annotations__)
    assert "prediction interval" in regressor.explainParam("level")
    assert "(default: 0.95)" in regressor.explainParam("level")


def test_every_parameter_has_its_setter_and_getter(train, inputs):
    regressor = LocalGPRegressor().setInputCols(inputs).setLabelCol("y").setKernel("gaussian")
    assert regressor.setTheta(2).setNugget(0.01).setSize(5).setProcessVariance(1) is regressor
    assert (regressor.getTheta(), regressor.getLevel(), regressor.getPower()) == ([2.0], 0.95, None)
    for param in regressor.params:
        name = param.name[0].upper() + param.name[1:]
        assert callable(getattr(regressor, f"set{name}"))
        assert callable(getattr(regressor, f"get{name}"))
    in_java = LocalGPRegressor().setFeaturesCol("v")._to_java()
    assert in_java.getOrDefault(in_java.getParam("featuresCol")) == "v"

    model = regressor.fit(train).setPredictionCol("p").setVarianceCol("v").setLowerCol("")
    added = model.setStatusCol("s").setAbove(0).transform(train).columns[len(train.columns) :]
    assert added == ["p", "v", "prediction_upper", "s", "probability_above"]
    with pytest.raises(TypeError, match="size"):
        regressor.setSize("many")


def test_none_returns_a_parameter_to_being_estimated(spark):
    regressor = LocalGPRegressor(nugget=0.1, seed=2**40).copy().setParams(nugget=None)
    assert dict(regressor._to_java().getSettings().asText()) == {"seed": str(2**40)}


def test_declarations_take_python_values(spark):
    regressor = LocalGPRegressor(
        lonlat=("lon", "lat"), periodic={"day": 7}, logInputs=[], covariates=["a,b"], noiseSd="sd"
    ).setParams(responseTransform="sqrt", bounds=(0, None), secondKernel=False, adapt=True)
    assert dict(regressor._to_java().getSettings().asText()) == {
        "lonlat": "lon,lat",
        "periodic": "day=7.0",
        "log-inputs": "none",
        "covariates": "a\\,b",
        "noise-sd": "sd",
        "transform": "sqrt",
        "bounds": "0.0,inf",
        "second-kernel": "off",
        "adapt": "on",
    }


def test_a_rich_model_gives_its_pinned_numbers_and_its_findings(spark, root, tmp_path):
    kept = root / "spark-job/src/test/resources/models"
    LocalGPRegressionModel.load(str(kept / "format-2")).save(str(tmp_path / "stage"))
    model = LocalGPRegressionModel.load(str(tmp_path / "stage"))
    at = spark.read.csv(str(kept / "format-2-locations.csv"), header=True, inferSchema=True)

    found = np.array(model.transform(at).select("prediction").collect(), dtype=float)[:, 0]

    np.testing.assert_allclose(found, pd.read_csv(kept / "format-2-predictions.csv").prediction)
    assert model.getOrDefault("responseTransform") == "log"
    assert "lon and lat are degrees on the sphere (see lonlat)." in model.findings
    assert model.discountedRows == [20]


def test_mistakes_are_named(train, inputs):
    with pytest.raises(TypeError, match="no parameter 'nuget'"):
        LocalGPRegressor(nuget=1)
    with pytest.raises(IllegalArgumentException, match="localMle must be one of off, isotropic"):
        LocalGPRegressor(inputCols=inputs, labelCol="y", localMle="yes").fit(train)
    with pytest.raises(IllegalArgumentException, match="no column 'label' for labelCol"):
        LocalGPRegressor(inputCols=inputs).fit(train)


def test_several_responses_with_quantiles_gradients_and_draws(spark):
    rows = spark.createDataFrame([(0.0, 2.0, -4.0)], "x double, a double, b double")
    known = {"kernel": "gaussian", "theta": 1, "nugget": 0, "mean": "zero", "processVariance": 1}
    regressor = LocalGPRegressor(inputCols=["x"], responses=["a", "b"], sharedKernel=True, **known)
    model = regressor.fit(rows).setParams(quantiles=0.5, above=-4 / np.e, gradient=True, draws=500)

    at = spark.createDataFrame([(1.0,)], "x double")
    row = model.transform(at).first()

    # One row at 0 gives the mean y k and the variance 1 - k^2, with k = exp(-x^2).
    assert row.prediction_q50_a == pytest.approx(2 / np.e)
    assert row.probability_above_b == pytest.approx(0.5)
    assert row.gradient_x_b == pytest.approx(8 / np.e)
    assert np.var(row.prediction_draws_a) == pytest.approx(1 - np.exp(-2), rel=0.2)
    assert model.forResponse("b").transform(at).first().prediction == row.prediction_b


def test_a_partitioned_model_fills_gaps_and_needs_spark(spark, tmp_path):
    rows = spark.range(1_000).selectExpr("id / 1000 as x", "sin(id / 200) as y")
    given = {"kernel": "matern52", "theta": 0.1, "nugget": 1e-6, "size": 20}
    regressor = LocalGPRegressor(inputCols=["x"], labelCol="y", fill=True).setParams(**given)
    model = regressor.setDesign("partitioned").setRegionRows(250).fit(rows)
    at = spark.createDataFrame([(0.2505, None), (0.7, 9.0)], "x double, y double")
    filled = [row.prediction for row in model.transform(at).collect()]
    np.testing.assert_allclose(filled, [np.sin(250.5 / 200), 9], atol=1e-3)

    model.save(str(tmp_path / "model"))
    assert len(list((tmp_path / "model").glob("region-*.parquet"))) == 4
    with pytest.raises(ValueError, match="is partitioned, so it needs Spark"):
        LocalGP.load(tmp_path / "model")
    with pytest.raises(ValueError, match="design partitioned needs Spark"):
        LocalGP(design="partitioned").fit([[0], [1]], [0, 1])


def test_the_classifier_survives_saving(spark, tmp_path):
    rows = [(k / 60, "high" if k > 30 else "low") for k in range(60)]
    frame = spark.createDataFrame(rows, "a double, label string")
    classifier = LocalGPClassifier(inputCols=["a"], probabilityCol="chances")
    classifier.fit(frame).save(str(tmp_path / "model"))
    model = LocalGPClassificationModel.load(str(tmp_path / "model"))

    first = model.transform(frame).first()
    assert model.classes == ["high", "low"]
    assert first["prediction"] == 1
    assert first["chances"][1] > 0.9

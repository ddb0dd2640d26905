package localgp.ml;

import static localgp.ml.StageFixture.frame;
import static localgp.ml.StageFixture.regressor;
import static localgp.ml.StageFixture.sample;
import static localgp.ml.StageFixture.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import localgp.LocalGP;
import localgp.Prediction;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class LocalGPRegressorTest {
  private final Dataset<Row> train = sample(80, 1);

  @Test
  void estimatesAndPredictsAsTheJavaApiDoes() {
    Settings settings = Settings.defaults().with("size", "12").with("kernel", "matern52");
    List<Row> rows = train.collectAsList();
    LocalGP expected =
        LocalGP.fit(
            rows.stream()
                .map(row -> new double[] {row.getDouble(0), row.getDouble(1)})
                .toArray(double[][]::new),
            rows.stream().mapToDouble(row -> row.getDouble(2)).toArray(),
            settings);

    LocalGPRegressionModel model =
        new LocalGPRegressor()
            .setInputCols("a", "B")
            .setLabelCol("y")
            .setSettings(settings)
            .fit(train);
    Dataset<Row> locations = sample(30, 2);
    Dataset<Row> output = model.transform(locations);

    assertThat(model.fittedTheta()).isEqualTo(expected.theta());
    assertThat(output.schema()).isEqualTo(model.transformSchema(locations.schema()));
    assertThat(output.collectAsList())
        .isEqualTo(locations.collectAsList().stream().map(row -> append(row, expected)).toList());
  }

  private static Row append(Row row, LocalGP model) {
    Prediction at = model.predict(row.getDouble(0), row.getDouble(1));
    String status = at.status().word();
    return RowFactory.create(
        row.get(0),
        row.get(1),
        row.get(2),
        at.mean(),
        at.variance(),
        at.lower(),
        at.upper(),
        status);
  }

  @Test
  void oneTrainingRowGivesTheClosedFormForDenseSparseAndNullVectors() {
    StructType schema =
        new StructType().add("features", SQLDataTypes.VectorType()).add("label", "int");
    List<Row> rows =
        List.of(
            RowFactory.create(null, 5),
            RowFactory.create(Vectors.dense(0.0, 1.0), 3),
            RowFactory.create(Vectors.dense(1, 1), null));
    LocalGPRegressor regressor =
        new LocalGPRegressor()
            .setSettings(StageFixture.GIVEN.with("mean", "zero").with("process-variance", "2"))
            .setLowerCol("")
            .setUpperCol("");
    List<Row> locations =
        List.of(
            RowFactory.create(Vectors.sparse(2, new int[] {0}, new double[] {0.5}), 0),
            RowFactory.create(null, 0));

    List<Row> output =
        regressor
            .fit(spark().createDataFrame(rows, schema))
            .transform(spark().createDataFrame(locations, schema))
            .collectAsList();

    double k = Math.exp(-(0.25 / 0.5 + 1 / 2.0));
    assertThat(output.get(0).getDouble(2)).isCloseTo(3 * k / 1.0001, within(1e-12));
    assertThat(output.get(0).getDouble(3)).isCloseTo(2 * (1.0001 - k * k / 1.0001), within(1e-12));
    assertThat(output.get(1)).isEqualTo(RowFactory.create(null, 0, null, null, "missing_input"));
    refuses(
        () -> regressor.with(regressor.strict(), true).fit(spark().createDataFrame(rows, schema)),
        "leave out strict");
  }

  @Test
  void namesAreLiteralAndOtherColumnsAreCarriedUnchanged() {
    Dataset<Row> odd = train.toDF("a.1", "`b` c", "y.z");
    LocalGPRegressionModel model =
        regressor().setInputCols("a.1", "`b` c").setLabelCol("y.z").fit(odd);
    Dataset<Row> locations =
        frame(
                "id string, b decimal(3,2), a float",
                RowFactory.create("007", new BigDecimal("0.25"), 0.5f))
            .toDF("id", "`b` c", "a.1");

    Row found = model.transform(locations).first();

    Row plain =
        regressor()
            .fit(train)
            .transform(frame("a double, b double", RowFactory.create(0.5, 0.25)))
            .first();
    assertThat(found.getString(0)).isEqualTo("007");
    assertThat(found.getDouble(3)).isEqualTo(plain.getDouble(2));
  }

  @Test
  void anAssembledVectorKeepsItsNamesAndAModelSurvivesSerialisation() {
    Dataset<Row> assembled =
        new VectorAssembler()
            .setInputCols(new String[] {"a", "b"})
            .setOutputCol("features")
            .transform(train);
    LocalGPRegressionModel model =
        new LocalGPRegressor().setLabelCol("y").setSettings(StageFixture.GIVEN).fit(assembled);
    Dataset<Row> output = model.transform(assembled);

    assertThat(model.inputNames()).containsExactly("a", "b");
    assertThat(output.schema().apply("features").metadata().json())
        .isEqualTo(assembled.schema().apply("features").metadata().json());
    assertThat(SerializationUtils.clone(model).transform(assembled).collectAsList())
        .isEqualTo(output.collectAsList());
  }

  @Test
  void crossValidationPrefersALargerSubDesignToOneRow() {
    LocalGPRegressor regressor = regressor();
    ParamMap[] grid = new ParamGridBuilder().addGrid(regressor.size(), new int[] {1, 15}).build();

    CrossValidatorModel search =
        new CrossValidator()
            .setEstimator(regressor)
            .setEstimatorParamMaps(grid)
            .setEvaluator(new RegressionEvaluator().setLabelCol("y"))
            .setNumFolds(2)
            .fit(train);

    assertThat(search.avgMetrics()[1]).isLessThan(search.avgMetrics()[0] / 3);
    assertThat(((LocalGPRegressionModel) search.bestModel()).getSettings().get(Settings.SIZE))
        .isEqualTo(15);
  }

  @Test
  void aModelsSearchMayChangeButNotItsKernel() {
    LocalGPRegressionModel model = regressor().fit(train);
    Dataset<Row> locations = sample(5, 3);
    List<Row> before = model.transform(locations).collectAsList();
    LocalGPRegressor larger = regressor();

    assertThat(model.with(model.size(), 20).transform(locations).collectAsList())
        .isNotEqualTo(before)
        .isEqualTo(larger.with(larger.size(), 20).fit(train).transform(locations).collectAsList());
    refuses(
        () -> model.with(model.nugget(), 0.5).transform(locations), "nugget is fixed by the fit");
  }

  @Test
  void everySettingIsAParameterWithItsHelp() {
    LocalGPRegressor regressor = new LocalGPRegressor();

    assertThat(Settings.all())
        .allSatisfy(setting -> assertThat(regressor.explainParams()).contains(setting.help()));
    assertThat(regressor.getSettings()).isEqualTo(Settings.defaults());
    assertThat(regressor.setSettings(StageFixture.GIVEN).getSettings())
        .isEqualTo(StageFixture.GIVEN);
  }

  @Test
  void mistakesAreNamedInTheWordsOfParameters() {
    LocalGPRegressor regressor = regressor();
    Dataset<Row> text = frame("a string, b double, y double", RowFactory.create("1", 1.0, 1.0));
    Dataset<Row> ragged =
        frame(
            "features array<int>, label int",
            RowFactory.create(new Integer[] {1, 2}, 1),
            RowFactory.create(new Integer[] {1}, 2));

    refuses(
        () -> regressor.with(regressor.minReduction(), -1.0),
        "minReduction must be a number from 0");
    refuses(() -> regressor.with(regressor.start(), 11).fit(train), "start 11 is above size 10");
    refuses(() -> regressor().fit(train.drop("b")), "no column 'b' for inputCols");
    refuses(() -> regressor().fit(text), "Column 'a' is string");
    refuses(() -> regressor().fit(train.limit(0)), "no rows");
    refuses(() -> regressor().setLabelCol("a").fit(train), "both in inputCols and the labelCol");
    refuses(() -> regressor().setFeaturesCol("a").fit(train), "not both");
    refuses(
        () -> regressor().setVarianceCol("Y").transformSchema(train.schema()), "set varianceCol");
    refuses(() -> new LocalGPRegressor().fit(ragged), "has 1 values in some row, where 2");
    refuses(() -> regressor().fit(train).setInputCols("a").transform(train), "has 2 inputs");
  }

  private static void refuses(ThrowingCallable action, String words) {
    assertThatThrownBy(action).isInstanceOf(BadInputException.class).hasMessageContaining(words);
  }
}

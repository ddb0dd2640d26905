package localgp.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import localgp.LocalGP;
import localgp.Prediction;
import localgp.settings.Settings;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Quantiles, exceedance, gradients, draws and several responses, as a stage gives them. */
class FurtherOutputsTest {
  private static final Settings OUTPUTS =
      Settings.defaults()
          .with(Map.of("quantiles", "0.1", "above", "1", "gradient", "true", "draws", "4"));

  @TempDir Path folder;

  @Test
  void aSavedStageOfSeveralResponsesGivesWhatTheJavaApiDoes() throws IOException {
    Dataset<Row> train =
        StageFixture.sample(40, 1).selectExpr("*", "if(a < 0.2, null, a * b) as z");
    LocalGPRegressor regressor =
        new LocalGPRegressor()
            .setInputCols("a", "b")
            .setVarianceCol("")
            .setLowerCol("low")
            .setSettings(StageFixture.GIVEN)
            .setSettings(OUTPUTS);
    regressor.with(regressor.responses(), "y,z").with(regressor.sharedKernel(), true);
    regressor.fit(train).save(folder.resolve("model").toString());
    LocalGPRegressionModel model = LocalGPRegressionModel.load(folder.resolve("model").toString());

    Dataset<Row> result = model.transform(train);

    assertThat(result.schema()).isEqualTo(regressor.transformSchema(train.schema()));
    assertThat(result.columns())
        .endsWith(
            "prediction_z",
            "low_z",
            "prediction_upper_z",
            "prediction_status_z",
            "prediction_q10_z",
            "probability_above_z",
            "gradient_a_z",
            "gradient_b_z",
            "prediction_draws_z");
    List<Row> rows = result.collectAsList();
    double[][] inputs =
        rows.stream()
            .map(row -> new double[] {row.getDouble(0), row.getDouble(1)})
            .toArray(double[][]::new);
    double[][] responses =
        rows.stream()
            .map(
                row ->
                    new double[] {
                      row.getDouble(2), row.isNullAt(3) ? Double.NaN : row.getDouble(3)
                    })
            .toArray(double[][]::new);
    Prediction expected =
        LocalGP.fitEach(List.of("a", "b"), inputs, responses, regressor.getSettings())
            .get(1)
            .predict(inputs[5]);
    Row row = rows.get(5);
    assertThat(row.<Double>getAs("prediction_q10_z")).isEqualTo(expected.quantiles()[0]);
    assertThat(row.<Double>getAs("probability_above_z")).isEqualTo(expected.probabilityAbove());
    assertThat(row.<Double>getAs("gradient_b_z")).isEqualTo(expected.gradient()[1]);
    assertThat(row.<Double>getList(row.length() - 1).stream().mapToDouble(draw -> draw).toArray())
        .containsExactly(expected.draws());
    assertThat(
            model
                .forResponse("z")
                .transform(train)
                .collectAsList()
                .get(5)
                .<Double>getAs("prediction"))
        .isEqualTo(expected.mean());
    assertThatThrownBy(() -> regressor.setLabelCol("y").fit(train))
        .hasMessageContaining("labelCol or responses");
  }

  @Test
  void aFittedModelTakesOtherOutputs() {
    Dataset<Row> train = StageFixture.sample(20, 2);
    LocalGPRegressionModel model = StageFixture.regressor().fit(train);
    assertThat(model.transform(train).columns()).endsWith("prediction_status");
    Row row = model.setSettings(OUTPUTS).transform(train).first();
    assertThat(row.getList(row.fieldIndex("prediction_draws"))).hasSize(4).doesNotHaveDuplicates();
    assertThat(model.with(model.quantiles(), new double[0]).transform(train).columns())
        .doesNotContain("prediction_q10");
  }

  @Test
  void meanOnlyAppendsThePredictionAndItsStatus() {
    Dataset<Row> train = StageFixture.sample(20, 2);
    LocalGPRegressionModel model = StageFixture.regressor().fit(train);
    double expected = model.transform(train).first().getAs("prediction");

    Dataset<Row> result = model.with(model.meanOnly(), true).transform(train);

    assertThat(result.columns()).containsExactly("a", "b", "y", "prediction", "prediction_status");
    assertThat(result.first().getDouble(3)).isCloseTo(expected, within(1e-9));
    assertThatThrownBy(() -> model.with(model.draws(), 2).transform(train))
        .hasMessageContainingAll("meanOnly", "draws");
  }

  @Test
  void anUpdatedStageIsSavedWithItsNewRows() throws IOException {
    Dataset<Row> next = StageFixture.sample(10, 3).selectExpr("a + 5 as a", "b", "y + 3 as y");
    LocalGPRegressionModel old = StageFixture.regressor().fit(StageFixture.sample(40, 1));

    LocalGPRegressionModel model = old.setPredictionCol("mean").update(next);
    model.save(folder.resolve("updated").toString());

    assertThat(model.findings()).anyMatch(text -> text.startsWith("Added 10 rows."));
    Row row =
        LocalGPRegressionModel.load(folder.resolve("updated").toString()).transform(next).first();
    assertThat(row.<Double>getAs("mean")).isCloseTo(row.getAs("y"), within(0.2));
    assertThat(old.transform(next).first().<Double>getAs("mean")).isLessThan(row.getDouble(2) - 1);
  }

  @Test
  void fillKeepsTheResponsesThatTheRowsHave() {
    LocalGPRegressionModel model = StageFixture.regressor().fit(StageFixture.sample(60, 1));
    Dataset<Row> at =
        StageFixture.frame(
            "a double, b double, y double",
            RowFactory.create(0.2, 0.3, 7.0),
            RowFactory.create(0.4, 0.5, null));
    List<Row> plain = model.transform(at).collectAsList();

    model.set(model.fill(), true);
    List<Row> filled = model.transform(at).collectAsList();

    assertThat(filled.get(0))
        .isEqualTo(RowFactory.create(0.2, 0.3, 7.0, 7.0, 0.0, 7.0, 7.0, "observed"));
    assertThat(filled.get(1)).isEqualTo(plain.get(1));
    assertThatThrownBy(() -> model.transform(at.drop("y"))).hasMessageContaining("'y' for fill");
  }
}

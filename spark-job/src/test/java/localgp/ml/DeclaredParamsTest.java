package localgp.ml;

import static localgp.ml.StageFixture.frame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import localgp.settings.Settings;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeclaredParamsTest {
  private static final Settings GIVEN =
      Settings.defaults().with("kernel", "gaussian").with("theta", "1");

  @TempDir Path folder;

  /** The rows lie so far apart that a prediction depends on one of them alone. */
  @Test
  void aStringIsACategoryAndKnownErrorsAreReadInTrainingOnly() throws IOException {
    Row[] rows =
        IntStream.range(0, 12)
            .mapToObj(i -> RowFactory.create(20.0 * i, i % 2 == 0 ? "water" : "oil", 2, 10.0 + i))
            .toArray(Row[]::new);
    Settings settings =
        GIVEN
            .with("nugget", "0")
            .with("mean", "zero")
            .with("process-variance", "1")
            .with("noise-sd", "ERR");
    String path = folder.resolve("model").toString();
    new LocalGPRegressor()
        .setInputCols("x", "solvent")
        .setLabelCol("y")
        .setSettings(settings.with("bounds", "0,"))
        .fit(frame("x double, solvent string, err int, y double", rows).repartition(3))
        .save(path);
    LocalGPRegressionModel model = LocalGPRegressionModel.load(path);
    Row[] at = {
      RowFactory.create("water", 0.0),
      RowFactory.create("oil", 0.0),
      RowFactory.create("gin", 0.0),
      RowFactory.create(null, 0.0)
    };

    List<Row> found = model.transform(frame("solvent string, x double", at)).collectAsList();

    assertThat(found.get(0).getDouble(2)).isCloseTo(10 / (1 + 2.0 * 2), within(1e-9));
    assertThat(found.get(1).getDouble(2)).isCloseTo(2 / Math.E, within(1e-9));
    assertThat(found).extracting(row -> row.getString(6)).endsWith("extrapolated", "missing_input");
    assertThatThrownBy(() -> model.transform(frame("solvent string, x string")))
        .hasMessageContaining("Column 'x' is string");
    assertThatThrownBy(
            () ->
                model
                    .with(model.responseTransform(), "log")
                    .transform(frame("solvent string, x double")))
        .hasMessageContaining("responseTransform is fixed by the fit");
  }

  @Test
  void aCovariateMayBeAmongTheInputsOrBesideThem() {
    Row[] rows =
        IntStream.range(0, 30)
            .mapToObj(
                i -> RowFactory.create(i / 10.0, i * i % 7, Math.sin(i / 10.0) + 3 * (i * i % 7)))
            .toArray(Row[]::new);
    Dataset<Row> train = frame("x double, height int, y double", rows);
    Dataset<Row> at = frame("height int, x double", RowFactory.create(5, 1.05));
    LocalGPRegressor regressor =
        new LocalGPRegressor().setLabelCol("y").setSettings(GIVEN.with("covariates", "Height"));

    LocalGPRegressionModel beside = regressor.copy(ParamMap.empty()).setInputCols("x").fit(train);

    double expected = beside.transform(at).first().getAs("prediction");
    assertThat(beside.inputNames()).containsExactly("x", "height");
    assertThat(expected).isCloseTo(15 + Math.sin(1.05), within(0.01));
    for (String[] packed : new String[][] {{"x"}, {"x", "height"}}) {
      VectorAssembler assembler =
          new VectorAssembler().setInputCols(packed).setOutputCol("features");
      Row found =
          regressor.fit(assembler.transform(train)).transform(assembler.transform(at)).first();
      assertThat(found.<Double>getAs("prediction")).isEqualTo(expected);
    }
  }
}

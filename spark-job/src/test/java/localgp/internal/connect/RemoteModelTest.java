package localgp.internal.connect;

import static localgp.ml.StageFixture.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Calls the stand-ins as a server does. The drills have a real one. */
class RemoteModelTest {
  private final Dataset<Row> rows =
      spark().range(12).selectExpr("id / 4 AS x", "IF(id = 5, NULL, sin(id / 4)) AS y");

  private RemoteModel fit() {
    RemoteRegressor regressor = new RemoteRegressor("uid");
    regressor.set(
        regressor.request(),
        """
        {"paramMap": {"inputCols": ["x"], "labelCol": "y", "kernel": "gaussian", "theta": [2.0],
          "nugget": 0.01, "bounds": [-2.0, "Inf"], "quantiles": [0.1]}}""");
    return regressor.fit(rows);
  }

  private Dataset<Row> ask(RemoteModel model, String request) {
    return model.copy(new ParamMap().put(model.request(), request)).transform(rows);
  }

  private JsonNode describe(RemoteModel model) throws IOException {
    return new ObjectMapper().readTree(ask(model, "{\"describe\": true}").first().getString(0));
  }

  @Test
  void aDescriptionHasTheHelpTheFitAndItsWarnings() throws IOException {
    assertThat(describe(new RemoteModel("uid")).at("/defaultParamMap/level").asDouble())
        .isEqualTo(0.95);
    JsonNode fitted = describe(fit());
    assertThat(fitted.at("/help/level").asText()).contains("interval");
    assertThat(fitted.at("/attributes/fittedTheta/0").asDouble()).isEqualTo(2);
    assertThat(fitted.at("/paramMap/bounds/1").asText()).isEqualTo("Inf");
    assertThat(fitted.at("/warnings/0").asText()).startsWith("Dropped 1");
  }

  @Test
  void aRequestClearsAParameterForItselfAloneAndMayComeFromANewerClient() {
    RemoteModel model = fit();
    assertThat(ask(model, "{\"paramMap\": {\"quantiles\": null, \"newer\": null}}").columns())
        .contains("prediction")
        .doesNotContain("prediction_q10");
    assertThat(ask(model, "{}").columns()).contains("prediction_q10");
    assertThatThrownBy(() -> ask(model, "{\"paramMap\": {\"newer\": 1}}"))
        .hasMessageContaining("'newer'. Use a newer localgp");
  }

  @Test
  void aModelIsKeptOnTheLocalDiskWhateverTheDefaultFileSystem(@TempDir Path folder)
      throws IOException {
    RemoteModel model = fit();
    String path = folder.resolve("a model %41").toString();
    Object loaded;
    spark().conf().set("fs.defaultFS", "absent://cluster");
    try {
      ((Storage.Writer) model.write()).saveToLocal(path);
      loaded = ((Storage.Reader) RemoteModel.read()).loadFromLocal(path);
    } finally {
      spark().conf().unset("fs.defaultFS");
    }
    assertThat(Path.of(path, "model.json")).exists();
    assertThat(describe((RemoteModel) loaded)).isEqualTo(describe(model));
    assertThat(ask((RemoteModel) loaded, "{}").collectAsList())
        .isEqualTo(ask(model, "{}").collectAsList());
  }
}

package localgp.ml;

import static localgp.ml.StageFixture.frame;
import static localgp.ml.StageFixture.regressor;
import static localgp.ml.StageFixture.sample;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import localgp.settings.Settings;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavedStageTest {
  private final Dataset<Row> train = sample(40, 1);

  @TempDir Path folder;

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  @Test
  void aPipelineAndItsModelComeBack() throws IOException {
    Pipeline pipeline =
        new Pipeline().setStages(new PipelineStage[] {regressor().setVarianceCol("v")});
    pipeline.save(path("pipeline"));
    Pipeline.load(path("pipeline")).fit(train).save(path("model"));

    Dataset<Row> output = PipelineModel.load(path("model")).transform(train);

    assertThat(output.columns()).contains("v");
    assertThat(output.collectAsList())
        .isEqualTo(pipeline.fit(train).transform(train).collectAsList());
  }

  @Test
  void storageSettingsOfTheSessionAreHonoured() throws IOException {
    LocalGPRegressionModel model = regressor().fit(train);
    Map<String, String> storage =
        Map.of(
            "fs.viewfs.mounttable.session.link./stages",
            folder.toUri().toString(),
            "fs.viewfs.impl.disable.cache",
            "true");
    String address = "viewfs://session/stages/model";
    storage.forEach(StageFixture.spark().conf()::set);
    try {
      model.save(address);
      assertThat(folder.resolve("model/model.json")).exists();
      assertThat(LocalGPRegressionModel.load(address).transform(train).collectAsList())
          .isEqualTo(model.transform(train).collectAsList());
    } finally {
      storage.keySet().forEach(StageFixture.spark().conf()::unset);
    }
  }

  /** The fixture holds the rows (0, 0, 1) and (1, 0, 3), theta 1, no nugget and variance 1. */
  @Test
  void aStageSavedByTheFirstReleaseStillPredicts() {
    LocalGPRegressionModel model = LocalGPRegressionModel.load("src/test/resources/stage-v1");

    Row row = model.transform(frame("a double, b double", RowFactory.create(0.25, 0.0))).first();

    double near = Math.exp(-0.0625);
    double far = Math.exp(-0.5625);
    double rho = Math.exp(-1);
    double explained = (near * near + far * far - 2 * rho * near * far) / (1 - rho * rho);
    assertThat(row.<Double>getAs("mean")).isCloseTo(2 + (far - near) / (1 - rho), within(1e-12));
    assertThat(row.<Double>getAs("prediction_variance")).isCloseTo(1 - explained, within(1e-12));
  }

  @Test
  void overwritingReplacesOnlyAStageAndOnlyWithAWholeOne() throws IOException {
    LocalGPRegressionModel model = regressor().fit(train);
    model.save(path("model"));
    Path notes =
        Files.writeString(Files.createDirectory(folder.resolve("mine")).resolve("notes"), "x");
    model.with(model.size(), 5);

    assertThatThrownBy(() -> model.save(path("model"))).hasMessageContaining("write().overwrite()");
    assertThatThrownBy(() -> model.write().overwrite().save(path("mine")))
        .hasMessageContaining("notes");
    assertThat(notes).hasContent("x");
    model.write().overwrite().save(path("model"));
    assertThatThrownBy(
            () -> model.with(model.nugget(), 1.0).write().overwrite().save(path("model")))
        .hasMessageContaining("fixed by the fit");
    assertThat(LocalGPRegressionModel.load(path("model")).getSettings())
        .isEqualTo(StageFixture.GIVEN.with(Settings.SIZE, 5));
  }

  @Test
  void aModelWithoutStageMetadataIsOneFromTheCommandLine() throws IOException {
    LocalGPRegressionModel model = regressor().fit(train);
    model.save(path("model"));
    Files.delete(folder.resolve("model/metadata"));

    assertThat(LocalGPRegressionModel.load(path("model")).transform(train).collectAsList())
        .isEqualTo(model.transform(train).collectAsList());
  }

  @Test
  void savedDefaultsOutliveAChangeOfDefaults() throws IOException {
    regressor().save(path("stage"));
    Path metadata = folder.resolve("stage/metadata");
    Files.writeString(
        metadata, Files.readString(metadata).replace("\"level\":0.95", "\"level\":0.8"));

    assertThat(LocalGPRegressor.load(path("stage")).getSettings().get(Settings.LEVEL))
        .isEqualTo(0.8);
  }

  @Test
  void theWrongNewerOrDamagedStageIsRefused() throws IOException {
    regressor().save(path("stage"));
    Path metadata = folder.resolve("stage/metadata");
    String saved = Files.readString(metadata);

    assertThatThrownBy(() -> LocalGPRegressionModel.load(path("stage")))
        .hasMessageContaining("not a LocalGPRegressionModel");
    assertThatThrownBy(() -> LocalGPRegressor.load(path("nothing")))
        .hasMessageContaining("not a saved localgp stage");
    Files.writeString(metadata, saved.replace("\"format_version\":1", "\"format_version\":2"));
    assertThatThrownBy(() -> LocalGPRegressor.load(path("stage")))
        .hasMessageContaining("format version 2");
    Files.writeString(metadata, saved.substring(0, 50));
    assertThatThrownBy(() -> LocalGPRegressor.load(path("stage")))
        .hasMessageContaining("cut short");
  }
}

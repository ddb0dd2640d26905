package localgp.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import localgp.settings.Settings;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartitionedStageTest {
  @TempDir Path folder;

  private static LocalGPRegressionModel fit(Dataset<Row> rows, String design) {
    Settings settings =
        StageFixture.GIVEN.with(
            Map.of("method", "patch", "size", "30", "design", design, "region-rows", "500"));
    return StageFixture.regressor().setSettings(settings).fit(rows);
  }

  private static List<Row> sorted(Dataset<Row> rows) {
    return rows.collectAsList().stream()
        .sorted(Comparator.comparingDouble(row -> row.getDouble(0)))
        .toList();
  }

  @Test
  void itPredictsAsABroadcastModelDoesAndKeepsItsBitsWhenSaved() throws IOException {
    Dataset<Row> train = StageFixture.sample(3_000, 1);
    Dataset<Row> at = StageFixture.sample(200, 2);
    LocalGPRegressionModel model = fit(train, "partitioned");
    List<Row> expected = sorted(model.transform(at));

    List<Row> whole = sorted(fit(train, "auto").transform(at));
    for (int row = 0; row < whole.size(); row++) {
      assertThat(expected.get(row).getDouble(3))
          .isCloseTo(whole.get(row).getDouble(3), within(0.02));
    }
    assertThat(expected).isNotEqualTo(whole);
    assertThat(sorted(model.transform(at.repartition(5)))).isEqualTo(expected);
    assertThat(sorted(fit(train.coalesce(1), "partitioned").transform(at))).isEqualTo(expected);
    assertThat(model.transform(at.limit(0)).count()).isZero();

    String path = folder.resolve("model").toString();
    model.write().save(path);
    assertThat(folder.resolve("model/region-0-00005.parquet")).exists();
    LocalGPRegressionModel loaded = LocalGPRegressionModel.load(path);
    loaded.write().overwrite().save(path);
    assertThat(sorted(loaded.transform(at))).isEqualTo(expected);

    Dataset<Row> stream =
        StageFixture.spark()
            .readStream()
            .format("rate")
            .load()
            .selectExpr("value * 1d as a", "value * 1d as b");
    assertThatThrownBy(() -> model.transform(stream)).hasMessageContaining("foreachBatch");
  }
}

package localgp.ml;

import static localgp.ml.StageFixture.regressor;
import static localgp.ml.StageFixture.sample;
import static localgp.ml.StageFixture.spark;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import localgp.internal.engine.PatchCosts;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class GatheredStageTest {
  private static final AtomicLong CALLS = new AtomicLong();

  private final LocalGPRegressionModel model =
      regressor()
          .setSettings(StageFixture.GIVEN.with("method", "patch").with("candidates", "40"))
          .fit(sample(200, 1));

  @AfterEach
  void restore() {
    spark().conf().unset(PatchCosts.GATHER);
  }

  private Dataset<Row> transform(Dataset<Row> rows, String gather) {
    spark().conf().set(PatchCosts.GATHER, gather);
    return model.transform(rows);
  }

  /** Rows this wide make each partition several batches. */
  @Test
  void rowsKeepTheirPartitionsOrderMetadataAndBits() {
    Dataset<Row> rows =
        sample(600, 2)
            .localCheckpoint()
            .selectExpr("if(y < 0, null, a) as a", "b", "repeat('w', 250000) as wide")
            .withMetadata("b", Metadata.fromJson("{\"unit\": \"m\"}"));
    Dataset<Row> plain = transform(rows, "never");
    Dataset<Row> gathered = transform(rows, "always");

    assertThat(gathered.rdd().toDebugString()).contains("ShuffledRDD");
    assertThat(gathered.schema()).isEqualTo(model.transformSchema(rows.schema()));
    assertThat(gathered.drop("wide").javaRDD().glom().collect())
        .hasSizeGreaterThan(1)
        .isEqualTo(plain.drop("wide").javaRDD().glom().collect());
  }

  @Test
  void rowsThatDifferWhenReadAgainGetTheirOwnPredictions() {
    UDF0<Double> changing = () -> CALLS.incrementAndGet() * 0.618 % 1;
    Dataset<Row> rows =
        spark()
            .range(0, 300, 1, 2)
            .select(
                udf(changing, DataTypes.DoubleType).asNondeterministic().apply().as("a"),
                col("id").divide(300).as("b"));
    Dataset<Row> gathered = transform(rows, "always");
    List<Row> found = gathered.collectAsList();
    Dataset<Row> fixed = spark().createDataFrame(found, gathered.schema()).select("a", "b");

    assertThat(found).hasSize(300).isEqualTo(transform(fixed, "never").collectAsList());
  }
}

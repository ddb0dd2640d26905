package localgp.ml;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import localgp.settings.Settings;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Small frames, and a regressor that has nothing to estimate. */
public final class StageFixture {
  static final Settings GIVEN =
      Settings.defaults()
          .with("kernel", "gaussian")
          .with("theta", "0.5,2")
          .with("nugget", "1e-4")
          .with("process-variance", "local")
          .with("size", "10");

  private StageFixture() {}

  public static SparkSession spark() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.log.level", "OFF")
        .getOrCreate();
  }

  static Dataset<Row> frame(String schema, Row... rows) {
    return spark().createDataFrame(List.of(rows), StructType.fromDDL(schema));
  }

  /** Columns a, b and y. */
  static Dataset<Row> sample(int count, long seed) {
    Random random = new Random(seed);
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      double a = random.nextDouble();
      double b = random.nextDouble();
      rows.add(RowFactory.create(a, b, StrictMath.sin(4 * a) + b));
    }
    return frame("a double, b double, y double", rows.toArray(Row[]::new));
  }

  static LocalGPRegressor regressor() {
    return new LocalGPRegressor().setInputCols("a", "b").setLabelCol("y").setSettings(GIVEN);
  }
}

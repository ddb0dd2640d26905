package localgp.internal.stage;

import java.util.List;
import java.util.stream.Stream;
import localgp.internal.command.Spelling;
import localgp.internal.distribution.Warp;
import localgp.internal.table.scan.Names;
import localgp.internal.variable.Levels;
import localgp.settings.BadInputException;
import localgp.settings.Family;
import localgp.settings.Settings;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The columns that Spark ML expects of a classifier, made from the mean of a yes or no. */
public final class ClassColumns {
  private ClassColumns() {}

  public static Param<String> probability(Params stage) {
    return new Param<>(
        stage,
        "probabilityCol",
        "The two classes' probabilities, as a vector; empty to leave it out.");
  }

  public static Param<String> rawPrediction(Params stage) {
    return new Param<>(
        stage,
        "rawPredictionCol",
        "The same again, where Spark's evaluators look for it; empty to leave it out.");
  }

  /** Refuses options that no classifier can have, and adds the vectors to a regressor's schema. */
  public static StructType after(Params stage, StructType schema) {
    Settings settings = Spelling.SPARK_ML.refusing(() -> SettingParams.read(stage));
    if (settings.given(Settings.RESPONSES).isPresent()
        || settings.get(Settings.FAMILY) != Family.BINARY
        || ColumnParam.PREDICTION.in(stage).isEmpty()) {
      throw new BadInputException(
          "A classifier needs one labelCol, the family binary and a predictionCol. LocalGPRegressor does the rest.");
    }
    StructType all = schema;
    for (String name : names(stage)) {
      if (Names.find(List.of(all.fieldNames()), name).length > 0) {
        throw BadInputException.of(
            "There is already a column %s. Drop it, or set probabilityCol and rawPredictionCol to other names.",
            Names.quote(name));
      }
      all = all.add(name, SQLDataTypes.VectorType());
    }
    return all;
  }

  private static List<String> names(Params stage) {
    return Stream.of(rawPrediction(stage), probability(stage))
        .map(stage::getOrDefault)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  /**
   * Predicts, and puts the likelier class in place of the mean. A row with no prediction gets
   * nulls.
   */
  public static Dataset<Row> predict(Params stage, Fitted fitted, Dataset<Row> rows) {
    Warp warp = fitted.model().parameters().process().warp();
    StructType unused = after(stage, fitted.outputSchema(stage, rows.schema()));
    String prediction = ColumnParam.PREDICTION.in(stage);
    Column chance =
        InputColumns.literal(prediction).minus(warp.low()).divide(warp.high() - warp.low());
    Column vector =
        functions
            .udf((UDF1<Double, Vector>) ClassColumns::vector, SQLDataTypes.VectorType())
            .apply(new Column[] {chance});
    Dataset<Row> all = fitted.predict(stage, rows);
    for (String name : names(stage)) {
      all = all.withColumn(name, vector);
    }
    return all.withColumn(
        prediction, functions.when(chance.gt(0.5), warp.high()).when(chance.leq(0.5), warp.low()));
  }

  private static @Nullable Vector vector(@Nullable Double chance) {
    return chance == null ? null : Vectors.dense(new double[] {1 - chance, chance});
  }

  /** The labels of the two classes: the words for 0 and 1, or else the numbers. */
  public static List<String> classes(Fitted fitted) {
    Warp warp = fitted.model().parameters().process().warp();
    if (warp.family() != Family.BINARY) {
      throw new BadInputException(
          "The model's response is no yes or no. Load it with LocalGPRegressionModel.");
    }
    List<String> words = fitted.model().data().variables().recording().words();
    return words.isEmpty() ? List.of(Levels.level(warp.low()), Levels.level(warp.high())) : words;
  }
}

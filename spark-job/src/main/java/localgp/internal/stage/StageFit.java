package localgp.internal.stage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import localgp.internal.command.Spelling;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.Training;
import localgp.internal.table.TrainingData;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Settings;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fits a model to the columns that a regressor names. */
public final class StageFit {
  private static final Logger LOG = LoggerFactory.getLogger(StageFit.class);

  private StageFit() {}

  /** Checks the options and columns, and returns the schema that the model will give. */
  public static StructType outputSchema(Params stage, StructType schema) {
    Settings settings = Spelling.SPARK_ML.refusing(() -> settings(stage));
    response(stage, schema);
    return OutputColumn.after(schema, ColumnParam.outputs(stage, settings, schema));
  }

  public static Fitted fit(Params stage, Dataset<?> rows, boolean strict) {
    return Spelling.SPARK_ML.refusing(
        () -> {
          Settings settings = settings(stage);
          return new Fitted(
              Training.of(collect(stage, rows, strict), settings, "a DataFrame")
                  .fit(LOG::info)
                  .saved());
        });
  }

  private static Settings settings(Params stage) {
    Settings settings = SettingParams.read(stage);
    settings.check();
    return settings;
  }

  private static String response(Params stage, StructType schema) {
    InputColumns inputs = InputColumns.of(stage, schema);
    int position = InputColumns.findNumeric(schema, ColumnParam.LABEL.in(stage), "labelCol");
    String name = schema.fields()[position].name();
    if (inputs.includes(position)) {
      throw new BadInputException(
          "Column " + Names.quote(name) + " cannot be both in inputCols and the labelCol.");
    }
    return name;
  }

  private static TrainingData collect(Params stage, Dataset<?> rows, boolean strict) {
    String response = response(stage, rows.schema());
    List<Column> columns = new ArrayList<>(InputColumns.of(stage, rows.schema()).columns());
    columns.add(InputColumns.literal(response));
    Dataset<Row> narrow = rows.select(columns.toArray(Column[]::new));
    InputColumns inputs = InputColumns.of(stage, narrow.schema());
    List<String> names = inputs.names(narrow);
    int width = names.size();
    Function<Row, double[]> point =
        row ->
            ArrayUtils.add(inputs.read(row, width), InputColumns.number(row.get(row.length() - 1)));
    Consumer<Message> warn = warning -> LOG.warn(warning.spelled(Spelling.SPARK_ML));
    return TrainingData.load(narrow.javaRDD().map(point), names, response, strict, warn);
  }
}

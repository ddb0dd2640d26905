package localgp.internal.stage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import localgp.internal.command.Spelling;
import localgp.internal.engine.OutputColumn;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.types.StructType;

/** The parameters that name one column. The outputs' defaults are the command line's names. */
public enum ColumnParam {
  FEATURES("features", "The inputs, as a vector or an array. Used unless inputCols is set."),
  LABEL("label", "The response."),
  PREDICTION(OutputColumn.MEAN.name(), "The predictive mean; empty to leave it out."),
  VARIANCE(OutputColumn.VARIANCE.name(), "The predictive variance; empty to leave it out."),
  LOWER(OutputColumn.LOWER.name(), "The lower end of the interval; empty to leave it out."),
  UPPER(OutputColumn.UPPER.name(), "The upper end of the interval; empty to leave it out."),
  STATUS(OutputColumn.STATUS.name(), "ok, or a word for what happened; empty to leave it out.");

  private final String fallback;
  private final String help;

  ColumnParam(String fallback, String help) {
    this.fallback = fallback;
    this.help = help;
  }

  public Param<String> of(Params stage) {
    return new Param<>(stage, paramName(), help);
  }

  /** The column's name, as the stage has it. */
  String in(Params stage) {
    return stage.getOrDefault(of(stage));
  }

  /** The columns that a stage appends, under its names for them. Refuses a name that is taken. */
  static List<OutputColumn> outputs(
      Params stage,
      Settings settings,
      List<String> inputs,
      List<String> responses,
      StructType carried) {
    List<OutputColumn> renamed =
        Spelling.SPARK_ML.refusing(() -> OutputColumn.of(settings, inputs, false)).stream()
            .map(
                column -> naming(column).map(param -> column.named(param.in(stage))).orElse(column))
            .filter(column -> !column.name().isEmpty())
            .toList();
    List<OutputColumn> outputs =
        Spelling.SPARK_ML.refusing(() -> OutputColumn.forEach(responses, settings, renamed));
    List<String> taken = new ArrayList<>(List.of(carried.fieldNames()));
    for (OutputColumn column : outputs) {
      if (Names.find(taken, column.name()).length > 0) {
        throw BadInputException.of(
            "There is already a column %s. Drop it%s.",
            Names.quote(column.name()),
            naming(column)
                .map(param -> ", or set " + param.paramName() + " to another name")
                .orElse(""));
      }
      taken.add(column.name());
    }
    return outputs;
  }

  private static Optional<ColumnParam> naming(OutputColumn column) {
    return Arrays.stream(values()).filter(param -> param.fallback.equals(column.stem())).findAny();
  }

  private String paramName() {
    return name().toLowerCase(Locale.ROOT) + "Col";
  }

  public static void setDefaults(Params stage) {
    for (ColumnParam column : values()) {
      stage.setDefault(column.of(stage), column.fallback);
    }
  }
}

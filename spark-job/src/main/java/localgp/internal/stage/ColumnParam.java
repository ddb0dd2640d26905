package localgp.internal.stage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
  static List<OutputColumn> outputs(Params stage, Settings settings, StructType carried) {
    List<OutputColumn> outputs = new ArrayList<>();
    for (OutputColumn column : OutputColumn.of(settings, false)) {
      Optional<ColumnParam> param =
          Arrays.stream(values()).filter(each -> each.fallback.equals(column.name())).findAny();
      String name = param.map(each -> each.in(stage)).orElse(column.name());
      if (name.isEmpty()) {
        continue;
      } else if (Names.find(List.of(OutputColumn.after(carried, outputs).fieldNames()), name).length
          > 0) {
        throw BadInputException.of(
            "There is already a column %s. Drop it%s.",
            Names.quote(name),
            param.map(each -> ", or set " + each.paramName() + " to another name").orElse(""));
      }
      outputs.add(column.named(name));
    }
    return outputs;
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

package localgp.internal.stage;

import java.util.Locale;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** The parameters that name one column. The outputs' defaults are the command line's names. */
public enum ColumnParam {
  FEATURES("features", "The inputs, as a vector or an array. Used unless inputCols is set."),
  LABEL("label", "The response."),
  PREDICTION("prediction", "The predictive mean; empty to leave it out."),
  VARIANCE("prediction_variance", "The predictive variance; empty to leave it out."),
  LOWER("prediction_lower", "The lower end of the interval; empty to leave it out."),
  UPPER("prediction_upper", "The upper end of the interval; empty to leave it out."),
  STATUS("prediction_status", "ok, or a word for what happened; empty to leave it out.");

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

  String paramName() {
    return name().toLowerCase(Locale.ROOT) + "Col";
  }

  public static void setDefaults(Params stage) {
    for (ColumnParam column : values()) {
      stage.setDefault(column.of(stage), column.fallback);
    }
  }
}

package localgp.internal.job;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import localgp.internal.command.Units;
import localgp.internal.engine.Training;
import localgp.internal.holdout.Ahead;
import localgp.internal.table.scan.Names;
import localgp.internal.training.TrainingData;
import localgp.settings.BadInputException;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.apache.commons.lang3.math.NumberUtils;

/** The option with which {@code evaluate} scores forecasts. */
final class Forecasting {
  private Forecasting() {}

  /** From NAME=STEP. */
  static Ahead parse(String text, TrainingData data) {
    int equals = text.lastIndexOf('=');
    double step =
        equals < 0
            ? Double.NaN
            : NumberUtils.toDouble(text.substring(equals + 1).strip(), Double.NaN);
    if (!(step > 0)) {
      throw BadInputException.of(
          "{ahead} must be NAME=STEP with a step above 0, such as date=30, but got %s.",
          Names.quote(text));
    }
    int[] found = Names.find(data.inputs(), text.substring(0, equals).strip());
    if (found.length != 1 || data.levels().has(found[0])) {
      throw BadInputException.of(
          "{ahead} must name one input that is a number or a date. The inputs are %s.",
          Names.list(data.inputs()));
    }
    DoubleSummaryStatistics times =
        Arrays.stream(data.design().column(found[0])).summaryStatistics();
    if (step > times.getMax() - times.getMin()) {
      throw BadInputException.of(
          "{ahead} asks for a step of %s, but the rows span only %s.",
          Units.number(step), Units.number(times.getMax() - times.getMin()));
    }
    return new Ahead(found[0], step);
  }

  /** Each row sees other rows than its neighbours do, so it cannot share a patch with them. */
  static Training searching(Training training) {
    Method method = training.settings().get(Settings.METHOD);
    boolean patches = method == Method.AUTO || method == Method.PATCH;
    return patches
        ? training.with(
            training.settings().with(Settings.METHOD, Method.MAX_DISTANCE), training.provenance())
        : training;
  }

  static String heading(Ahead ahead, long rows, TrainingData data) {
    return String.format(
        "Scores on %s, each forecast from those at least %s earlier in %s:",
        Units.count(rows, "training row"),
        Units.number(ahead.step()),
        data.inputs().get(ahead.input()));
  }
}

package localgp.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import localgp.internal.input.InputMap;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** A plane in the inputs, whose slopes are estimated with the covariance: universal kriging. */
final class LinearTerms implements Proposal {
  private static final int MOST_TERMS = 20;
  private static final double FIRST_SLOPE_VARIANCE = 1e-3;

  @Override
  public Setting<?> setting() {
    return Settings.MEAN;
  }

  /** A given linear mean has its terms from the start. */
  @Override
  public Toggle wish(Settings settings) {
    return settings.given(Settings.MEAN).isPresent() || !Fitter.allowsSums(settings)
        ? Toggle.OFF
        : Toggle.AUTO;
  }

  @Override
  public void propose(Contest contest) {
    if (contest.best().inputs().features() <= MOST_TERMS) {
      ProcessModel start = addedTo(contest.best(), contest.best().inputs().forTrend());
      // Where the terms are weighted, a few of them are too rough a guide to pass it over.
      boolean large = contest.likelihood().importance().length > 0;
      (large ? Optional.of(start) : contest.promising(List.of(start), Unknowns.Freedom.AXES))
          .ifPresent(
              linear ->
                  contest.offer(
                      contest.likelihood().refit(linear, Unknowns.Freedom.AXES),
                      "The mean is linear in the inputs"));
    }
  }

  /**
   * Rough slopes to climb from. Each term in turn is regressed on what the earlier ones leave,
   * which stays small where terms are collinear.
   */
  static ProcessModel withRoughSlopes(ProcessModel process, Design design) {
    double[][] terms = new double[design.rows()][process.terms().features()];
    double[] point = new double[design.inputs()];
    for (int row = 0; row < terms.length; row++) {
      design.copyRow(row, point);
      process.terms().apply(point, terms[row]);
    }
    double[] left = Arrays.stream(design.response()).map(process.warp()::forward).toArray();
    double[] slopes = new double[process.terms().features()];
    for (int term = 0; term < slopes.length; term++) {
      SimpleRegression line = new SimpleRegression();
      for (int row = 0; row < left.length; row++) {
        line.addData(terms[row][term], left[row]);
      }
      slopes[term] = Double.isFinite(line.getSlope()) ? line.getSlope() : 0;
      for (int row = 0; row < left.length; row++) {
        left[row] -= slopes[term] * terms[row][term];
      }
    }
    return process.with(process.values().with(Parameter.SLOPES, 0, slopes));
  }

  /** The process with further linear terms, whose slopes start at 0. */
  static ProcessModel addedTo(ProcessModel process, InputMap more) {
    InputMap terms =
        new InputMap(
            Stream.concat(process.terms().encodings().stream(), more.encodings().stream())
                .toList());
    Values values = process.values();
    double[] variances = Arrays.copyOf(values.array(Parameter.SLOPE_VARIANCE, 0), terms.features());
    Arrays.fill(variances, process.terms().features(), variances.length, FIRST_SLOPE_VARIANCE);
    return process
        .withMaps(process.inputs(), terms)
        .with(
            values
                .with(
                    Parameter.SLOPES,
                    0,
                    Arrays.copyOf(values.array(Parameter.SLOPES, 0), terms.features()))
                .with(Parameter.SLOPE_VARIANCE, 0, variances)
                .without(Parameter.SLOPE_ERROR, 0));
  }
}

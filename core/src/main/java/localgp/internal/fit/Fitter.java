package localgp.internal.fit;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import localgp.internal.kernel.Correlation;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.settings.BadInputException;
import localgp.settings.Kernel;
import localgp.settings.ProcessVariance;
import localgp.settings.Settings;

/** Estimates whatever the settings leave open, and keeps what they give. */
public final class Fitter {
  /** The covariance is estimated from at most this many rows, so its cost stops growing there. */
  private static final int MOST_ROWS = 200_000;

  /** Fewer distinct rows tell nothing about the covariance, and the neutral guess stands. */
  private static final int LEAST_ROWS = 4;

  /** The theta of a constant input, which makes the kernel ignore it. */
  private static final double IGNORED = 1e100;

  private final Design design;
  private final Settings settings;
  private final Unknowns unknowns;
  private final Spread[] spreads;
  private final Trend trend;

  private Fitter(Design design, Settings settings) {
    this.design = design;
    this.settings = settings;
    unknowns = Unknowns.of(settings);
    spreads = Spread.ofInputs(design);
    trend = Trend.of(design, settings.get(Settings.MEAN));
  }

  /** The same data, settings and seed give the same parameters, on any number of cores. */
  public static Parameters fit(Design design, Settings settings) {
    settings.check();
    return new Fitter(design, settings).fit();
  }

  private Parameters fit() {
    double[] residuals = trend.residuals(design);
    Covariance covariance = start(residuals);
    Optional<ProcessVariance> source = settings.given(Settings.PROCESS_VARIANCE);
    boolean local = source.equals(Optional.of(ProcessVariance.LOCAL));
    boolean allGiven =
        !unknowns.anyInCorrelation() && (local || unknowns.givenVariance().isPresent());
    if (allGiven || covariance.variance() == 0) {
      return parameters(covariance, local, Calibration.NONE);
    }
    Sample sample = new Sample(design, spreads, residuals, settings.get(Settings.SEED));
    if (sample.rows() < LEAST_ROWS) {
      return parameters(covariance, local, Calibration.NONE);
    }
    int rows = Math.min(sample.rows(), MOST_ROWS);
    covariance = LikelihoodFit.estimate(sample, rows, covariance, unknowns).orElse(covariance);
    covariance = Refinement.of(sample, rows, covariance, unknowns, settings);
    if (unknowns.givenVariance().isPresent()) {
      return parameters(covariance, false, Calibration.NONE);
    }
    Intervals intervals = new Intervals(sample, covariance, settings);
    local = source.isPresent() ? local : intervals.localIsBetter();
    return parameters(covariance, local, intervals.calibration(local));
  }

  /** The given values, with neutral guesses for the others. */
  private Covariance start(double[] residuals) {
    Kernel family = unknowns.family() ? Kernel.MATERN32 : settings.get(Settings.KERNEL);
    List<Double> theta =
        unknowns.theta()
            ? Collections.nCopies(design.inputs(), (double) design.inputs())
            : IntStream.range(0, design.inputs())
                .mapToObj(i -> givenTheta().get(i) / (spreads[i].unit() * spreads[i].unit()))
                .toList();
    return new Covariance(
        new Correlation(family, settings.given(Settings.POWER).orElse(unknowns.power() ? 1.5 : 2)),
        theta,
        settings.given(Settings.NUGGET).orElse(1e-3),
        unknowns
            .givenVariance()
            .orElse(Arrays.stream(residuals).map(r -> r * r).sum() / residuals.length));
  }

  private List<Double> givenTheta() {
    List<Double> theta = settings.get(Settings.THETA);
    if (theta.size() != 1 && theta.size() != design.inputs()) {
      throw BadInputException.of(
          "{theta} has %d values, but there are %d inputs. Give one value, or one per input.",
          theta.size(), design.inputs());
    }
    return theta.size() == 1 ? Collections.nCopies(design.inputs(), theta.get(0)) : theta;
  }

  private Parameters parameters(Covariance covariance, boolean local, Calibration calibration) {
    List<Double> theta =
        unknowns.theta()
            ? IntStream.range(0, design.inputs())
                .mapToObj(
                    i ->
                        spreads[i].isConstant()
                            ? IGNORED
                            : covariance.theta().get(i) * spreads[i].unit() * spreads[i].unit())
                .toList()
            : givenTheta();
    return new Parameters(
        covariance.correlation().family(),
        covariance.correlation().power(),
        theta,
        covariance.nugget(),
        trend.intercept(),
        trend.slopes(),
        local,
        covariance.variance(),
        calibration);
  }
}

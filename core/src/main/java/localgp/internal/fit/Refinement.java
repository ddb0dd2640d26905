package localgp.internal.fit;

import java.util.Collections;
import java.util.List;
import localgp.internal.kernel.Correlation;
import localgp.internal.model.Design;
import localgp.settings.Kernel;
import localgp.settings.LocalMle;
import localgp.settings.Method;
import localgp.settings.Settings;

/**
 * Corrects the likelihood's estimate by the held-out error of the real predictor.
 *
 * <p>On a smooth response the likelihood sends a weak input's theta towards infinity and calls its
 * effect noise, although the full data could resolve it. So this tries thetas that are less
 * unequal, then a rougher kernel, then less noise. It tries no smoother kernel: left-out rows have
 * close neighbours, and would favour one that fails across gaps.
 */
final class Refinement {
  private static final int ROWS = 2_000;
  private static final int MOST_SIZE = 64;
  private static final int MOST_CANDIDATES = 512;

  /** Each theta's ratio to the smallest is raised to these powers. */
  private static final List<Double> SHRINKAGES = List.of(0.7, 0.48, 0.33);

  /** Thetas within this ratio are equal enough already. */
  private static final double MILD_RATIO = 100;

  /** A change must lower the error by this share, or it may be chance. */
  private static final double CLEAR_GAIN = 0.03;

  private static final double CLEAR_LOSS = 0.1;

  private final Sample sample;
  private final Design subset;
  private final Unknowns unknowns;
  private final Settings settings;
  private Covariance best;
  private double bestLoss = Double.NaN;

  private Refinement(Sample sample, int rows, Covariance start, Unknowns unknowns, Settings given) {
    this.sample = sample;
    this.unknowns = unknowns;
    subset = sample.subset(rows);
    settings =
        searchWithin(given, MOST_SIZE, MOST_CANDIDATES).with(Settings.LOCAL_MLE, LocalMle.OFF);
    best = start;
  }

  static Covariance of(
      Sample sample, int rows, Covariance start, Unknowns unknowns, Settings given) {
    return unknowns.theta() ? new Refinement(sample, rows, start, unknowns, given).refine() : start;
  }

  /** The user's search, made exact and no larger than the limits. */
  static Settings searchWithin(Settings given, int size, int candidates) {
    int limitedSize =
        Math.min(size, Math.min(given.get(Settings.SIZE), given.get(Settings.CANDIDATES)));
    return given
        .with(Settings.SIZE, limitedSize)
        .with(Settings.START, Math.min(limitedSize, given.get(Settings.START)))
        .with(Settings.CANDIDATES, Math.min(candidates, given.get(Settings.CANDIDATES)))
        .with(Settings.NO_KD_TREE, false)
        .with(
            Settings.METHOD,
            given.get(Settings.METHOD) == Method.NEAREST ? Method.NEAREST : Method.EXHAUSTIVE);
  }

  private Covariance refine() {
    Covariance start = best;
    double least = Collections.min(start.theta());
    if (Collections.max(start.theta()) > MILD_RATIO * least) {
      for (double shrinkage : SHRINKAGES) {
        List<Double> theta =
            start.theta().stream().map(t -> least * StrictMath.pow(t / least, shrinkage)).toList();
        if (consider(rescaled(start.correlation(), theta)) > CLEAR_LOSS) {
          break;
        }
      }
    }
    if (unknowns.family() && best.correlation().family() == Kernel.GAUSSIAN) {
      consider(
          rescaled(new Correlation(Kernel.MATERN52, best.correlation().power()), best.theta()));
    }
    double lessNoise = best.nugget() / 30;
    if (unknowns.nugget() && lessNoise > FisherScoring.LEAST_NUGGET && lessNoise < 1e-6) {
      consider(new Covariance(best.correlation(), best.theta(), lessNoise, best.variance()));
    }
    return best;
  }

  /** Lets the likelihood set the thetas' common factor, the nugget and the process variance. */
  private Covariance rescaled(Correlation correlation, List<Double> theta) {
    return new FisherScoring(new Neighborhoods(sample, subset.rows(), theta), unknowns, true)
        .maximise(new Covariance(correlation, theta, best.nugget(), best.variance()), 8, 2)
        .covariance();
  }

  /** Keeps a candidate that is clearly better, and returns the log of its error over the best's. */
  private double consider(Covariance candidate) {
    if (Double.isNaN(bestLoss)) {
      bestLoss = loss(best);
    }
    double loss = loss(candidate);
    double change = loss - bestLoss;
    if (change < -CLEAR_GAIN) {
      best = candidate;
      bestLoss = loss;
    }
    return change;
  }

  /** The mean of log RMSE and log MAE; the first alone hangs on a few rows. */
  private double loss(Covariance covariance) {
    List<HeldOut> rows = HeldOut.predict(subset, ROWS, covariance, settings);
    double squared = rows.stream().mapToDouble(row -> row.error() * row.error()).sum();
    double absolute = rows.stream().mapToDouble(HeldOut::error).sum();
    return (StrictMath.log(squared / rows.size()) / 2 + StrictMath.log(absolute / rows.size())) / 2;
  }
}

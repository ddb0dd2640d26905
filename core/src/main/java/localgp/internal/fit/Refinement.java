package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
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
 * unequal, then single weak inputs, then a rougher kernel. It tries no smoother kernel: left-out
 * rows have close neighbours, and would favour one that fails across gaps.
 */
final class Refinement {
  private static final int ROWS = 1_500;
  private static final int MOST_SIZE = 50;
  private static final int MOST_CANDIDATES = 400;

  /** Each theta's ratio to the smallest is raised to these powers. */
  private static final List<Double> SHRINKAGES = List.of(0.6, 0.35);

  /** Thetas within this ratio are equal enough already. */
  private static final double MILD_RATIO = 50;

  /** A weak input is tried at this ratio to the smallest theta. */
  private static final double TRIAL_RATIO = 8;

  private static final int MOST_INPUT_TRIALS = 4;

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
    strengthenWeakInputs();
    if (unknowns.family() && best.correlation().family() == Kernel.GAUSSIAN) {
      consider(
          rescaled(new Correlation(Kernel.MATERN52, best.correlation().power()), best.theta()));
    }
    return best;
  }

  /** An input may have a small but sharp effect, which only close neighbours along it can show. */
  private void strengthenWeakInputs() {
    List<Double> theta = best.theta();
    double least = Collections.min(theta);
    List<Integer> weak =
        IntStream.range(0, theta.size())
            .filter(input -> theta.get(input) > MILD_RATIO * least)
            .boxed()
            .sorted(Comparator.comparing(theta::get))
            .limit(MOST_INPUT_TRIALS)
            .toList();
    Covariance before = best;
    for (int input : weak) {
      List<Double> trial = new ArrayList<>(best.theta());
      trial.set(input, TRIAL_RATIO * least);
      consider(new Covariance(best.correlation(), trial, best.nugget(), best.variance()));
    }
    if (!best.equals(before)) {
      consider(rescaled(best.correlation(), best.theta()));
    }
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
    List<HeldOut> rows = HeldOut.predict(HeldOut.model(subset, covariance, settings), ROWS, 0);
    double squared = rows.stream().mapToDouble(row -> row.error() * row.error()).sum();
    double absolute = rows.stream().mapToDouble(HeldOut::error).sum();
    return (StrictMath.log(squared / rows.size()) / 2 + StrictMath.log(absolute / rows.size())) / 2;
  }
}

package localgp.internal.distribution;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import localgp.settings.Family;
import org.apache.commons.math3.util.MathArrays;

/**
 * The scores that users of a yes or no, or of counts, know. They need only each prediction's mean.
 */
public final class OutcomeScores implements Serializable {
  private static final long serialVersionUID = 1;

  /** Probabilities are ranked in so many bins of their log odds, up to these odds either way. */
  private static final int RANKS = 4_096;

  private static final double MOST_LOG_ODDS = 32;
  private static final int RELIABILITY_BINS = 10;

  private final Warp warp;
  private long rows;
  private double deviance;
  private double squares;

  /** By outcome and rank, the rows. */
  private final long[][] ranked;

  /** By bin: the rows, the sum of their probabilities, and that of their outcomes. */
  private final double[][] bins = new double[RELIABILITY_BINS][3];

  /** For plain numbers it has no scores. */
  public OutcomeScores(Warp warp) {
    this.warp = warp;
    ranked = new long[2][warp.family() == Family.BINARY ? RANKS : 0];
  }

  public void add(double observed, double mean) {
    rows++;
    if (warp.family() == Family.COUNT) {
      deviance += 2 * (logRatio(observed, mean) - (observed - mean));
    } else if (warp.family() == Family.BINARY) {
      double chance = (mean - warp.low()) / (warp.high() - warp.low());
      int outcome = 2 * observed > warp.low() + warp.high() ? 1 : 0;
      deviance += 2 * (logRatio(outcome, chance) + logRatio(1 - outcome, 1 - chance));
      squares += (outcome - chance) * (outcome - chance);
      double odds = StrictMath.log(chance / (1 - chance)) / MOST_LOG_ODDS;
      ranked[outcome][(int) Math.max(0, Math.min(RANKS - 1, (odds + 1) / 2 * RANKS))]++;
      double[] bin =
          bins[(int) Math.max(0, Math.min(RELIABILITY_BINS - 1, chance * RELIABILITY_BINS))];
      bin[0]++;
      bin[1] += chance;
      bin[2] += outcome;
    }
  }

  /** y ln(y / mean), which is 0 for y = 0 and finite for any mean. */
  private static double logRatio(double y, double mean) {
    return y > 0 ? y * (StrictMath.log(y) - StrictMath.log(Math.max(mean, Double.MIN_NORMAL))) : 0;
  }

  /** Adds the rows of another for the same response. */
  public void merge(OutcomeScores other) {
    rows += other.rows;
    deviance += other.deviance;
    squares += other.squares;
    for (int outcome = 0; outcome < 2; outcome++) {
      for (int rank = 0; rank < ranked[outcome].length; rank++) {
        ranked[outcome][rank] += other.ranked[outcome][rank];
      }
    }
    for (int bin = 0; bin < bins.length; bin++) {
      bins[bin] = MathArrays.ebeAdd(bins[bin], other.bins[bin]);
    }
  }

  /**
   * By their keys in JSON: the Brier score, the AUC unless all outcomes are one, and the mean
   * deviance.
   */
  public Map<String, Double> named() {
    Map<String, Double> scores = new LinkedHashMap<>();
    if (warp.family() == Family.BINARY) {
      scores.put("brier", squares / rows);
      scores.put("auc", auc());
    }
    if (warp.family() != Family.GAUSSIAN) {
      scores.put("deviance", deviance / rows);
    }
    scores.values().removeIf(score -> score.isNaN());
    return scores;
  }

  /** The chance that a yes ranks above a no. A tie counts for half. */
  private double auc() {
    double below = 0;
    double pairs = 0;
    for (int rank = 0; rank < RANKS; rank++) {
      pairs += ranked[1][rank] * (below + ranked[0][rank] / 2.0);
      below += (double) ranked[0][rank];
    }
    return pairs / (below * (rows - below));
  }

  /**
   * The rows whose probabilities fall in one tenth, with their mean, and the share that were yes.
   */
  public record Bin(long rows, double predicted, double observed) {}

  /** Those that have rows, ascending. */
  public List<Bin> reliability() {
    return Arrays.stream(bins)
        .filter(bin -> bin[0] > 0)
        .map(bin -> new Bin((long) bin[0], bin[1] / bin[0], bin[2] / bin[0]))
        .toList();
  }
}

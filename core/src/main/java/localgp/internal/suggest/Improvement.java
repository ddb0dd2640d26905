package localgp.internal.suggest;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.settings.BadInputException;
import localgp.settings.Goal;
import localgp.settings.Settings;
import org.apache.commons.math3.special.Erf;

/**
 * The expected improvement of a run (Jones, Schonlau and Welch, 1998). The run will move the mean
 * by a normal amount of deviation s. If the mean is g short of a target, it is expected to pass it
 * by s h(-g / s), where h(u) = phi(u) + u Phi(u).
 *
 * <p>The target of a minimum or a maximum is the best so far. That of a threshold lies on the other
 * side of it, so a run is worth most where the mean may well be on the wrong side.
 */
record Improvement(Goal goal, double target) implements Serializable {
  /** From here on, h comes from its asymptotic series, as its two terms cancel. */
  private static final double FAR = 8;

  private static final double LOG_ROOT_TWO_PI = StrictMath.log(2 * Math.PI) / 2;

  /** The best is sought among the predictions at so many rows, as their responses have noise. */
  private static final int BEST_ROWS = 32;

  static Improvement of(Emulator model, Goal goal) {
    if (goal == Goal.THRESHOLD) {
      return new Improvement(goal, threshold(model));
    }
    Improvement best =
        new Improvement(
            goal, goal == Goal.MAXIMUM ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    if (goal != Goal.MAP) {
      for (Candidate row : Candidate.of(model.newPredictor(), bestRows(model, goal, BEST_ROWS))) {
        best = best.after(row.centre());
      }
    }
    return best;
  }

  private static double threshold(Emulator model) {
    double above = model.settings().get(Settings.ABOVE);
    Warp warp = model.index().process().warp();
    double z = warp.link().map(link -> link.inverse(above)).orElse(warp.forward(above));
    if (!Double.isFinite(z) || above < warp.low() || above > warp.high()) {
      throw BadInputException.of(
          "{above} is %s, which the model's response cannot cross, given its transform and bounds.",
          above);
    }
    return z;
  }

  /** The inputs of the rows whose responses are nearest to the goal, the nearest first. */
  static List<double[]> bestRows(Emulator model, Goal goal, int count) {
    Design design = model.design();
    double[] response = design.response();
    double above = model.settings().given(Settings.ABOVE).orElse(0.0);
    Set<Integer> discounted = Set.copyOf(model.index().process().discounted());
    Comparator<Integer> order =
        Comparator.comparingDouble(
            row ->
                switch (goal) {
                  case MAXIMUM -> -response[row];
                  case THRESHOLD -> Math.abs(response[row] - above);
                  default -> response[row];
                });
    Best<Integer> best = new Best<>(count, order.thenComparing(row -> row));
    IntStream.range(0, design.rows()).filter(row -> !discounted.contains(row)).forEach(best::offer);
    return best.sorted().stream().map(row -> Failures.inputsOf(design, row)).toList();
  }

  /** Once a run has given this response. */
  Improvement after(double response) {
    return switch (goal) {
      case MINIMUM -> new Improvement(goal, Math.min(target, response));
      case MAXIMUM -> new Improvement(goal, Math.max(target, response));
      default -> this;
    };
  }

  /** Its logarithm, which still ranks places where the improvement itself rounds to 0. */
  double log(Candidate at, double remaining) {
    double shortfall =
        switch (goal) {
          case MINIMUM -> at.centre() - target;
          case MAXIMUM -> target - at.centre();
          default -> Math.abs(at.centre() - target);
        };
    double move = remaining * Math.sqrt(at.scale() / (remaining + at.noise()));
    return move > 0
        ? StrictMath.log(move) + logH(-shortfall / move)
        : StrictMath.log(Math.max(0, -shortfall));
  }

  static double logH(double u) {
    double logDensity = -u * u / 2 - LOG_ROOT_TWO_PI;
    if (u < -FAR) {
      double inverse = 1 / (u * u);
      return logDensity
          + StrictMath.log(inverse * (1 - 3 * inverse * (1 - 5 * inverse * (1 - 7 * inverse))));
    }
    return StrictMath.log(StrictMath.exp(logDensity) + u * Erf.erfc(-u / Math.sqrt(2)) / 2);
  }
}

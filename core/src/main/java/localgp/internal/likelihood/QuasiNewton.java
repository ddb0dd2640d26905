package localgp.internal.likelihood;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;

/**
 * Maximises a {@link ConditionalLikelihood} times the priors of its {@link Unknown}s, within their
 * ranges.
 *
 * <p>The curvature starts as the covariance of the terms' gradients (Berndt, Hall, Hall and
 * Hausman, 1974), which the libraries' optimisers cannot use, and is then updated by BFGS. A step
 * that is too long is damped as in Levenberg's method, which holds back only the poorly known
 * coordinates.
 */
public final class QuasiNewton {
  private static final double LONGEST_STEP = 2;
  private static final double SHORTEST_STEP = 1e-4;

  /** Heavy tails inflate the starting curvature, so the first steps may scale all of it down. */
  private static final int SCALING_STEPS = 3;

  /**
   * Where the search ended.
   *
   * @param objective the log posterior, or negative infinity if even the start had none
   * @param converged false if the steps ran out while it was still rising
   */
  public record Estimate(Values values, double objective, boolean converged, int evaluations) {}

  private static final class Point {
    final Values values;
    final double[] coordinates;
    final double[] gradient;
    double objective;

    Point(Values values, int size) {
      this.values = values;
      coordinates = new double[size];
      gradient = new double[size];
    }
  }

  private final ConditionalLikelihood likelihood;
  private final List<Unknown> unknowns;
  private final int n;
  private final double[][] curvature;
  private final Cholesky cholesky;

  public QuasiNewton(ConditionalLikelihood likelihood, List<Unknown> unknowns) {
    this.likelihood = likelihood;
    this.unknowns = unknowns;
    n = unknowns.size();
    curvature = new double[n][n];
    cholesky = new Cholesky(n);
  }

  /** Steps until the next step promises less than {@code tolerance}, or the steps are used up. */
  public Estimate maximise(Values start, int mostSteps, double tolerance) {
    Point best = evaluate(start, true);
    double radius = LONGEST_STEP;
    for (int count = 0; count < mostSteps; count++) {
      double[] step = step(best, radius);
      boolean small = LOOPS.dot(step, best.gradient, n) / 2 < tolerance;
      if (!Double.isFinite(best.objective) || radius < SHORTEST_STEP || (small && count > 0)) {
        return new Estimate(
            best.values, best.objective, Double.isFinite(best.objective), count + 1);
      }
      double[] numbers = new double[n];
      for (int p = 0; p < n; p++) {
        numbers[p] = unknowns.get(p).value(best.coordinates[p] + step[p]);
      }
      Point trial = evaluate(Unknown.set(best.values, unknowns, numbers), false);
      if (Double.isFinite(trial.objective)) {
        learn(best, trial, count < SCALING_STEPS);
      }
      if (trial.objective > best.objective) {
        best = trial;
        radius = Math.min(LONGEST_STEP, 2 * radius);
      } else {
        radius = longest(step) / 3;
      }
    }
    return new Estimate(best.values, best.objective, false, mostSteps + 1);
  }

  private Point evaluate(Values values, boolean first) {
    ConditionalLikelihood.Sum sum = likelihood.sum(values, unknowns, first);
    Point point = new Point(values, n);
    point.objective = sum.value;
    double[] units =
        unknowns.stream().mapToDouble(u -> u.parameter().logarithmic() ? 1 : u.spread()).toArray();
    for (int p = 0; p < n; p++) {
      Unknown unknown = unknowns.get(p);
      point.coordinates[p] = unknown.coordinate(unknown.valueIn(values));
      double offset = point.coordinates[p] - unknown.coordinate(unknown.centre());
      point.objective -= unknown.precision() * offset * offset / 2;
      point.gradient[p] = sum.gradient[p] * units[p] - unknown.precision() * offset;
      for (int q = 0; first && q <= p; q++) {
        double centred = sum.products[p][q] - sum.gradient[p] * sum.gradient[q] / (sum.terms + 1);
        curvature[p][q] = centred * units[p] * units[q] + (p == q ? unknown.precision() : 0);
        curvature[q][p] = curvature[p][q];
      }
    }
    if (!Double.isFinite(point.objective + longest(point.gradient))) {
      point.objective = Double.NEGATIVE_INFINITY;
    }
    return point;
  }

  /** Newton's step for the coordinates not held at an end of their range, damped to the radius. */
  private double[] step(Point from, double radius) {
    int[] free = IntStream.range(0, n).filter(p -> !isHeld(from, p)).toArray();
    double[] packed = new double[Cholesky.pairs(free.length)];
    for (int j = 0, at = 0; j < free.length; j++) {
      for (int i = j + 1; i < free.length; i++) {
        packed[at++] = curvature[free[i]][free[j]];
      }
    }
    double[] step = new double[n];
    for (double damping = 0; damping < 1e30; damping = Math.max(0.1, 4 * damping)) {
      double added = damping;
      if (cholesky.factor(
          free.length,
          Arrays.stream(free).mapToDouble(p -> curvature[p][p] + added).toArray(),
          packed)) {
        double[] solved = Arrays.stream(free).mapToDouble(p -> from.gradient[p]).toArray();
        cholesky.solveLower(solved);
        cholesky.solveUpper(solved);
        if (longest(solved) <= radius) {
          IntStream.range(0, free.length).forEach(i -> step[free[i]] = solved[i]);
          break;
        }
      }
    }
    return step;
  }

  private boolean isHeld(Point point, int p) {
    Parameter parameter = unknowns.get(p).parameter();
    double value = unknowns.get(p).valueIn(point.values);
    return point.gradient[p] < 0 ? value <= parameter.low() : value >= parameter.high();
  }

  /** BFGS with Powell's damping, which keeps the curvature positive where the function is not. */
  private void learn(Point from, Point to, boolean mayScale) {
    double[] step = new double[n];
    double[] change = new double[n];
    double[] expected = new double[n];
    Arrays.setAll(step, p -> to.coordinates[p] - from.coordinates[p]);
    Arrays.setAll(change, p -> from.gradient[p] - to.gradient[p]);
    Arrays.setAll(expected, p -> LOOPS.dot(curvature[p], step, n));
    double assumed = LOOPS.dot(step, expected, n);
    double found = LOOPS.dot(step, change, n);
    if (!(assumed > 0)) {
      return;
    }
    if (found < 0.2 * assumed) {
      double share = 0.8 * assumed / (assumed - found);
      LOOPS.combine(change, share, expected, 1 - share, 0, n);
      found = 0.2 * assumed;
    }
    double scale = mayScale ? Math.min(1, found / assumed) : 1;
    for (int p = 0; p < n; p++) {
      for (int q = 0; q < n; q++) {
        curvature[p][q] =
            scale * (curvature[p][q] - expected[p] * expected[q] / assumed)
                + change[p] * change[q] / found;
      }
    }
  }

  private static double longest(double[] vector) {
    double longest = 0;
    for (double value : vector) {
      longest = Math.max(longest, Math.abs(value));
    }
    return longest;
  }
}

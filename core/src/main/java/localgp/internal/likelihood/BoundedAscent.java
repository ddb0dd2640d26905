package localgp.internal.likelihood;

import java.util.Arrays;

/**
 * Maximises a smooth function within a box, by projected BFGS steps. It runs once per location, so
 * unlike the library optimisers it allocates nothing, and it ends on the gradient, which rounding
 * blurs far less than the value.
 */
final class BoundedAscent {
  private static final int MOST_STEPS = 200;
  private static final int MOST_HALVINGS = 25;
  private static final double LONGEST_STEP = 1.5;

  /** A function to maximise. */
  interface Objective {
    /** The value, or NaN where there is none; also writes the gradient. */
    double evaluate(double[] point, double[] gradient);
  }

  private final int n;
  private final double tolerance;
  private final double[][] inverseHessian;
  private final double[] gradient;
  private final double[] step;
  private final double[] trial;
  private final double[] trialGradient;
  private final double[] product;
  private final boolean[] held;
  private boolean fresh;

  /** It stops once a step is shorter than {@code tolerance} in every coordinate. */
  BoundedAscent(int n, double tolerance) {
    this.n = n;
    this.tolerance = tolerance;
    inverseHessian = new double[n][n];
    gradient = new double[n];
    step = new double[n];
    trial = new double[n];
    trialGradient = new double[n];
    product = new double[n];
    held = new boolean[n];
  }

  /** Moves {@code point} uphill, and returns the value there: NaN if there is none at the start. */
  double maximise(Objective objective, double[] point, double[] low, double[] high) {
    double value = objective.evaluate(point, gradient);
    if (!Double.isFinite(value)) {
      return Double.NaN;
    }
    reset(1);
    fresh = true;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      double longest = direction(point, low, high);
      if (!(longest > tolerance)) {
        break;
      }
      double fraction = Math.min(1, LONGEST_STEP / longest);
      double trialValue = Double.NaN;
      for (int halving = 0; !accepts(value, trialValue); halving++, fraction /= 2) {
        if (halving == MOST_HALVINGS || (halving > 0 && fraction * longest < tolerance)) {
          return value;
        }
        for (int i = 0; i < n; i++) {
          trial[i] = Math.max(low[i], Math.min(high[i], point[i] + fraction * step[i]));
        }
        trialValue = objective.evaluate(trial, trialGradient);
      }
      learnCurvature(point);
      value = trialValue;
      System.arraycopy(trial, 0, point, 0, n);
      System.arraycopy(trialGradient, 0, gradient, 0, n);
    }
    return value;
  }

  /** Near the top, differences in value are rounding noise. */
  private static boolean accepts(double value, double trialValue) {
    return trialValue >= value - 1e-9 * (1 + Math.abs(value));
  }

  /** Sets the step for the coordinates not held at a bound, and returns its longest element. */
  private double direction(double[] point, double[] low, double[] high) {
    for (int i = 0; i < n; i++) {
      held[i] = gradient[i] < 0 ? point[i] <= low[i] : point[i] >= high[i];
      if (held[i]) {
        double diagonal = inverseHessian[i][i];
        for (int j = 0; j < n; j++) {
          inverseHessian[i][j] = 0;
          inverseHessian[j][i] = 0;
        }
        inverseHessian[i][i] = diagonal;
      }
    }
    double longest = 0;
    for (int i = 0; i < n; i++) {
      step[i] = 0;
      for (int j = 0; j < n && !held[i]; j++) {
        step[i] += inverseHessian[i][j] * gradient[j];
      }
      longest = Math.max(longest, Math.abs(step[i]));
    }
    return longest;
  }

  private void learnCurvature(double[] point) {
    double[] change = gradient;
    double curvature = 0;
    double squaredChange = 0;
    for (int i = 0; i < n; i++) {
      step[i] = trial[i] - point[i];
      change[i] = held[i] ? 0 : gradient[i] - trialGradient[i];
      curvature += step[i] * change[i];
      squaredChange += change[i] * change[i];
    }
    if (!(curvature > 0)) {
      // Not concave here: nothing to learn, but longer steps will leave sooner.
      for (double[] row : inverseHessian) {
        for (int j = 0; j < n; j++) {
          row[j] *= 2;
        }
      }
      return;
    }
    if (fresh) {
      reset(curvature / squaredChange);
      fresh = false;
    }
    double quadratic = 0;
    for (int i = 0; i < n; i++) {
      product[i] = 0;
      for (int j = 0; j < n; j++) {
        product[i] += inverseHessian[i][j] * change[j];
      }
      quadratic += change[i] * product[i];
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        inverseHessian[i][j] +=
            ((1 + quadratic / curvature) * step[i] * step[j]
                    - product[i] * step[j]
                    - step[i] * product[j])
                / curvature;
      }
    }
  }

  private void reset(double diagonal) {
    for (int i = 0; i < n; i++) {
      Arrays.fill(inverseHessian[i], 0);
      inverseHessian[i][i] = diagonal;
    }
  }
}

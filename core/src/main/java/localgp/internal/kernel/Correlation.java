package localgp.internal.kernel;

import static localgp.internal.simd.Simd.LOOPS;

import java.io.Serializable;
import localgp.settings.Kernel;

/**
 * The paper's phi: correlation as a decreasing function of the scaled distance r, with phi(0) = 1.
 *
 * @param power the exponent of {@link Kernel#POWER_EXPONENTIAL}; other families ignore it
 */
public record Correlation(Kernel family, double power) implements Serializable {
  private static final int NEWTON_STEPS = 8;

  /** Takes the exponential kernel's slope to 0 where two points coincide, without a branch. */
  private static final double COINCIDENT = 1e-24;

  public Correlation {
    if (family == Kernel.AUTO) {
      throw new IllegalArgumentException("The kernel family must be chosen first");
    }
  }

  /** Replaces each r^2 in the range by phi(r). */
  public void apply(double[] values, int from, int to) {
    switch (family) {
      case EXPONENTIAL -> LOOPS.matern(values, 1, 0, 0, from, to);
      case MATERN32 -> LOOPS.matern(values, 3, 1, 0, from, to);
      case MATERN52 -> LOOPS.matern(values, 5, 1, 1.0 / 3, from, to);
      case POWER_EXPONENTIAL -> {
        LOOPS.negativeLog(values, power / 2, from, to);
        LOOPS.decay(values, from, to);
        LOOPS.decay(values, from, to);
      }
      default -> LOOPS.decay(values, from, to);
    }
  }

  /**
   * The derivative of phi with respect to r^2, given r^2 and phi(r). It is 0 at r = 0, where rough
   * kernels have none and every caller multiplies it by zero.
   */
  public double slope(double squaredDistance, double phi) {
    if (squaredDistance == 0 || phi == 0) {
      return 0;
    }
    return switch (family) {
      case EXPONENTIAL -> -phi / (2 * Math.sqrt(squaredDistance));
      case MATERN32 -> -1.5 * phi / (1 + Math.sqrt(3 * squaredDistance));
      case MATERN52 -> {
        double s = Math.sqrt(5 * squaredDistance);
        yield -phi * (5 + 5 * s) / (6 + 6 * s + 2 * s * s);
      }
      case POWER_EXPONENTIAL -> power / 2 * phi * StrictMath.log(phi) / squaredDistance;
      default -> -phi;
    };
  }

  /** {@link #slope} for the first {@code count} pairs, in loops that the JIT turns into vectors. */
  public void slopes(double[] squaredDistances, double[] phi, double[] out, int count) {
    switch (family) {
      case EXPONENTIAL -> {
        for (int u = 0; u < count; u++) {
          double squared = squaredDistances[u];
          out[u] = phi[u] * Math.sqrt(squared) / (-2 * squared - COINCIDENT);
        }
      }
      case MATERN32 -> {
        for (int u = 0; u < count; u++) {
          out[u] = -1.5 * phi[u] / (1 + Math.sqrt(3 * squaredDistances[u]));
        }
      }
      case MATERN52 -> {
        for (int u = 0; u < count; u++) {
          double s = Math.sqrt(5 * squaredDistances[u]);
          out[u] = phi[u] * (5 + 5 * s) / (-6 - 6 * s - 2 * s * s);
        }
      }
      case GAUSSIAN -> {
        for (int u = 0; u < count; u++) {
          out[u] = -phi[u];
        }
      }
      default -> {
        for (int u = 0; u < count; u++) {
          out[u] = slope(squaredDistances[u], phi[u]);
        }
      }
    }
  }

  /** The r at which phi(r) equals {@code phi}: 0 from 1 up, and infinite at 0. */
  public double distanceAt(double phi) {
    if (phi >= 1) {
      return 0;
    }
    if (!(phi > 0)) {
      return Double.POSITIVE_INFINITY;
    }
    double decay = -StrictMath.log(phi);
    return switch (family) {
      case EXPONENTIAL -> decay;
      case MATERN32 -> maternRoot(decay, 0) / Math.sqrt(3);
      case MATERN52 -> maternRoot(decay, 1.0 / 3) / Math.sqrt(5);
      case POWER_EXPONENTIAL -> StrictMath.exp(StrictMath.log(decay) / power);
      default -> Math.sqrt(decay);
    };
  }

  /**
   * Solves the convex s - ln(1 + s + q s^2) = decay from above, so any error is on the far side.
   */
  private static double maternRoot(double decay, double q) {
    double s = decay + 3 * Math.sqrt(decay);
    for (int step = 0; step < NEWTON_STEPS; step++) {
      double growth = s + q * s * s;
      s -= (s - StrictMath.log1p(growth) - decay) * (1 + growth) / (growth - 2 * q * s);
    }
    return s;
  }
}

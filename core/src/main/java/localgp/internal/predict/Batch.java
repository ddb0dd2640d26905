package localgp.internal.predict;

import localgp.settings.Status;
import org.jspecify.annotations.Nullable;

/**
 * Locations on their way through a {@link Predictor}. It fills in where they are, and then a {@link
 * Conditioner} their posteriors. Variances are for a process variance of 1.
 */
final class Batch {
  final int count;
  final int width;

  /** The locations on the covariance's axes, one after another. */
  final double[] points;

  /** The position that each location may not see, or -1. */
  final int[] leftOut;

  /** A location with {@link Status#MISSING_INPUT} is passed over. */
  final Status[] status;

  /** The mean function, to which the posterior mean is added. */
  final double[] mean;

  /** The noise of a new observation, which a patch may adapt. */
  final double[] noise;

  /** The posterior variance of the noise-free function. */
  final double[] remaining;

  /** The local process variance, and the degrees of freedom that it gives a prediction. */
  final double[] localVariance;

  final double[] freedom;

  /** Empty unless they were asked for. */
  final @Nullable Diagnostics[] diagnostics;

  Batch(int count, int width, boolean withDiagnostics) {
    this.count = count;
    this.width = width;
    points = new double[Math.multiplyExact(count, width)];
    leftOut = new int[count];
    status = new Status[count];
    mean = new double[count];
    noise = new double[count];
    remaining = new double[count];
    localVariance = new double[count];
    freedom = new double[count];
    diagnostics = new Diagnostics[withDiagnostics ? count : 0];
  }

  /** Notes a trouble, unless the location is extrapolated, which says more. */
  void flag(int i, Status trouble) {
    status[i] = status[i] == Status.OK ? trouble : status[i];
  }
}

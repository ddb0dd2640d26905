package localgp.internal.patch;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.FastMath;

/**
 * The field of the process variance within one cell. Its logarithm is taken as linear there, which
 * spares each location a sum over the field's nodes. Immutable.
 */
public final class LocalVariance {
  private final double[] centre;
  private final double[] slopes;
  private final double value;

  /** From the logarithm of the factor on the global variance, at the region's centre and faces. */
  LocalVariance(double global, double[][] region, ToDoubleFunction<double[]> field) {
    centre = CellFields.centre(region);
    value = global * FastMath.exp(field.applyAsDouble(centre));
    slopes = new double[centre.length];
    for (int axis = 0; axis < centre.length; axis++) {
      double[] face = centre.clone();
      face[axis] = region[1][axis];
      double rise = field.applyAsDouble(face);
      face[axis] = region[0][axis];
      rise -= field.applyAsDouble(face);
      slopes[axis] = rise == 0 ? 0 : rise / (region[1][axis] - region[0][axis]);
    }
  }

  /** At the point that starts at {@code points[at]}. It levels off far outside the cell. */
  public double at(double[] points, int at) {
    double rise = rise(points, at);
    double t = rise > 1 ? 1 : rise < -1 ? -1 : rise;
    return value * (1 + t * (1 + t * (0.5 + t * (1.0 / 6))));
  }

  /** Its derivative by each of the first kernel's axes. */
  public double[] slopesAt(double[] points, int at) {
    double t = rise(points, at);
    double rate = Math.abs(t) < 1 ? value * (1 + t * (1 + t / 2)) : 0;
    return Arrays.stream(slopes).map(slope -> rate * slope).toArray();
  }

  private double rise(double[] points, int at) {
    double rise = 0;
    for (int axis = 0; axis < slopes.length; axis++) {
      rise += slopes[axis] * (points[at + axis] - centre[axis]);
    }
    return rise;
  }

  /** The memory that it takes, with its entry in a cache. */
  public long bytes() {
    return 320 + 2L * Double.BYTES * slopes.length;
  }
}

package localgp.internal.input;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** The directions in which points spread. */
public final class PrincipalAxes {
  private PrincipalAxes() {}

  /** Orthonormal rows, from the direction with the most variance to that with the least. */
  public static RealMatrix of(double[][] points) {
    int size = points[0].length;
    double[][] centred = new double[size][];
    for (int axis = 0; axis < size; axis++) {
      int column = axis;
      double[] values = Arrays.stream(points).mapToDouble(point -> point[column]).toArray();
      double mean = Moments.of(values).mean();
      centred[axis] = Arrays.stream(values).map(value -> value - mean).toArray();
    }
    double[][] scatter = new double[size][size];
    for (int axis = 0; axis < size; axis++) {
      double[] first = centred[axis];
      Arrays.setAll(scatter[axis], other -> LOOPS.dot(first, centred[other], first.length));
    }
    return new SingularValueDecomposition(MatrixUtils.createRealMatrix(scatter)).getVT();
  }
}

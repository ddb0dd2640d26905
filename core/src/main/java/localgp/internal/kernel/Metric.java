package localgp.internal.kernel;

import static localgp.internal.simd.Loops.STRIP_LANES;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** One kernel's linear map A from the features to its own space; see {@link Parameter}. */
public final class Metric implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] theta;
  private final double[] factors;

  /** (I + shear) directions, or null for the identity. */
  private final double @Nullable [][] mixing;

  /** {@code scaleOfFeature} says which theta each feature takes, unless there are directions. */
  public Metric(Values values, int kernel, int[] scaleOfFeature) {
    int size = scaleOfFeature.length;
    int[] scaleOfAxis = scaleOfAxis(values, kernel, scaleOfFeature);
    double[] thetas = values.array(Parameter.THETA, kernel);
    double scale = values.getOr(Parameter.SCALE, kernel, 1);
    theta = Arrays.stream(scaleOfAxis).mapToDouble(index -> scale * thetas[index]).toArray();
    factors = Arrays.stream(theta).map(value -> 1 / Math.sqrt(value)).toArray();
    RealMatrix product = null;
    if (values.has(Parameter.SHEAR, kernel)) {
      product =
          square(values.array(Parameter.SHEAR, kernel), size)
              .add(MatrixUtils.createRealIdentityMatrix(size));
    }
    if (values.has(Parameter.DIRECTIONS, kernel)) {
      RealMatrix directions = square(values.array(Parameter.DIRECTIONS, kernel), size);
      product = product == null ? directions : product.multiply(directions);
    }
    mixing = product == null ? null : product.getData();
  }

  /** The map with this square matrix. */
  public Metric(RealMatrix matrix) {
    mixing = matrix.getData();
    factors = new double[mixing.length];
    Arrays.fill(factors, 1);
    theta = factors;
  }

  /** Which theta each axis of a kernel takes. */
  public static int[] scaleOfAxis(Values values, int kernel, int[] scaleOfFeature) {
    return values.has(Parameter.DIRECTIONS, kernel)
        ? IntStream.range(0, scaleOfFeature.length).toArray()
        : scaleOfFeature;
  }

  /** A square matrix from its rows, one after another. */
  public static RealMatrix square(double[] rows, int size) {
    double[][] matrix = new double[size][];
    Arrays.setAll(matrix, row -> Arrays.copyOfRange(rows, row * size, (row + 1) * size));
    return MatrixUtils.createRealMatrix(matrix);
  }

  /** A matrix's rows, one after another. */
  public static double[] flatten(RealMatrix matrix) {
    return Arrays.stream(matrix.getData()).flatMapToDouble(Arrays::stream).toArray();
  }

  public int axes() {
    return factors.length;
  }

  /** Maps the features from {@code features[from]} on to the axes from {@code out[at]} on. */
  public void apply(double[] features, int from, double[] out, int at) {
    for (int axis = 0; axis < factors.length; axis++) {
      double sum = features[from + axis];
      if (mixing != null) {
        double[] row = mixing[axis];
        sum = 0;
        for (int feature = 0; feature < row.length; feature++) {
          sum += row[feature] * features[from + feature];
        }
      }
      out[at + axis] = sum * factors[axis];
    }
  }

  /** The same for strips, which have one lane value per feature or axis, from the {@code first}. */
  public void applyToLanes(double[] features, double[] out, int first) {
    for (int axis = 0; axis < factors.length; axis++) {
      int at = (first + axis) * STRIP_LANES;
      if (mixing == null) {
        System.arraycopy(features, at, out, at, STRIP_LANES);
      } else {
        Arrays.fill(out, at, at + STRIP_LANES, 0);
        for (int feature = 0; feature < factors.length; feature++) {
          addLanes(mixing[axis][feature], features, (first + feature) * STRIP_LANES, out, at);
        }
      }
      for (int lane = 0; lane < STRIP_LANES; lane++) {
        out[at + lane] *= factors[axis];
      }
    }
  }

  private static void addLanes(double multiple, double[] values, int from, double[] out, int at) {
    for (int lane = 0; lane < STRIP_LANES; lane++) {
      out[at + lane] += multiple * values[from + lane];
    }
  }

  /** The transpose of {@link #apply}: adds derivatives by the features, given those by the axes. */
  public void pullBack(double[] byAxis, int from, double[] byFeature, int at) {
    for (int axis = 0; axis < factors.length; axis++) {
      double scaled = byAxis[from + axis] * factors[axis];
      if (mixing == null) {
        byFeature[at + axis] += scaled;
      } else {
        for (int feature = 0; feature < factors.length; feature++) {
          byFeature[at + feature] += mixing[axis][feature] * scaled;
        }
      }
    }
  }

  public RealMatrix matrix() {
    RealMatrix diagonal = MatrixUtils.createRealDiagonalMatrix(factors);
    return mixing == null ? diagonal : diagonal.multiply(MatrixUtils.createRealMatrix(mixing));
  }

  /** The squared lengthscale along one feature. */
  public double thetaAlong(int feature) {
    if (mixing == null) {
      return theta[feature];
    }
    double precision = 0;
    for (int axis = 0; axis < theta.length; axis++) {
      precision += mixing[axis][feature] * mixing[axis][feature] / theta[axis];
    }
    return 1 / precision;
  }
}

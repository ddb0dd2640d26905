package localgp.internal.model;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.kernel.Covariance;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Takes a point in the user's units to the axes of the {@link Covariance}. For one thread. */
public final class Embedding {
  /** Keeps squared distances within the range of the tree's floats. */
  public static final double FARTHEST = 1e17;

  private final ProcessModel process;
  private final List<Metric> metrics;
  private final Covariance covariance;
  private final double intercept;
  private final double[] slopes;

  /** R', where R R' is the covariance S of the slopes. */
  private final double[][] slopeRoot;

  /** By kernel. Those over all the inputs share the first's. */
  private final double[][] features;

  private final double[] terms;

  /** By kernel and source. */
  private final double[][] factors;

  public Embedding(ProcessModel process) {
    this.process = process;
    Values values = process.values();
    metrics = IntStream.range(0, values.kernels()).mapToObj(process::metric).toList();
    intercept = values.get(Parameter.INTERCEPT);
    slopes = values.array(Parameter.SLOPES, 0);
    slopeRoot = slopeRoot(values);
    features = new double[values.kernels()][];
    Arrays.setAll(
        features,
        k ->
            k > 0 && k < process.fullKernels()
                ? features[0]
                : new double[process.inputs(k).features()]);
    terms = new double[process.terms().features()];
    factors =
        IntStream.range(0, values.kernels())
            .mapToObj(k -> values.array(Parameter.FACTORS, k))
            .toArray(double[][]::new);
    covariance = Covariance.of(values, kernel -> features[kernel].length, slopeRoot.length);
  }

  private static double[][] slopeRoot(Values values) {
    if (!values.has(Parameter.SLOPE_VARIANCE, 0)) {
      return new double[0][];
    }
    RealMatrix matrix =
        MatrixUtils.createRealDiagonalMatrix(values.array(Parameter.SLOPE_VARIANCE, 0));
    if (values.has(Parameter.SLOPE_ERROR, 0)) {
      RealMatrix error =
          Metric.square(values.array(Parameter.SLOPE_ERROR, 0), matrix.getRowDimension());
      matrix = matrix.add(error.scalarMultiply(1 / values.get(Parameter.VARIANCE)));
    }
    return new CholeskyDecomposition(matrix, Double.POSITIVE_INFINITY, 0).getLT().getData();
  }

  public Covariance covariance() {
    return covariance;
  }

  /**
   * Writes a point's axes, and returns the mean function there. One absurdly far away moves closer,
   * still uncorrelated with every row.
   */
  public double apply(double[] point, double[] out) {
    return apply(-1, point, out);
  }

  /** The same for a row of the design, given its inputs. */
  public double apply(int row, double[] point, double[] out) {
    for (int kernel = 0; kernel < features.length; kernel++) {
      if (kernel == 0 || features[kernel] != features[0]) {
        process.inputs(kernel).apply(row, point, features[kernel]);
      }
      metrics.get(kernel).apply(features[kernel], 0, out, covariance.firstAxis(kernel));
    }
    double mean = meanAt(point);
    for (int axis = 0; axis < slopeRoot.length; axis++) {
      out[covariance.firstTerm() + axis] = LOOPS.dot(slopeRoot[axis], terms, terms.length);
    }
    for (int kernel = 0; covariance.scaled() && kernel < factors.length; kernel++) {
      out[covariance.firstFactor() + kernel] = factors[kernel][process.kinds().of(point)];
    }
    for (int axis = 0; axis < covariance.width(); axis++) {
      if (!(Math.abs(out[axis]) <= FARTHEST)) {
        out[axis] = Math.copySign(FARTHEST, out[axis]);
      }
    }
    return mean;
  }

  public double meanAt(double[] point) {
    process.terms().apply(point, terms);
    double mean = intercept;
    for (int term = 0; term < slopes.length; term++) {
      mean += slopes[term] * terms[term];
    }
    return mean;
  }

  /**
   * The chain rule: adds a quantity's derivative by each input, given those by each axis and by the
   * mean function.
   */
  public void pullBack(double[] point, double[] byAxis, double byMean, double[] byInput) {
    for (int kernel = 0; kernel < features.length; kernel++) {
      double[] byFeature = new double[features[kernel].length];
      metrics.get(kernel).pullBack(byAxis, covariance.firstAxis(kernel), byFeature, 0);
      process.inputs(kernel).pullBack(point, byFeature, byInput);
    }
    double[] byTerm = new double[terms.length];
    for (int term = 0; term < terms.length; term++) {
      byTerm[term] = term < slopes.length ? byMean * slopes[term] : 0;
      for (int axis = 0; axis < slopeRoot.length; axis++) {
        byTerm[term] += slopeRoot[axis][term] * byAxis[covariance.firstTerm() + axis];
      }
    }
    process.terms().pullBack(point, byTerm, byInput);
  }

  /** The features of the point last given to {@link #apply}. The array is reused. */
  public double[] features() {
    return features[0];
  }
}

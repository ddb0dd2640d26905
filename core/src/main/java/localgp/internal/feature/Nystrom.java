package localgp.internal.feature;

import static localgp.internal.simd.Simd.LOOPS;

import java.io.Serializable;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import localgp.internal.index.KdTree;
import localgp.internal.kernel.Correlation;
import localgp.internal.search.SearchSpace;

/**
 * The feature map U, with U(s)'U(t) close to the kernel, by Nystrom's method: U(t) = Lambda^-1/2 V'
 * k(Z, t), from the D largest eigenpairs of the correlation matrix of some landmark rows Z.
 */
final class Nystrom implements Serializable {
  private static final long serialVersionUID = 1;

  /** The most features that are chosen from the spectrum. */
  static final int MOST_CHOSEN = 500;

  /** The chosen features leave out at most this share of the spectrum. */
  private static final double NEGLIGIBLE_SHARE = 1e-7;

  /** An eigenvalue this far below the largest is rounding noise, and gives no feature. */
  private static final double NOISE = 1e-13;

  private final Correlation correlation;
  private final double[][] landmarks;

  /** For each landmark, its D weights. */
  private final double[][] weights;

  Nystrom(SearchSpace space, OptionalInt requested, SplittableRandom random) {
    correlation = space.correlation();
    KdTree tree = space.tree();
    int order = landmarkCount(tree.size(), requested.orElse(MOST_CHOSEN));
    landmarks = new double[tree.inputs()][order];
    int[] positions = new int[order];
    for (int i = 0; i < order; i++) {
      // One from each run of the tree's order, which spreads them more evenly than a plain sample.
      positions[i] =
          (int) random.nextLong((long) i * tree.size() / order, (i + 1L) * tree.size() / order);
      for (int input = 0; input < tree.inputs(); input++) {
        landmarks[input][i] = tree.coordinate(positions[i], input);
      }
    }
    DenseAlgebra.Spectrum spectrum =
        new DenseAlgebra.Spectrum(correlations(tree, positions), order);
    weights = new double[order][featureCount(spectrum.values, requested)];
    for (int feature = 0; feature < features(); feature++) {
      int pair = order - 1 - feature;
      double scale = 1 / Math.sqrt(spectrum.values[pair]);
      for (int i = 0; i < order; i++) {
        weights[i][feature] = spectrum.vectors[pair * order + i] * scale;
      }
    }
  }

  static int landmarkCount(long rows, int features) {
    return (int) Math.min(rows, features + Math.min(500, 3 * features + 100));
  }

  private static int featureCount(double[] ascending, OptionalInt requested) {
    int order = ascending.length;
    int most = Math.min(order, requested.orElse(MOST_CHOSEN));
    double left = order;
    int count = 0;
    while (count < most
        && ascending[order - 1 - count] > NOISE * ascending[order - 1]
        && (requested.isPresent() || left > NEGLIGIBLE_SHARE * order)) {
      left -= ascending[order - 1 - count++];
    }
    return count;
  }

  int features() {
    return weights[0].length;
  }

  int landmarks() {
    return weights.length;
  }

  /** The weights as a D by landmarks matrix. */
  double[] weightMatrix() {
    return Arrays.stream(weights).flatMapToDouble(Arrays::stream).toArray();
  }

  /** The correlations with the landmarks, one column per position. */
  double[] correlations(KdTree tree, int[] positions) {
    int order = landmarks[0].length;
    double[] matrix = new double[order * positions.length];
    double[] point = new double[tree.inputs()];
    double[] column = new double[order];
    for (int i = 0; i < positions.length; i++) {
      tree.copyPoint(positions[i], point);
      correlate(point, column);
      System.arraycopy(column, 0, matrix, i * order, order);
    }
    return matrix;
  }

  /** Writes U(point), using scratch space for one value per landmark. */
  void map(double[] point, double[] scratch, double[] out) {
    correlate(point, scratch);
    Arrays.fill(out, 0);
    LOOPS.subtractProducts(weights, scratch, landmarks(), out, 0, features());
    for (int feature = 0; feature < features(); feature++) {
      out[feature] = -out[feature];
    }
  }

  private void correlate(double[] point, double[] out) {
    LOOPS.squaredDistances(landmarks, point, out, 0, out.length);
    correlation.apply(out, 0, out.length);
  }
}

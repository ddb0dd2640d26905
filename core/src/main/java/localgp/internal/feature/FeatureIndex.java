package localgp.internal.feature;

import static localgp.internal.simd.Simd.LOOPS;

import java.io.Serializable;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import localgp.internal.search.SearchLimits;
import localgp.internal.search.SearchSpace;
import localgp.settings.BadInputException;
import localgp.settings.Settings;

/**
 * Every training row's features U(u) and, for hashing, their products with the normals of random
 * hyperplanes. Immutable, and indexed by position in the tree.
 */
public final class FeatureIndex implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int BLOCK_ROWS = 256;

  /** Each row of a sub-design uses up one hyperplane; at least this many stay independent. */
  private static final int SPARE_HYPERPLANES = 96;

  private final Nystrom nystrom;
  private final double[][] normals;
  private final double[][] features;
  private final double[][] sketches;
  private final FeatureSummary summary;

  /**
   * Computes the features on all cores.
   *
   * @throws BadInputException if they cannot fit the heap
   */
  public FeatureIndex(SearchSpace space, Settings settings) {
    int rows = space.tree().size();
    requireMemory(rows, settings);
    SplittableRandom random = new SplittableRandom(settings.get(Settings.SEED));
    OptionalInt requested =
        settings.given(Settings.FEATURES).stream().mapToInt(Integer::intValue).findAny();
    nystrom = new Nystrom(space, requested, random);
    int count = nystrom.features();
    int planes = hyperplanes(rows, settings);
    normals = new double[planes][count];
    double[] normalMatrix = new double[planes * count];
    for (int i = 0; i < normalMatrix.length; i++) {
      normalMatrix[i] = random.nextGaussian() / Math.sqrt(planes);
      normals[i % planes][i / planes] = normalMatrix[i];
    }

    features = new double[rows][];
    sketches = new double[planes == 0 ? 0 : rows][];
    double[] weights = nystrom.weightMatrix();
    IntStream.range(0, (rows - 1) / BLOCK_ROWS + 1)
        .parallel()
        .forEach(block -> computeBlock(space, block * BLOCK_ROWS, weights, normalMatrix));
    double captured = Arrays.stream(features).mapToDouble(u -> LOOPS.dot(u, u, count)).sum() / rows;
    summary = new FeatureSummary(count, Math.min(1, captured), bytes(rows, count, planes));
  }

  private void computeBlock(SearchSpace space, int from, double[] weights, double[] normalMatrix) {
    int[] positions = IntStream.range(from, Math.min(features.length, from + BLOCK_ROWS)).toArray();
    double[] block =
        DenseAlgebra.multiply(
            weights, nystrom.correlations(space.tree(), positions), nystrom.landmarks());
    splitColumns(block, nystrom.features(), features, from);
    if (hyperplanes() > 0) {
      double[] products = DenseAlgebra.multiply(normalMatrix, block, nystrom.features());
      splitColumns(products, hyperplanes(), sketches, from);
    }
  }

  private static void splitColumns(double[] matrix, int height, double[][] out, int from) {
    for (int column = 0; column < matrix.length / height; column++) {
      out[from + column] = Arrays.copyOfRange(matrix, column * height, (column + 1) * height);
    }
  }

  /** The memory that an index takes, at most. */
  public static long bytesNeeded(long rows, Settings settings) {
    int count = (int) Math.min(rows, settings.given(Settings.FEATURES).orElse(Nystrom.MOST_CHOSEN));
    return bytes(rows, count, hyperplanes(rows, settings));
  }

  /** The memory that one thread's search takes for each row in the maximum distance set. */
  public static long scratchBytesPerRow(long rows, Settings settings) {
    return (hyperplanes(rows, settings) + 10L) * Double.BYTES;
  }

  private static long bytes(long rows, int count, int planes) {
    int arrayOverhead = 6;
    return (rows * (count + planes + arrayOverhead)
            + (long) count * (Nystrom.landmarkCount(rows, count) + planes))
        * Double.BYTES;
  }

  private static void requireMemory(int rows, Settings settings) {
    long needed = bytesNeeded(rows, settings);
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap * 0.7) {
      throw BadInputException.of(
          "The features of %d rows need %d MB, too much for a heap of %d MB. Lower {features}, use"
              + " {method} max-distance, or give Java a heap of at least %d GB.",
          rows, needed >> 20, heap >> 20, (needed >> 29) + 1);
    }
  }

  private static int hyperplanes(long rows, Settings settings) {
    int least = SearchLimits.of(settings, rows).size() + SPARE_HYPERPLANES;
    return settings.get(Settings.NO_LSH) ? 0 : (least + Long.SIZE - 1) & -Long.SIZE;
  }

  public FeatureSummary summary() {
    return summary;
  }

  Nystrom nystrom() {
    return nystrom;
  }

  /** The number of hyperplanes, a multiple of 64; 0 without hashing. */
  int hyperplanes() {
    return normals.length;
  }

  double[] normal(int plane) {
    return normals[plane];
  }

  double[] features(int position) {
    return features[position];
  }

  double[] sketch(int position) {
    return sketches[position];
  }
}

package localgp.internal.engine;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.PartitionPruningRDD;
import scala.Function1;

/**
 * The tasks that answer for regions. A region that no location needs has none, and one with very
 * many locations has several. The regions of all the responses are numbered in one run.
 *
 * <p>The tasks lie in layers: the k-th has a task for each region with more than k.
 */
final class RegionTasks implements Serializable {
  private static final long serialVersionUID = 1;

  /** Each layer lengthens the lineage that every task is sent. */
  private static final int MOST_PARTS = 1_000;

  private final int[] parts;
  private final int[][] layers;
  private final int[] starts;

  private RegionTasks(int[] parts) {
    this.parts = parts;
    layers = new int[Arrays.stream(parts).max().orElseThrow()][];
    Arrays.setAll(
        layers, k -> IntStream.range(0, parts.length).filter(at -> parts[at] > k).toArray());
    starts = new int[layers.length + 1];
    Arrays.setAll(starts, k -> k == 0 ? 0 : starts[k - 1] + layers[k - 1].length);
  }

  /**
   * For so many locations in each region.
   *
   * @param perTask by region, the locations that are worth a task, though it prepares the region
   *     again
   */
  static RegionTasks of(long[] locations, double[] perTask) {
    int[] parts = new int[locations.length];
    Arrays.setAll(parts, at -> (int) Math.min(MOST_PARTS, Math.ceil(locations[at] / perTask[at])));
    // Spark needs a partition, even if there is nothing to do.
    parts[0] = Arrays.stream(parts).anyMatch(count -> count > 0) ? parts[0] : 1;
    return new RegionTasks(parts);
  }

  /** For locations of which nothing is known: enough to keep the slots busy. */
  static RegionTasks unseen(int regions, long slots) {
    int each = (int) Math.max(1, Math.min(MOST_PARTS, slots / regions));
    return new RegionTasks(IntStream.range(0, regions).map(any -> each).toArray());
  }

  int count() {
    return starts[layers.length];
  }

  /** One of a region's tasks, chosen by a hash; or -1 if it has none. */
  int taskOf(int region, long hash) {
    if (parts[region] == 0) {
      return -1;
    }
    int layer = Math.floorMod(hash, parts[region]);
    return starts[layer] + Arrays.binarySearch(layers[layer], region);
  }

  /** A partition for each task, given one for each region. */
  <R> JavaRDD<R> spread(JavaRDD<R> regions) {
    return union(Arrays.stream(layers).map(layer -> only(regions, layer)).toList());
  }

  private static <R> JavaRDD<R> only(JavaRDD<R> regions, int[] layer) {
    Function1<Object, Object> wanted =
        (Function1<Object, Object> & Serializable)
            at -> Arrays.binarySearch(layer, (Integer) at) >= 0;
    return regions.wrapRDD(PartitionPruningRDD.create(regions.rdd(), wanted));
  }

  /** Their partitions, one after another. */
  @SuppressWarnings("unchecked") // Java has no arrays of a generic type.
  static <R> JavaRDD<R> union(List<JavaRDD<R>> rdds) {
    return JavaSparkContext.fromSparkContext(rdds.get(0).context())
        .union((JavaRDD<R>[]) rdds.toArray(new JavaRDD<?>[0]));
  }
}

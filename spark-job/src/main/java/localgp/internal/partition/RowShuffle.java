package localgp.internal.partition;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.KeyPartitioner;
import localgp.internal.cluster.Lazy;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Audience;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.internal.region.Halos;
import localgp.internal.region.Region;
import localgp.internal.table.scan.Tasks;
import localgp.settings.BadInputException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Sends each numbered row to the regions that need it. A region's rows are put back in the table's
 * order, so it does not depend on how they were read or sent.
 *
 * @param like a design with the rows' columns
 * @param width the length of a numbered row
 */
record RowShuffle(PerExecutor<Halos> halos, ProcessModel process, Design like, int width)
    implements Serializable {
  /** A task holds so many values before it sends them. */
  private static final int BUFFERED = 1 << 20;

  /** Regions that the executors hold. Spark makes again what a lost one had. */
  static final class Held implements Regions.Store {
    private static final long serialVersionUID = 1;
    private final transient @Nullable JavaRDD<JavaSerialized<Region>> regions;

    Held(JavaRDD<JavaSerialized<Region>> regions) {
      this.regions = regions;
    }

    @Override
    public JavaRDD<JavaSerialized<Region>> open(JavaSparkContext spark) {
      if (regions == null || !regions.context().equals(spark.sc())) {
        throw new BadInputException(
            "A partitioned model's rows stay in the Spark that fitted it. To use it in another,"
                + " save it and load it.");
      }
      return regions;
    }
  }

  /** Shuffles now, and gives a partition for each region, which is kept on disk once it is made. */
  JavaRDD<JavaSerialized<Region>> send(JavaRDD<double[]> rows, int count) {
    JavaRDD<JavaSerialized<Region>> regions =
        rows.mapPartitionsToPair(this::scatter)
            .partitionBy(new KeyPartitioner(count, region -> (int) region))
            .values()
            .mapPartitions(pieces -> List.of(new JavaSerialized<>(assemble(pieces))).iterator())
            .persist(StorageLevel.DISK_ONLY());
    // Asking for the first region runs the shuffle.
    regions.map(region -> 0).first();
    return regions;
  }

  /** Pieces of rows that lie one after another. Each has all of its region's from a run of rows. */
  private Iterator<Tuple2<Long, double[]>> scatter(Iterator<double[]> rows) {
    Halos.Router router = halos.value().router();
    return Lazy.flatMap(
        new Lazy<>(() -> rows.hasNext() ? buffer(rows, router) : null),
        pieces ->
            Lazy.map(
                pieces.entrySet().iterator(),
                piece -> new Tuple2<>((long) piece.getKey(), piece.getValue().build().toArray())));
  }

  private Map<Integer, DoubleStream.Builder> buffer(Iterator<double[]> rows, Halos.Router router) {
    Map<Integer, DoubleStream.Builder> pieces = new HashMap<>();
    int[] buffered = {0};
    while (rows.hasNext() && buffered[0] < BUFFERED) {
      double[] row = rows.next();
      router.route(
          row,
          region -> {
            DoubleStream.Builder piece =
                pieces.computeIfAbsent(region, key -> DoubleStream.builder());
            Arrays.stream(row).forEach(piece);
            buffered[0] += width;
          });
    }
    return pieces;
  }

  private Region assemble(Iterator<double[]> arriving) {
    List<double[]> pieces = new ArrayList<>();
    arriving.forEachRemaining(pieces::add);
    pieces.sort(Comparator.comparingDouble(piece -> piece[width - 1]));
    double[][] columns =
        new double[width][pieces.stream().mapToInt(piece -> piece.length / width).sum()];
    int row = 0;
    for (double[] piece : pieces) {
      for (int at = 0; at < piece.length; at += width, row++) {
        for (int column = 0; column < width; column++) {
          columns[column][row] = piece[at + column];
        }
      }
    }
    pieces.clear();
    return Region.of(columns, like, List.of()).screened(process);
  }

  /** Makes every region, and tells of each. */
  List<Regions.Survey> survey(JavaRDD<JavaSerialized<Region>> regions, Audience audience) {
    int count = regions.getNumPartitions();
    try (Meter meter = new Meter(JavaSparkContext.fromSparkContext(regions.context()))) {
      JavaRDD<JavaSerialized<Regions.Survey>> surveys =
          regions.mapPartitionsWithIndex(
              (number, one) -> {
                Region region = one.next().content();
                long[] discounted = region.ownDiscounted(process, halos.value().cuts(), number);
                meter.add(1);
                return List.of(new JavaSerialized<>(Regions.Survey.of(region, discounted, count)))
                    .iterator();
              },
              false);
      return audience
          .showing("Assembled regions:", count, meter::rows, () -> Tasks.refusing(surveys::collect))
          .stream()
          .map(JavaSerialized::content)
          .toList();
    }
  }
}

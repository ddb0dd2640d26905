package localgp.internal.training;

import java.util.Iterator;
import java.util.List;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Collector;
import localgp.internal.table.scan.Partitions;
import localgp.internal.table.source.RowReader;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Reads whole columns onto the driver as {@code values[column][row]}, with NaN where missing. */
final class TrainingColumns {
  private TrainingColumns() {}

  /** So many numbers for each row, which the reader makes of the columns. */
  static double[][] of(Table table, int[] columns, int width, RowReader<double[]> reader) {
    long rows = table.count(columns);
    return collector(rows, width, table.spark().sparkContext())
        .collect(table.read(0, rows, columns, reader));
  }

  /** The rows are stored between counting and collecting, as a query may not repeat itself. */
  static double[][] of(JavaRDD<double[]> points, int width) {
    points.persist(StorageLevel.DISK_ONLY());
    try {
      List<Long> counts = points.mapPartitions(TrainingColumns::count).collect();
      long total = counts.stream().mapToLong(Long::longValue).sum();
      return collector(total, width, points.context()).collect(new Partitions<>(points, counts));
    } finally {
      points.unpersist(false);
    }
  }

  private static Iterator<Long> count(Iterator<double[]> points) {
    long count = 0;
    for (; points.hasNext(); points.next()) {
      count++;
    }
    return List.of(count).iterator();
  }

  private static Collector collector(long rows, int width, SparkContext spark) {
    MemoryBudget.requireReadable(rows, Math.max(1, width - 1));
    return new Collector(rows, width, spark.getConf());
  }
}

package localgp.internal.table;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.table.scan.Collector;
import localgp.internal.table.scan.Partitions;
import localgp.internal.table.source.RowReader;
import localgp.settings.BadInputException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.storage.StorageLevel;

/** Reads whole columns onto the driver as {@code values[column][row]}, with NaN where missing. */
final class TrainingColumns {
  private TrainingColumns() {}

  static double[][] of(Table table, int[] columns) {
    long rows = table.count(columns);
    return collector(rows, columns.length, table.spark())
        .collect(table.read(0, rows, columns, RowReader.numbers(columns.length)));
  }

  /** The rows are stored between counting and collecting, as a query may not repeat itself. */
  static double[][] of(Dataset<Row> rows, int width) {
    StructField[] fields = rows.schema().fields();
    if (fields.length != width) {
      throw new IllegalArgumentException(width + " names for " + fields.length + " columns");
    }
    for (StructField field : fields) {
      if (!(field.dataType() instanceof NumericType)) {
        throw new BadInputException(
            "Column '"
                + field.name()
                + "' is "
                + field.dataType().simpleString()
                + ", not numeric.");
      }
    }
    JavaRDD<double[]> points =
        rows.javaRDD().map(TrainingColumns::point).persist(StorageLevel.DISK_ONLY());
    try {
      List<Long> counts = points.mapPartitions(TrainingColumns::count).collect();
      long total = counts.stream().mapToLong(Long::longValue).sum();
      return collector(total, width, rows.sparkSession()).collect(new Partitions<>(points, counts));
    } finally {
      points.unpersist(false);
    }
  }

  private static double[] point(Row row) {
    double[] point = new double[row.length()];
    Arrays.setAll(
        point, at -> row.get(at) instanceof Number value ? value.doubleValue() : Double.NaN);
    return point;
  }

  private static Iterator<Long> count(Iterator<double[]> points) {
    long count = 0;
    for (; points.hasNext(); points.next()) {
      count++;
    }
    return List.of(count).iterator();
  }

  private static Collector collector(long rows, int width, SparkSession spark) {
    MemoryBudget.requireReadable(rows, width - 1);
    return new Collector(rows, width, spark.sparkContext().getConf());
  }
}

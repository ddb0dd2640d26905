package localgp.internal.table;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import localgp.internal.table.scan.Collector;
import localgp.internal.table.scan.RowIndex;
import localgp.internal.table.scan.Slice;
import localgp.internal.table.source.Cell;
import localgp.settings.BadInputException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.storage.StorageLevel;

/** Reads whole columns onto the driver as {@code values[column][row]}, with NaN where missing. */
final class TrainingColumns {
  private TrainingColumns() {}

  static double[][] of(Table table, int[] columns) {
    RowIndex index = table.index(columns);
    Collector collector = collector(index.rows(), columns.length, table.tasks().spark().getConf());
    int blockRows = collector.blockRows();
    List<Slice> slices = index.slices(0, index.rows());
    JavaRDD<double[]> blocks =
        table
            .tasks()
            .flatMap(
                slices,
                (slice, conf) ->
                    Collector.blocks(
                        slice.read(conf, columns, numbers(columns.length)),
                        slice.firstRow(),
                        slice.rows(),
                        columns.length,
                        blockRows));
    return collector.collect(blocks, slices.stream().mapToLong(Slice::rows).toArray());
  }

  private static Slice.RowReader<double[]> numbers(int width) {
    Cell cell = new Cell();
    double[] point = new double[width];
    return (cursor, rowIndex) -> {
      for (int column = 0; column < width; column++) {
        cursor.read(column, cell);
        point[column] = cell.number();
      }
      return point;
    };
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
      long[] counts =
          points.mapPartitions(TrainingColumns::count).collect().stream()
              .mapToLong(Long::longValue)
              .toArray();
      long[] ends = counts.clone();
      Arrays.parallelPrefix(ends, Long::sum);
      long total = Arrays.stream(counts).sum();
      Collector collector = collector(total, width, rows.sparkSession().sparkContext().getConf());
      int blockRows = collector.blockRows();
      JavaRDD<double[]> blocks =
          points.mapPartitionsWithIndex(
              (at, part) ->
                  Collector.blocks(part, ends[at] - counts[at], counts[at], width, blockRows),
              false);
      return collector.collect(blocks, counts);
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

  private static Collector collector(long rows, int width, SparkConf conf) {
    return new Collector(rows, width, conf, Runtime.getRuntime().maxMemory());
  }
}

package localgp.internal.table.scan;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Brings numeric columns to the driver in primitive blocks. No task's result and no job's results
 * come near Spark's limits, whatever the size of the whole, and each block is copied straight into
 * its final arrays.
 */
public final class Collector {
  private static final long MEGABYTE = 1 << 20;
  private static final long LARGEST_JOB = 64 * MEGABYTE;

  private final long rows;
  private final int width;
  private final long jobRows;
  private final long taskRows;
  private final int blockRows;

  /** A collector of the given number of rows and columns, which must fit in the heap. */
  public Collector(long rows, int width, SparkConf conf) {
    this.rows = rows;
    this.width = width;
    long resultLimit = conf.getSizeAsBytes("spark.driver.maxResultSize", "1g");
    long jobBytes = resultLimit > 0 ? Math.min(LARGEST_JOB, resultLimit / 2) : LARGEST_JOB;
    long kryoBytes = conf.getSizeAsMb("spark.kryoserializer.buffer.max", "64m") * MEGABYTE;
    long rowBytes = (long) Double.BYTES * width;
    jobRows = Math.max(1, jobBytes / rowBytes);
    taskRows = Math.max(1, Math.min(jobBytes, kryoBytes) / 2 / rowBytes);
    blockRows = (int) Math.max(1, Math.min(taskRows / 8, MEGABYTE / 4 / rowBytes));
  }

  private static JavaRDD<double[]> blocks(
      JavaRDD<double[]> points, long[] counts, int width, int blockRows) {
    long[] ends = counts.clone();
    Arrays.parallelPrefix(ends, Long::sum);
    return points.mapPartitionsWithIndex(
        (at, part) -> blocks(part, ends[at] - counts[at], counts[at], width, blockRows), false);
  }

  /**
   * Gathers rows into blocks. A block is the index of its first row, and then each column's values.
   */
  private static Iterator<double[]> blocks(
      Iterator<double[]> points, long firstRow, long count, int width, int blockRows) {
    return new Iterator<>() {
      private long done;

      @Override
      public boolean hasNext() {
        return done < count;
      }

      @Override
      public double[] next() {
        int size = (int) Math.min(blockRows, count - done);
        double[] block = new double[1 + size * width];
        block[0] = (double) (firstRow + done);
        for (int row = 0; row < size; row++) {
          double[] point = points.next();
          for (int column = 0; column < width; column++) {
            block[1 + column * size + row] = point[column];
          }
        }
        done += size;
        return block;
      }
    };
  }

  /** Returns the points as {@code values[column][row]}. */
  public double[][] collect(Partitions<double[]> points) {
    long[] partitionRows = points.sizes().stream().mapToLong(Long::longValue).toArray();
    JavaRDD<double[]> blocks = blocks(points.rdd(), partitionRows, width, blockRows);
    if (Arrays.stream(partitionRows).allMatch(count -> count <= taskRows)) {
      return collectInJobs(blocks, partitionRows);
    }
    // A gzip file or a huge batch is one partition. A shuffle divides it after a single reading.
    long step = Math.max(1, taskRows - blockRows);
    long[] divided = new long[(int) ((rows + step - 1) / step)];
    Arrays.fill(divided, taskRows);
    JavaRDD<double[]> shuffled =
        blocks
            .mapToPair(block -> new Tuple2<>((int) ((long) block[0] / step), block))
            .partitionBy(new HashPartitioner(divided.length))
            .values();
    double[][] values = collectInJobs(shuffled, divided);
    shuffled.rdd().cleanShuffleDependencies(false);
    return values;
  }

  private double[][] collectInJobs(JavaRDD<double[]> blocks, long[] partitionRows) {
    double[][] values = new double[width][(int) rows];
    for (int first = 0, end = 0; first < partitionRows.length; first = end) {
      long inJob = 0;
      // Even an empty task's result takes some kilobytes.
      long overhead = 4_096L / Double.BYTES / width + 1;
      while (end < partitionRows.length
          && (end == first || inJob + partitionRows[end] + overhead <= jobRows)) {
        inJob += partitionRows[end++] + overhead;
      }
      int[] partitions = IntStream.range(first, end).toArray();
      for (List<double[]> partition : Tasks.refusing(() -> blocks.collectPartitions(partitions))) {
        for (double[] block : partition) {
          int size = (block.length - 1) / width;
          for (int column = 0; column < width; column++) {
            System.arraycopy(block, 1 + column * size, values[column], (int) block[0], size);
          }
        }
      }
    }
    return values;
  }
}

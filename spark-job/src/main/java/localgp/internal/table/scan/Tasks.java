package localgp.internal.table.scan;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import localgp.internal.table.source.RowReader;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Runs one task per item on the executors. It uses plain RDDs, as planning a query would take
 * longer than reading most files. Items travel as bytes, because Kryo cannot copy records.
 */
public final class Tasks {
  private static final long SMALLEST_SEGMENT = 1 << 20;
  private static final long LARGEST_SEGMENT = 32 << 20;

  private final JavaSparkContext spark;
  private @Nullable Broadcast<SerializableConfiguration> sharedConf;

  public Tasks(SparkSession session) {
    this.spark = JavaSparkContext.fromSparkContext(session.sparkContext());
  }

  /** What an executor does with one item. */
  public interface Work<T, R> extends Serializable {
    Iterator<R> run(T item, Configuration conf) throws IOException;
  }

  Configuration conf() {
    return spark.hadoopConfiguration();
  }

  /**
   * Segments give every core work, and stay small enough to be read again for part of their rows.
   */
  long segmentBytes(long totalBytes) {
    long even = Math.max(SMALLEST_SEGMENT, totalBytes / spark.defaultParallelism() + 1);
    return Math.max(
        1, Math.min(even, conf().getLong(FileInputFormat.SPLIT_MAXSIZE, LARGEST_SEGMENT)));
  }

  /** Reads each range as a partition of its own. */
  public <R> Partitions<R> read(List<RowRange> ranges, int[] columns, RowReader<R> reader) {
    return new Partitions<>(
        flatMap(ranges, (range, conf) -> range.read(conf, columns, reader)),
        ranges.stream().map(RowRange::rows).toList());
  }

  /** The results of each item, as a partition of its own. */
  public <T extends Serializable, R> JavaRDD<R> flatMap(List<T> items, Work<T, R> work) {
    if (sharedConf == null) {
      sharedConf = spark.broadcast(new SerializableConfiguration(conf()));
    }
    Broadcast<SerializableConfiguration> conf = sharedConf;
    return spark
        .parallelize(items.stream().map(Tasks::pack).toList(), Math.max(1, items.size()))
        .flatMap(item -> work.run(Tasks.<T>unpack(item), conf.value().value()));
  }

  /** Runs a Spark action, and throws an executor's refusal as it is. */
  public static <R> R refusing(Supplier<R> action) {
    try {
      return action.get();
    } catch (Exception e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof BadInputException refusal) {
          throw refusal;
        }
      }
      throw e;
    }
  }

  static byte[] pack(Serializable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The caller packed a T.
  static <T> T unpack(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The driver and the executors run different jars", e);
    }
  }
}

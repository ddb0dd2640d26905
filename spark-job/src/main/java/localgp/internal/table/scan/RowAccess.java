package localgp.internal.table.scan;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;

/** How tasks reach a table's rows by their indexes. */
public interface RowAccess {
  /** The rows from {@code from} up to {@code to}. */
  record Span(long from, long to) {}

  /** What an executor makes of consecutive rows. */
  interface Work<R> extends Serializable {
    Iterator<R> run(RowRange rows, Configuration conf);
  }

  /** How many rows a task must decode and pass over before it reaches this one. */
  long skippedBefore(long row);

  /** The results of each span, as a partition of its own. */
  <R> JavaRDD<R> bySpan(List<Span> spans, Work<R> work);

  /** The results of one span, in the partitions that are quickest to read. */
  <R> JavaRDD<R> asStored(Span span, Work<R> work);
}

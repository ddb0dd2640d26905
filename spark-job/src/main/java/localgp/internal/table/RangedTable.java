package localgp.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.cluster.Lazy;
import localgp.internal.table.scan.RowAccess;
import localgp.internal.table.scan.RowRange;
import localgp.internal.table.scan.Tasks;
import org.apache.spark.api.java.JavaRDD;

/** A table of which any task can open any range for itself, as it can a file's. */
interface RangedTable extends Table {
  /** Where the rows from {@code from} up to {@code to} are stored, in their order. */
  List<RowRange> ranges(long from, long to);

  @Override
  default RowAccess access() {
    return new ByRanges(this, new Tasks(spark()));
  }

  /** Sends each task the ranges that it is to open. */
  record ByRanges(RangedTable table, Tasks tasks) implements RowAccess {
    @Override
    public long skippedBefore(long row) {
      return table.ranges(row, row + 1).stream().mapToLong(RowRange::skipped).sum();
    }

    @Override
    public <R> JavaRDD<R> bySpan(List<Span> spans, Work<R> work) {
      return run(spans.stream().map(span -> table.ranges(span.from(), span.to())), work);
    }

    @Override
    public <R> JavaRDD<R> asStored(Span span, Work<R> work) {
      return run(table.ranges(span.from(), span.to()).stream().map(List::of), work);
    }

    private <R> JavaRDD<R> run(Stream<List<RowRange>> partitions, Work<R> work) {
      return tasks.flatMap(
          partitions.map(ArrayList::new).toList(),
          (ranges, conf) -> Lazy.flatMap(ranges.iterator(), one -> work.run(one, conf)));
    }
  }
}

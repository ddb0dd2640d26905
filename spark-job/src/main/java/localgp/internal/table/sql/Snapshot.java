package localgp.internal.table.sql;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.table.scan.RowAccess;
import localgp.internal.table.scan.RowRange;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.TypedSegment;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.storage.StorageLevel;

/**
 * The rows that one query gave, sorted, and kept in pages on the executors' disks. Every later pass
 * reads those pages, so it sees the same rows at the same indexes or fails.
 */
public final class Snapshot implements RowAccess {
  private static final Pattern STAGE_OR_DATABASE =
      Pattern.compile("(?m)^[ |+-]*\\((\\d+)\\)|JDBCRDD");

  private final List<Column> columns;
  private final JavaRDD<byte[]> pages;
  private final PageIndex index;
  private final Layout layout;
  private final boolean repeated;

  /** A partition's pages, and the attempt of the stage that made them. */
  private record Made(List<Checksum> checksums, int attempt) implements Serializable {}

  /** What a task needs in order to read pages. */
  private record Layout(
      String label, Broadcast<JavaSerialized<PageIndex>> index, List<StructField> fields)
      implements Serializable {

    <R> Iterator<R> read(Iterator<byte[]> pages, long from, long to, Work<R> work) {
      if (from == to) {
        return Collections.emptyIterator();
      }
      TypedSegment.Stored rows =
          (conf, columns) ->
              new PageReader(label, index.value().content(), fields, pages, from, columns);
      RowRange range = new RowRange(label, new TypedSegment(rows, fields), 0, to - from, from);
      return work.run(range, new Configuration(false));
    }
  }

  /** Runs the query. */
  Snapshot(String label, Projection projection, StorageLevel storage) {
    columns = projection.columns();
    List<StructField> fields = projection.fields();
    pages =
        projection
            .sorted()
            .javaRDD()
            .mapPartitions(rows -> Page.cut(rows, fields))
            .persist(storage);
    List<Made> made =
        pages.mapPartitions(Snapshot::note).collect().stream()
            .map(JavaSerialized::content)
            .toList();
    index = new PageIndex(made.stream().map(Made::checksums).toList());
    repeated = made.stream().anyMatch(partition -> partition.attempt > 0);
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(pages.context());
    layout = new Layout(label, spark.broadcast(new JavaSerialized<>(index)), fields);
  }

  private static Iterator<JavaSerialized<Made>> note(Iterator<byte[]> pages) {
    List<Checksum> checksums = new ArrayList<>();
    pages.forEachRemaining(page -> checksums.add(Page.checksum(page)));
    Made made = new Made(checksums, TaskContext.get().stageAttemptNumber());
    return List.of(new JavaSerialized<>(made)).iterator();
  }

  public List<Column> columns() {
    return columns;
  }

  public long rows() {
    return index.total().rows();
  }

  /** It covers the columns and every value, and nothing of how or where they are stored. */
  public String fingerprint() {
    StringBuilder text = new StringBuilder(rows() + "\0" + index.total().hash());
    for (Column column : columns) {
      RichType rich = RichType.of(column.field());
      text.append('\0').append(column.name());
      text.append('\0').append(column.field().dataType().catalogString());
      text.append('\0').append(rich == null ? "" : rich.name());
    }
    return DigestUtils.sha256Hex(text.toString());
  }

  /**
   * Whether its rows may come from different moments of a source that changes: if Spark repeated a
   * part of the query, or several connections read a database, each in its own transaction.
   */
  boolean mayBeMixed() {
    return repeated || connections(pages.toDebugString()) > 1;
  }

  /** In the text of a lineage, each stage begins with its number of partitions in brackets. */
  private static int connections(String lineage) {
    int connections = 0;
    int partitions = 0;
    for (Matcher found = STAGE_OR_DATABASE.matcher(lineage); found.find(); ) {
      partitions = found.group(1) == null ? partitions : Integer.parseInt(found.group(1));
      connections += found.group(1) == null ? partitions : 0;
    }
    return connections;
  }

  /** Frees the executors' disks. */
  void drop() {
    pages.unpersist(false);
  }

  /** Whole pages are passed over without being decoded. */
  @Override
  public long skippedBefore(long row) {
    return 0;
  }

  /** The parts of a span that lie in one partition each. */
  public List<Span> split(Span span) {
    return IntStream.range(0, index.partitions())
        .mapToObj(
            at ->
                new Span(
                    Math.max(span.from(), index.start(at)),
                    Math.min(span.to(), index.start(at + 1))))
        .filter(part -> part.from() < part.to())
        .toList();
  }

  @Override
  public <R> JavaRDD<R> asStored(Span span, Work<R> work) {
    return bySpan(split(span), work);
  }

  @Override
  public <R> JavaRDD<R> bySpan(List<Span> spans, Work<R> work) {
    if (spans.isEmpty()) {
      return JavaSparkContext.fromSparkContext(pages.context()).emptyRDD();
    }
    long[] froms = spans.stream().mapToLong(Span::from).toArray();
    long[] tos = spans.stream().mapToLong(Span::to).toArray();
    Covering covering = new Covering(spans.stream().map(this::partitionsOf).toList());
    Layout sent = layout;
    return covering
        .of(pages)
        .mapPartitionsWithIndex((at, own) -> sent.read(own, froms[at], tos[at], work), false);
  }

  private int[] partitionsOf(Span span) {
    return span.from() == span.to()
        ? new int[0]
        : IntStream.rangeClosed(index.partitionOf(span.from()), index.partitionOf(span.to() - 1))
            .toArray();
  }
}

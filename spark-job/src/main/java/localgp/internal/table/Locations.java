package localgp.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Lazy;
import localgp.internal.table.scan.RowRange;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.scan.Tasks;
import localgp.internal.table.source.ColumnValues;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The checked and counted rows at which to predict. None of them passes through the driver. */
public final class Locations implements EvenChunks.Source<List<ColumnValues>> {
  private final Table table;
  private final CarriedColumns carried;
  private final Tasks tasks;

  private Locations(Table table, CarriedColumns carried) {
    this.table = table;
    this.carried = carried;
    this.tasks = new Tasks(table.spark());
  }

  /** For inputs that are all numbers. */
  public static Locations of(Table table, List<String> inputs, @Nullable String response) {
    return of(table, inputs, Levels.NONE, response);
  }

  /** Checks every row, so that bad text is refused before any output exists. */
  public static Locations of(
      Table table, List<String> inputs, Levels levels, @Nullable String response) {
    levels.requireTextIn(table, inputs);
    int[] numeric = table.find(inputs, response);
    table.profileAll();
    for (int at = 0; at < numeric.length; at++) {
      if (!levels.has(at)) {
        NumericColumns.require(table, numeric[at], "");
      }
    }
    return new Locations(table, CarriedColumns.of(table, numeric, inputs.size(), levels));
  }

  /**
   * A table's fingerprint as locations. Version 0.1 did not carry what files' metadata describes,
   * so its parts must not be joined by parts that have it.
   */
  public static String fingerprint(Table table) {
    List<String> described =
        table.columns().stream().filter(TableColumn::isDescribed).map(TableColumn::name).toList();
    return described.isEmpty()
        ? table.fingerprint()
        : DigestUtils.sha256Hex(table.fingerprint() + described);
  }

  public long count() {
    return table.count();
  }

  /** The columns that are carried to the output, whose values are a block's own. */
  public StructType schema() {
    return carried.schema();
  }

  @Override
  public long skippedBefore(long row) {
    return table.ranges(row, row + 1).stream().mapToLong(RowRange::skipped).sum();
  }

  @Override
  public JavaRDD<Block<List<ColumnValues>>> byChunk(ChunkPlan plan, int[] chunks) {
    return read(
        plan,
        Arrays.stream(chunks).mapToObj(at -> table.ranges(plan.start(at), plan.start(at + 1))));
  }

  @Override
  public JavaRDD<Block<List<ColumnValues>>> asStored(ChunkPlan plan, long from, long to) {
    return read(plan, table.ranges(from, to).stream().map(List::of));
  }

  private JavaRDD<Block<List<ColumnValues>>> read(
      ChunkPlan plan, Stream<List<RowRange>> partitions) {
    CarriedColumns columns = carried;
    return tasks.flatMap(
        partitions.map(ArrayList::new).toList(),
        (ranges, conf) -> Lazy.flatMap(ranges.iterator(), one -> columns.read(one, conf, plan)));
  }
}

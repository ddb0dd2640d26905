package localgp.internal.location;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Lazy;
import localgp.internal.table.Grid;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.RowAccess;
import localgp.internal.table.scan.RowAccess.Span;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NumericColumns;
import localgp.internal.variable.ResponseColumn;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The checked and counted rows at which to predict. None of them passes through the driver. */
public final class Locations implements EvenChunks.Source<List<ColumnValues>> {
  private final Table table;
  private final CarriedColumns carried;
  private final RowAccess access;
  private final boolean onlyGaps;

  private Locations(Table table, CarriedColumns carried, boolean onlyGaps) {
    this.onlyGaps = onlyGaps;
    this.table = table;
    this.carried = carried;
    this.access = table.access();
  }

  /** For inputs that are all numbers. */
  public static Locations of(Table table, List<String> inputs, @Nullable String response) {
    return of(table, inputs, Levels.NONE, response);
  }

  /** Checks every row, so that bad text is refused before any output exists. */
  public static Locations of(
      Table table, List<String> inputs, Levels levels, @Nullable String response) {
    return with(
        table,
        inputs,
        levels,
        Stream.ofNullable(response).map(name -> Variables.of(inputs, name)).toList());
  }

  /** The same, with the values of a model's responses in each block. A limit counts as none. */
  public static Locations scored(Table table, List<Variables> each) {
    return with(table, each.get(0).inputs(), each.get(0).levels(), each);
  }

  private static Locations with(
      Table table, List<String> inputs, Levels levels, List<Variables> each) {
    levels.requireTextIn(table, inputs);
    int[] numeric = table.findAll(inputs, each.stream().map(Variables::response).toList());
    table.profileAll();
    for (int at = 0; at < each.size(); at++) {
      each.get(at).recording().require(table, numeric[inputs.size() + at]);
    }
    for (int at = 0; at < inputs.size(); at++) {
      if (!levels.has(at)) {
        NumericColumns.require(table, numeric[at], "");
      }
    }
    return new Locations(
        table,
        CarriedColumns.of(
            table,
            numeric,
            levels,
            each.stream().map(own -> ResponseColumn.of(table, own)).toList()),
        false);
  }

  /** The same, to be predicted only where they lack a response; see {@link Block#onlyGaps}. */
  public static Locations filled(Table table, List<Variables> each) {
    for (String response : each.stream().map(Variables::response).toList()) {
      if (!table.has(response)) {
        throw BadInputException.of(
            "{fill} keeps the locations' own values of %s, but the columns of %s are %s. Match"
                + " them with {rename}, or leave out {fill}.",
            Names.quote(response), table.label(), Names.list(table.names()));
      }
    }
    return new Locations(table, scored(table, each).carried, true);
  }

  /**
   * A table's fingerprint as locations. Version 0.1 did not carry what files' metadata describes,
   * so its parts must not be joined by parts that have it. It read only files.
   */
  public static String fingerprint(Table table) {
    List<String> described =
        table.columns().stream().filter(TableColumn::isDescribed).map(TableColumn::name).toList();
    return described.isEmpty() || table.files().isEmpty()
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
  public boolean isLattice() {
    return table instanceof Grid || table.georeference().isPresent();
  }

  @Override
  public long skippedBefore(long row) {
    return access.skippedBefore(row);
  }

  @Override
  public JavaRDD<Block<List<ColumnValues>>> byChunk(ChunkPlan plan, int[] chunks) {
    return access.bySpan(
        Arrays.stream(chunks).mapToObj(at -> new Span(plan.start(at), plan.start(at + 1))).toList(),
        blocks(carried, onlyGaps, plan));
  }

  @Override
  public JavaRDD<Block<List<ColumnValues>>> asStored(ChunkPlan plan, long from, long to) {
    return access.asStored(new Span(from, to), blocks(carried, onlyGaps, plan));
  }

  private static RowAccess.Work<Block<List<ColumnValues>>> blocks(
      CarriedColumns columns, boolean onlyGaps, ChunkPlan plan) {
    return (rows, conf) ->
        Lazy.map(columns.read(rows, conf, plan), block -> onlyGaps ? block.onlyGaps() : block);
  }
}

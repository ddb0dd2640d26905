package localgp.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.table.scan.Georeference;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Partitions;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.RowAccess;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.source.RowReader;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A user's table: named columns, and rows in a fixed order, of which executors can read any range.
 * Opening one reads no rows.
 */
public interface Table {
  /** Opens what a user names: a file, folder or glob, or whatever a {@link TableSource} knows. */
  static Table open(SparkSession spark, String name, ReadOptions options, Consumer<String> warn) {
    return TableSource.find(new TableSource.Request(spark, name, options, warn));
  }

  /** The grid {@code a=0:1:500,b=-2:2:300}, whose cells the executors generate. */
  static Table grid(SparkSession spark, String spec) {
    return new Grid(spark, spec);
  }

  SparkSession spark();

  /** What messages call it. */
  String label();

  /** A SHA-256 that changes whenever its rows may have. */
  String fingerprint();

  List<TableColumn> columns();

  /** Counts its rows. This may take a pass over them, which profiles the given columns. */
  long count(int... profiled);

  /** What the values are like in a column that the last {@link #count} profiled. */
  Profile profile(int column);

  /** How tasks reach its rows. A {@link RangedTable} has this from its ranges. */
  RowAccess access();

  /** Makes a value of the given columns of each row from {@code from} up to {@code to}. */
  <R> Partitions<R> read(long from, long to, int[] columns, RowReader<R> reader);

  /** Its files, if it has any, in the order of their rows. */
  default List<SourceFile> files() {
    return List.of();
  }

  /** Where its rows are, if they are the cells of rasters. */
  default Optional<Georeference> georeference() {
    return Optional.empty();
  }

  default ReadOptions options() {
    return ReadOptions.defaults();
  }

  /** Whether a file has no header, so that its columns are named by their position. */
  default boolean positional() {
    return false;
  }

  /** A sentence on how its columns were found, for a user who expected others. */
  default String howRead() {
    return "";
  }

  default List<String> names() {
    return columns().stream().map(TableColumn::name).toList();
  }

  /** Whether it has a column of this name, in any letter case. */
  default boolean has(String name) {
    return Names.find(names(), name).length > 0;
  }

  /** Profiles every column, and refuses one that cannot be read. */
  default void profileAll() {
    columns().forEach(TableColumn::requireReadable);
    count(IntStream.range(0, columns().size()).toArray());
  }

  /**
   * Refuses a column that has the name of an output column. Letter case does not tell them apart,
   * as it does not in Spark, DuckDB or most other readers of the output.
   */
  default void requireNoneOf(List<String> outputColumns) {
    List<String> clashing =
        names().stream().filter(name -> Names.find(outputColumns, name).length > 0).toList();
    if (!clashing.isEmpty()) {
      List<String> renames = clashing.stream().map(name -> name + "=old_" + name).toList();
      throw new BadInputException(
          String.format(
              "%s has %s, which the output needs for its own. Pass --rename %s, or --drop %s.",
              label(),
              (clashing.size() == 1 ? "the column " : "the columns ") + Names.list(clashing),
              String.join(",", renames),
              String.join(",", clashing)));
    }
  }

  /** The position of a column that is to be an input or the response. */
  default int find(String name, String role) {
    int[] found = Names.find(names(), name);
    if (found.length == 0) {
      throw new BadInputException(
          String.format(
                  "%s has no column %s for %s. Its columns are %s. %s",
                  label(), Names.quote(name), role, Names.list(names()), howRead())
              .strip());
    } else if (found.length > 1) {
      throw new BadInputException(
          String.format(
              "%s could be any of the columns %s of %s. Spell it exactly.",
              Names.quote(name),
              Names.list(Arrays.stream(found).mapToObj(names()::get).toList()),
              label()));
    }
    columns().get(found[0]).requireUsable();
    return found[0];
  }

  /** The positions of the inputs, and then of the response if one is named. */
  default int[] find(List<String> inputs, @Nullable String response) {
    return findAll(inputs, Stream.ofNullable(response).toList());
  }

  /** The positions of the inputs, and then of the responses. */
  default int[] findAll(List<String> inputs, List<String> responses) {
    int[] found =
        IntStream.concat(
                inputs.stream().mapToInt(input -> find(input, "an input")),
                responses.stream().mapToInt(response -> find(response, "the response")))
            .toArray();
    boolean[] seen = new boolean[columns().size()];
    for (int at = 0; at < found.length; at++) {
      if (seen[found[at]]) {
        throw new BadInputException(
            String.format(
                "Column %s of %s cannot be %s.",
                Names.quote(columns().get(found[at]).name()),
                label(),
                at < inputs.size()
                    ? "an input twice"
                    : ArrayUtils.indexOf(found, found[at]) < inputs.size()
                        ? "both an input and the response"
                        : "a response twice"));
      }
      seen[found[at]] = true;
    }
    return found;
  }
}

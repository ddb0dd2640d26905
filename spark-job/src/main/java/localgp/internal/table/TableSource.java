package localgp.internal.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;

/** One kind of thing that the value of {@code --train}, {@code --at} or {@code --test} may name. */
interface TableSource {
  /** The table, or nothing if the name is of another kind. */
  Optional<Table> open(Request request);

  /**
   * What the user asks for.
   *
   * @param name the option's value
   */
  record Request(SparkSession spark, String name, ReadOptions options, Consumer<String> warn) {}

  /** Asks each source in turn. A name that none of them knows is a file, folder or glob. */
  static Table find(Request request) {
    List<TableSource> sources = List.of(SqlTable::open);
    return sources.stream()
        .flatMap(source -> source.open(request).stream())
        .findFirst()
        .orElseGet(
            () ->
                new FileTable(request.spark(), request.name(), request.options(), request.warn()));
  }
}

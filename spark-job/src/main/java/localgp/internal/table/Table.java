package localgp.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import localgp.internal.table.scan.Catalog;
import localgp.internal.table.scan.Grid;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.RowIndex;
import localgp.internal.table.scan.Survey;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.scan.Tasks;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A user's table: a file, a folder, a glob or a grid. Opening it reads only the head or footer of
 * each file. The first question about its rows takes one pass, whose result is kept.
 */
public final class Table {
  private final SparkSession spark;
  private final Tasks tasks;
  private final String label;
  private final ReadOptions options;
  private final Consumer<String> warn;
  private final List<TableColumn> columns;
  private final @Nullable Catalog catalog;
  private final @Nullable Grid grid;
  private @Nullable Survey survey;

  private Table(SparkSession spark, String pathOrGlob, ReadOptions options, Consumer<String> warn) {
    this.spark = spark;
    this.tasks = new Tasks(JavaSparkContext.fromSparkContext(spark.sparkContext()));
    this.label = SourceFile.label(pathOrGlob);
    this.options = options;
    this.warn = warn;
    this.catalog = Catalog.open(pathOrGlob, tasks, options.text(), options.naming(), warn);
    this.columns = catalog.columns();
    this.grid = null;
  }

  private Table(SparkSession spark, String spec) {
    this.spark = spark;
    this.tasks = new Tasks(JavaSparkContext.fromSparkContext(spark.sparkContext()));
    this.label = "--grid";
    this.options = ReadOptions.defaults();
    this.warn = message -> {};
    this.grid = new Grid(spec, tasks.spark().defaultParallelism());
    this.columns = grid.columns();
    this.catalog = null;
  }

  /** Opens a file, folder or glob of delimited text, Parquet or Arrow. */
  public static Table open(
      SparkSession spark, String pathOrGlob, ReadOptions options, Consumer<String> warn) {
    return new Table(spark, pathOrGlob, options, warn);
  }

  /** The grid {@code a=0:1:500,b=-2:2:300}, whose cells the executors generate. */
  public static Table grid(SparkSession spark, String spec) {
    return new Table(spark, spec);
  }

  /** Its files, in the order of their rows; none for a grid. */
  public List<SourceFile> files() {
    return catalog == null ? List.of() : catalog.files();
  }

  /** A SHA-256 of its files' paths, sizes and times and of how they are read, or of the grid. */
  public String fingerprint() {
    StringBuilder text = new StringBuilder(grid == null ? "" : grid.canonical());
    for (SourceFile file : files()) {
      text.append(file.label()).append('\0').append(file.size()).append('\0');
      text.append(file.modificationTime()).append('\0');
    }
    options.asText().forEach((name, value) -> text.append(name + '\0' + value + '\0'));
    return DigestUtils.sha256Hex(text.toString().getBytes(UTF_8));
  }

  /** The names of its columns. This reads no rows. */
  public List<String> names() {
    return columns.stream().map(TableColumn::name).toList();
  }

  /** Whether it has a column of this name, in any letter case. */
  public boolean has(String name) {
    return Names.find(names(), name).length > 0;
  }

  /** Its columns as they are carried to the output. The types of text take a pass over the rows. */
  public StructType schema() {
    return Projection.carrying(this, new int[0]).carried();
  }

  /** All its rows, with the columns of {@link #schema}. */
  public Dataset<Row> dataset() {
    Projection projection = Projection.carrying(this, new int[0]);
    return projection.plainRows(this);
  }

  /**
   * Refuses a column that has the name of an output column. Letter case does not tell them apart,
   * as it does not in Spark, DuckDB or most other readers of the output.
   */
  public void requireNoneOf(List<String> outputColumns) {
    List<String> clashing =
        names().stream().filter(name -> Names.find(outputColumns, name).length > 0).toList();
    if (!clashing.isEmpty()) {
      List<String> renames = clashing.stream().map(name -> name + "=old_" + name).toList();
      throw new BadInputException(
          String.format(
              "%s has %s, which the output needs for its own. Pass --rename %s, or --drop %s.",
              label,
              (clashing.size() == 1 ? "the column " : "the columns ") + Names.list(clashing),
              String.join(",", renames),
              String.join(",", clashing)));
    }
  }

  /** The position of a column that is to be an input or the response. */
  int find(String name, String role) {
    int[] found = Names.find(names(), name);
    if (found.length == 0) {
      throw new BadInputException(
          String.format(
              "%s has no column %s for %s. Its columns are %s.%s",
              label,
              Names.quote(name),
              role,
              Names.list(names()),
              catalog == null ? "" : " It was read as " + catalog.reading() + "."));
    } else if (found.length > 1) {
      throw new BadInputException(
          String.format(
              "%s could be any of the columns %s of %s. Spell it exactly.",
              Names.quote(name),
              Names.list(Arrays.stream(found).mapToObj(names()::get).toList()),
              label));
    }
    columns.get(found[0]).requireUsable();
    return found[0];
  }

  /** The positions of the inputs, and then of the response if one is named. */
  int[] find(List<String> inputs, @Nullable String response) {
    int[] found =
        IntStream.concat(
                inputs.stream().mapToInt(input -> find(input, "an input")),
                response == null ? IntStream.empty() : IntStream.of(find(response, "the response")))
            .toArray();
    boolean[] seen = new boolean[columns.size()];
    for (int at = 0; at < found.length; at++) {
      if (seen[found[at]]) {
        throw new BadInputException(
            String.format(
                "Column %s of %s cannot be %s.",
                Names.quote(columns.get(found[at]).name()),
                label,
                at < inputs.size() ? "an input twice" : "both an input and the response"));
      }
      seen[found[at]] = true;
    }
    return found;
  }

  /** Where its rows are, after a pass that profiles at least the given columns. */
  RowIndex index(int[] profiled) {
    if (catalog != null && (survey == null || !survey.covers(profiled))) {
      survey = Survey.run(catalog, profiled, tasks, warn);
    }
    return Objects.requireNonNull(grid == null ? survey : grid);
  }

  /** Where its rows are, after a pass over every column. */
  RowIndex index() {
    columns.forEach(TableColumn::requireReadable);
    return index(IntStream.range(0, columns.size()).toArray());
  }

  /** The profile of a column that the last pass covered. A grid's is empty. */
  Profile profile(int column) {
    return survey == null ? new Profile() : survey.profile(column);
  }

  /** Whether a file has no header, so that its columns are named by their position. */
  boolean positional() {
    return catalog != null && catalog.positional();
  }

  List<TableColumn> columns() {
    return columns;
  }

  String label() {
    return label;
  }

  ReadOptions options() {
    return options;
  }

  SparkSession spark() {
    return spark;
  }

  Tasks tasks() {
    return tasks;
  }
}

package localgp.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.location.Locations;
import localgp.internal.model.Design;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import localgp.internal.training.TrainingData;
import localgp.internal.training.TrainingTable;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;

/** Writes files into a temporary folder, and reads them as the job does. */
abstract class TableFixture {
  @TempDir Path folder;
  final List<String> warnings = new ArrayList<>();

  static SparkSession spark() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.log.level", "OFF")
        .getOrCreate();
  }

  /** Opens a table in splits of at most the given size. */
  static Table inSplits(int bytes, Supplier<Table> opening) {
    Configuration conf = spark().sparkContext().hadoopConfiguration();
    conf.setInt(FileInputFormat.SPLIT_MAXSIZE, bytes);
    try {
      return opening.get();
    } finally {
      conf.unset(FileInputFormat.SPLIT_MAXSIZE);
    }
  }

  /** A file that pandas or pyarrow wrote. */
  static Path fixture(String name) {
    return Path.of("src/test/resources/tables", name);
  }

  Path write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  Path write(String name, byte[] bytes) {
    try {
      Path file = folder.resolve(name);
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Opens a table with options given as name, value, name, value. */
  Table open(Path path, String... options) {
    Map<String, String> given = new HashMap<>();
    for (int at = 0; at < options.length; at += 2) {
      given.put(options[at], options[at + 1]);
    }
    return Table.open(spark(), path.toString(), ReadOptions.of(given), warnings::add);
  }

  Table text(String text, String... options) {
    return open(write("table.csv", text), options);
  }

  /** Loads a table whose response is y. */
  TrainingData train(Table table, String... inputs) {
    return new TrainingTable(table, Settings.defaults(), null, warnings::add)
        .read("y", List.of(inputs));
  }

  /** Each row's inputs, and then its response. */
  static double[][] rows(TrainingData data) {
    Design design = data.design();
    double[][] rows = new double[design.rows()][design.inputs() + 1];
    for (int row = 0; row < rows.length; row++) {
      design.copyRow(row, rows[row]);
      rows[row][design.inputs()] = design.response()[row];
    }
    return rows;
  }

  /** The columns that a table carries to the output. */
  static StructType schema(Table table) {
    return Locations.of(table, List.of(), null).schema();
  }

  /** The values that a table carries to the output. */
  static List<Row> carried(Table table) {
    Locations all = Locations.of(table, List.of(), null);
    return rows(all, 0, all.count())
        .drop("row_index", "localgp_inputs", "localgp_response")
        .collectAsList();
  }

  /**
   * A range of rows as Spark holds them: the carried columns, the index, the inputs as an array,
   * and the response or NaN.
   */
  static Dataset<Row> rows(Locations locations, long from, long to) {
    List<Row> rows = new ArrayList<>();
    for (Block<List<ColumnValues>> block : blocks(locations, from, to)) {
      int width = block.inputs().length / block.rows();
      for (int row = 0; row < block.rows(); row++) {
        List<@Nullable Object> cells = new ArrayList<>();
        for (ColumnValues column : block.own()) {
          cells.add(column.get(row));
        }
        cells.add(block.first() + row);
        cells.add(Arrays.copyOfRange(block.inputs(), row * width, (row + 1) * width));
        cells.add(block.responses().length > 0 ? block.responses()[row] : Double.NaN);
        rows.add(RowFactory.create(cells.toArray()));
      }
    }
    SparkSession session = spark().newSession();
    session.conf().set("spark.sql.datetime.java8API.enabled", true);
    StructType own = locations.schema().add("row_index", "long");
    return session.createDataFrame(
        rows, own.add("localgp_inputs", "array<double>").add("localgp_response", "double"));
  }

  /** They are serialised on their way here, as they are in a shuffle. */
  private static List<Block<List<ColumnValues>>> blocks(Locations locations, long from, long to) {
    return locations.asStored(ChunkPlan.of(locations.count(), 1), from, to).collect();
  }

  /** Writes a table's carried columns as a task does. */
  Path copy(Table table, OutputFormat format) throws IOException {
    Locations all = Locations.of(table, List.of(), null);
    Path file = Files.createTempFile(folder, "part", "." + format.extension());
    try (RowSink sink = sink(format, file, all.schema())) {
      for (Block<List<ColumnValues>> block : blocks(all, 0, all.count())) {
        sink.write(block.own(), block.rows());
      }
    }
    return file;
  }

  Path written(OutputFormat format, StructType schema, List<Row> rows) throws IOException {
    Path file = Files.createTempFile(folder, "part", "." + format.extension());
    try (RowSink sink = sink(format, file, schema)) {
      for (Row row : rows) {
        List<ColumnValues> columns = new ArrayList<>();
        for (int at = 0; at < schema.size(); at++) {
          columns.add(new ColumnValues(schema.apply(at).dataType(), 1));
          columns.get(at).set(0, row.get(at));
        }
        sink.write(columns, 1);
      }
    }
    return file;
  }

  private static RowSink sink(OutputFormat format, Path file, StructType schema)
      throws IOException {
    Configuration conf = spark().sparkContext().hadoopConfiguration();
    return format.open(new org.apache.hadoop.fs.Path(file.toUri()), conf, schema);
  }

  static AbstractStringAssert<?> assertRefusal(ThrowingCallable reading) {
    return assertThatThrownBy(reading).isInstanceOf(BadInputException.class).message();
  }
}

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
import localgp.internal.model.Design;
import localgp.internal.table.source.RowSink;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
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
    return all.rows(0, all.count()).drop("row_index", "localgp_inputs").collectAsList();
  }

  /** Writes a table's carried columns as a task does, from Spark's internal rows. */
  Path copy(Table table, OutputFormat format) throws IOException {
    Locations all = Locations.of(table, List.of(), null);
    StructField[] fields = all.schema().fields();
    List<Row> rows = new ArrayList<>();
    for (InternalRow row :
        all.rows(0, all.count()).queryExecution().executedPlan().executeCollect()) {
      @Nullable Object[] values = new Object[fields.length];
      Arrays.setAll(
          values,
          at ->
              CatalystValues.converter(fields[at].dataType())
                  .apply(row.get(at, fields[at].dataType())));
      rows.add(RowFactory.create(values));
    }
    return written(format, all.schema(), rows);
  }

  Path written(OutputFormat format, StructType schema, List<Row> rows) throws IOException {
    Path file = Files.createTempFile(folder, "part", "." + format.extension());
    Configuration conf = spark().sparkContext().hadoopConfiguration();
    try (RowSink sink = format.open(new org.apache.hadoop.fs.Path(file.toUri()), conf, schema)) {
      for (Row row : rows) {
        sink.write(row);
      }
    }
    return file;
  }

  static AbstractStringAssert<?> assertRefusal(ThrowingCallable reading) {
    return assertThatThrownBy(reading).isInstanceOf(BadInputException.class).message();
  }
}

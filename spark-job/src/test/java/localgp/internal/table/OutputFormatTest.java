package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** test_formats.py also reads each format back with pyarrow and pandas. */
class OutputFormatTest extends TableFixture {
  @ParameterizedTest
  @EnumSource(names = {"PARQUET", "ARROW"})
  void keepsEveryTypeAndValue(OutputFormat format) throws IOException {
    Table source = open(fixture("types.feather"));
    List<Row> rows = carried(source);
    Table copy = open(copy(source, format));
    assertThat(schema(copy)).isEqualTo(schema(source));
    assertThat(carried(copy)).isEqualTo(rows);
  }

  @Test
  void sparkItselfReadsTheParquet() throws IOException {
    Table source = open(fixture("types.feather"), "drop", "nanos,clock");
    List<Row> rows = carried(source);
    Path file = copy(source, OutputFormat.PARQUET);
    SparkSession session = spark().newSession();
    session.conf().set("spark.sql.datetime.java8API.enabled", true);
    assertThat(session.read().parquet(file.toString()).collectAsList()).isEqualTo(rows);
  }

  @Test
  void spellsEveryTypeInCsv() throws IOException {
    Table source = open(fixture("types.parquet"));
    Path file = copy(source, OutputFormat.CSV);
    assertThat(Files.readAllLines(file).subList(1, 3))
        .containsExactly(
            "-5,200,-70000,4294967295,9007199254740993,18446744073709551615,0.375,-12.50,true,"
                + "1970-01-03,1970-01-02T12:00:00,1970-01-02T12:00:00,1970-01-02T12:00:00Z,"
                + "06:00:00,PT18H,007,\"'=HYPERLINK(\"\"x\"\")\",0x00ff,\"[1.5,null]\",[1],"
                + "\"[[\"\"k\"\",2]]\",0.5,1.0",
            ",".repeat(21) + "1.5,2.0");
  }

  @Test
  void textInCsvIsNeverAFormula() throws IOException {
    List<Row> rows =
        Arrays.stream(new String[] {"=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "a;=1", "-1.5", ""})
            .map(text -> RowFactory.create(text, -2.0))
            .toList();
    StructType schema = new StructType().add("=name", "string").add("x", "double");
    assertThat(Files.readAllLines(written(OutputFormat.CSV, schema, rows)))
        .containsExactly(
            "'=name,x",
            "'=1+1,-2.0",
            "'+A1,-2.0",
            "'-A1,-2.0",
            "'@SUM(A1),-2.0",
            "' =1,-2.0",
            "\"a;=1\",-2.0",
            "-1.5,-2.0",
            "\"\",-2.0");
  }

  @ParameterizedTest
  @EnumSource
  void aPartWithoutRowsStillHasItsColumns(OutputFormat format) throws IOException {
    Table copy = open(written(format, StructType.fromDDL("a double, b string"), List.of()));
    assertThat(copy.names()).containsExactly("a", "b");
    assertThat(carried(copy)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void keepsEveryBitAndGapOverSeveralBatches(OutputFormat format) throws IOException {
    String filler = "z".repeat(1_000);
    List<Row> rows =
        IntStream.range(0, 9_001)
            .mapToObj(i -> RowFactory.create(i % 7 == 0 ? null : Math.tan(i) / 1e5, filler))
            .toList();
    Table copy = open(written(format, StructType.fromDDL("a double, b string"), rows));
    assertThat(carried(copy)).isEqualTo(rows);
  }

  @Test
  void namesTheFormatsThatThereAre() {
    assertThat(OutputFormat.of("Arrow")).isEqualTo(OutputFormat.ARROW);
    assertRefusal(() -> OutputFormat.of("xlsx")).contains("parquet, csv, arrow", "'xlsx'");
  }
}

package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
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

  /** Spark passes over pages and row groups by their statistics, so its filters test those. */
  @Test
  void sparkReadsAndFiltersPlainColumnsOverSeveralPagesAndRowGroups() throws IOException {
    Random random = new Random(1);
    double[] odd = {-0.0, Double.NaN, Double.NEGATIVE_INFINITY, -1e300};
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < 45_001; i++) {
      byte[] noise = new byte[i < 300 ? 90_000 : 0];
      random.nextBytes(noise);
      Double x = i < odd.length ? odd[i] : i / 7.0 - 3_000;
      rows.add(
          RowFactory.create(
              i % 11 == 10 && i < 9_000 ? null : x,
              i < 30_000 ? null : 40_000L - i,
              i % 1_000 == 999 ? null : "é" + i / 10 + Base64.getEncoder().encodeToString(noise)));
    }
    StructType schema = StructType.fromDDL("x double, n long, s string");
    Path file = written(OutputFormat.PARQUET, schema, rows);
    Dataset<Row> read = spark().read().parquet(file.toString());

    assertThat(Files.size(file)).isGreaterThan(33L << 20);
    assertThat(read.collectAsList().equals(rows)).isTrue();
    assertThat(read.where("x < -1e299").count()).isEqualTo(2);
    assertThat(read.where("x >= -1 and x <= 1").count()).isEqualTo(16);
    assertThat(read.where("n <= -4999 or n = 10000").count()).isEqualTo(3);
    assertThat(read.where("n is null").count()).isEqualTo(30_000);
    assertThat(read.where("s = 'é4499'").count()).isEqualTo(9);
  }
}

package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import localgp.internal.location.Locations;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocationsTest extends TableFixture {
  private static List<Row> all(Table table, String... inputs) {
    Locations locations = Locations.of(table, List.of(inputs), null);
    return rows(locations, 0, locations.count()).collectAsList();
  }

  private static List<List<Double>> points(List<Row> rows) {
    return rows.stream().map(row -> row.<Double>getList(row.length() - 2)).toList();
  }

  @Test
  void carriesTextAsItIsWritten() {
    Table table =
        text(
            """
            id,phone,lot,long,country,note,day,n,x
            #12,+4930123,12E3,123456789012345678901,NA," a, ""b""\",2024-01-31,9007199254740993,1
            007,+4930124,13E4,1,DE,"two
            lines",2024-02-01,,0.5
            """);
    assertThat(carried(table))
        .containsExactly(
            RowFactory.create(
                "#12",
                "+4930123",
                "12E3",
                "123456789012345678901",
                "NA",
                " a, \"b\"",
                "2024-01-31",
                9007199254740993L,
                1.0),
            RowFactory.create(
                "007", "+4930124", "13E4", "1", "DE", "two\nlines", "2024-02-01", null, 0.5));
  }

  @Test
  void aStrayByteDoesNotGarbleTheUtf8AroundIt() {
    byte[] bytes = "x,site\n1,Zürich?s\n".getBytes(StandardCharsets.UTF_8);
    bytes[bytes.length - 3] = (byte) 0x92;
    assertThat(all(open(write("at.csv", bytes)), "x").get(0).getString(1)).isEqualTo("Zürich’s");
    assertThat(warnings).singleElement().asString().contains("line 2 is not UTF-8");
  }

  @Test
  void oneColumnWithDecimalCommasIsNotTwo() {
    assertThat(points(all(text("x\n1,5\n2,25\n"), "x")))
        .containsExactly(List.of(1.5), List.of(2.25));
  }

  @Test
  void keepsThePaddingOfAnInput() {
    List<Row> rows = all(text("id,x\n007,01\n100,12\n"), "x");
    assertThat(rows.get(0).getString(0)).isEqualTo("007");
    assertThat(rows.get(0).getString(1)).isEqualTo("01");
    assertThat(points(rows)).containsExactly(List.of(1.0), List.of(12.0));
  }

  @Test
  void undoesBackslashEscapesWhenTold() {
    Table table = text("x,note\n1,\"a \\\"b\\\" \\\\\"\n", "escape", "backslash");
    assertThat(all(table, "x").get(0).getString(1)).isEqualTo("a \"b\" \\");
  }

  @Test
  void keepsTheRowOfAMissingOrInfiniteInput() {
    List<Row> rows = all(text("a,b\n1,NA\n,\n-Inf,2\n3,4\n"), "b", "a");
    assertThat(rows).extracting(row -> row.getLong(2)).containsExactly(0L, 1L, 2L, 3L);
    assertThat(points(rows))
        .containsExactly(
            List.of(Double.NaN, 1.0),
            List.of(Double.NaN, Double.NaN),
            List.of(2.0, Double.NEGATIVE_INFINITY),
            List.of(4.0, 3.0));
  }

  @Test
  void refusesTextBeforeAnyRowIsUsed() {
    assertRefusal(() -> Locations.of(text("a\n1\n2\ntwo\n"), List.of("a"), null))
        .contains("line 4: column 'a' holds 'two'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"a,b", "a;b", "a\tb", "a b"})
  void aHeaderAloneHasColumnsAndNoRows(String header) {
    Table table = text(header + "\n");
    assertThat(all(table, "a", "b")).isEmpty();
    assertThat(table.names()).containsExactly("a", "b");
  }

  @Test
  void givesAnyRangeOfRowsWithTheirResponse() {
    String body =
        IntStream.range(0, 200_000)
            .mapToObj(i -> i + "," + -i + "\n")
            .collect(Collectors.joining());
    Locations locations = Locations.of(text("x,y\n" + body), List.of("x"), "y");
    assertThat(locations.count()).isEqualTo(200_000);
    assertThat(rows(locations, 90_000, 120_000).collectAsList())
        .hasSize(30_000)
        .allMatch(row -> row.getLong(0) == row.getLong(2) && row.getDouble(4) == -row.getLong(0))
        .first()
        .matches(row -> row.getLong(0) == 90_000);
  }

  @Test
  void aGridVariesItsFirstAxisFastest() {
    assertThat(points(all(Table.grid(spark(), "a=0:1:3, sea level=2:-2:2"), "sea level", "a")))
        .containsExactly(
            List.of(2.0, 0.0),
            List.of(2.0, 0.5),
            List.of(2.0, 1.0),
            List.of(-2.0, 0.0),
            List.of(-2.0, 0.5),
            List.of(-2.0, 1.0));
  }

  @Test
  void aHugeGridCostsOnlyTheRowsAskedFor() {
    Table table = Table.grid(spark(), "a=1:1e6:1000000,b=1:1e6:1000000");
    Locations locations = Locations.of(table, List.of("a", "b"), null);
    assertThat(locations.count()).isEqualTo(1_000_000_000_000L);
    assertThat(points(rows(locations, 7_000_002, 7_000_003).collectAsList()))
        .containsExactly(List.of(3.0, 8.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a=0:1 | name=from:to:count",
        "a=0:1,b=0:1:5 | name=from:to:count",
        "a=0:1:0.1 | whole number from 1",
        "a=0:1:1 | two ends must be equal",
        "a=0:x:5 | finite numbers",
        "a=0:1:5,a=0:1:5 | twice",
        "a=0:1:1e7,b=0:1:1e7 | limit of 10^12"
      })
  void refusesABadGrid(String spec, String cause) {
    assertRefusal(() -> Table.grid(spark(), spec)).contains("--grid", cause);
  }
}

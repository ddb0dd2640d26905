package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import localgp.internal.location.Locations;
import localgp.internal.training.TrainingData;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet and Arrow from pandas and pyarrow; make_fixtures.py says what the files hold. */
class TypedFilesTest extends TableFixture {
  private static final double[][] RUNS =
      IntStream.range(0, 300)
          .mapToObj(i -> new double[] {i / 4.0, i % 7, i / 4.0 - i % 7})
          .toArray(double[][]::new);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "runs-pandas.parquet", "runs-indexed.parquet", "runs-groups.parquet", "runs-lz4.parquet",
        "runs-pandas.feather", "runs-zstd.feather", "runs-plain.arrows", "runs-lz4.arrows"
      })
  void everyWriterGivesTheSameRows(String name) {
    Table table = inSplits(1, () -> open(fixture(name)));
    TrainingData data = train(table);
    assertThat(data.inputs()).containsExactly("a", "b");
    assertThat(rows(data)).isDeepEqualTo(RUNS);
    Row row = rows(Locations.of(table, data.inputs(), null), 257, 258).first();
    assertThat(row.<String>getAs("site")).isEqualTo("Zürich");
    assertThat(row.<Long>getAs("when"))
        .isEqualTo(Instant.parse("2024-01-31T12:04:17Z").getEpochSecond() * 1_000_000_000 + 1);
  }

  @Test
  void readsLz4BlocksThatDependOnEachOther() {
    assertThat(train(open(fixture("long.feather"))).design().column(0))
        .isEqualTo(IntStream.range(0, 40_000).mapToDouble(i -> i % 10 / 4.0).toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"types.parquet", "types.feather"})
  void numbersAndTimesOfEveryTypeAreInputs(String name) {
    String[] inputs =
        "int8,uint8,int32,uint32,uint64,float32,decimal,flag,date,millis,nanos,instant,clock,took"
            .split(",");
    TrainingData data = train(open(fixture(name)), inputs);
    assertThat(rows(data)[0])
        .containsExactly(
            -5, 200, -70_000, 0x1p32 - 1, 0x1p64, 0.375, -12.5, 1, 2, 1.5, 1.5, 1.5, 0.25, 0.75, 1);
    assertThat(data.droppedRows()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"types.parquet", "types.feather"})
  void carriesEveryTypeExactly(String name) {
    List<Row> rows = carried(open(fixture(name)));
    Row row = rows.get(0);
    assertThat(row.<Long>getAs("int64")).isEqualTo((1L << 53) + 1);
    assertThat(row.<BigDecimal>getAs("uint64")).isEqualTo("18446744073709551615");
    assertThat(row.<BigDecimal>getAs("decimal")).isEqualTo("-12.50");
    assertThat(row.<LocalDate>getAs("date")).isEqualTo("1970-01-03");
    assertThat(row.<LocalDateTime>getAs("millis")).isEqualTo("1970-01-02T12:00");
    assertThat(row.<String>getAs("text")).isEqualTo("007");
    assertThat(row.<byte[]>getAs("bytes")).containsExactly(0, -1);
    assertThat(row.getList(row.fieldIndex("list"))).containsExactly(1.5, null);
    assertThat(row.<Row>getAs("struct")).isEqualTo(RowFactory.create(1L));
    assertThat(row.getJavaMap(row.fieldIndex("map"))).isEqualTo(Map.of("k", 2L));
    assertThat(row.<Double>getAs("x.1 `é`")).isEqualTo(0.5);
    assertThat(IntStream.range(0, row.length() - 2)).allMatch(rows.get(1)::isNullAt);
  }

  @Test
  void theFoldersOfAPartitionedTableAreColumns() {
    Table table = open(fixture("partitioned"));
    assertThat(rows(train(table, "a", "b")))
        .isDeepEqualTo(new double[][] {{1.5, 10, 2}, {0.5, 10, 1}, {2.5, 2, 3}});
    assertThat(carried(table))
        .extracting(row -> row.<String>getAs("site"))
        .containsExactly(null, "a b/c", "007");
  }

  @Test
  void readsWhatSparkWritesWithOtherTypesAndOrderInEachFile() {
    Path runs = folder.resolve("runs");
    spark()
        .sql("select 2 as a, timestamp'1970-01-02 12:00:00Z' as t, 1.25 as y")
        .write()
        .parquet(runs + "/1");
    spark()
        .sql("select 10.5 as Y, 0.5d as A, timestamp'1970-01-04 00:00:00Z' as t")
        .write()
        .parquet(runs + "/2");
    Table table = open(runs);
    assertThat(rows(train(table, "a", "t")))
        .isDeepEqualTo(new double[][] {{2, 1.5, 1.25}, {0.5, 3, 10.5}});
    assertThat(schema(table).simpleString())
        .isEqualTo("struct<a:double,t:timestamp,y:decimal(4,2)>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "feather"})
  void namesWhatCannotBeUsed(String format) {
    assertRefusal(() -> train(open(fixture("text-cell." + format))))
        .contains("row 3: column 'a' holds 'n.d.'");
    Path wide = fixture("wide-decimal." + format);
    assertRefusal(() -> carried(open(wide))).contains("'huge'", "--drop");
    assertThat(carried(open(wide, "drop", "huge")).get(0)).isEqualTo(RowFactory.create(0.5, 1.0));
    assertThat(train(open(wide)).inputs()).containsExactly("a");
    assertThat(warnings).singleElement().asString().contains("'huge' is not an input");
  }

  @ParameterizedTest
  @ValueSource(strings = {"no-rows.parquet", "no-rows.feather"})
  void aFileWithoutRowsStillHasItsColumns(String name) {
    Locations locations = Locations.of(open(fixture(name)), List.of("int32"), null);
    assertThat(locations.count()).isZero();
    assertThat(locations.schema().size()).isEqualTo(23);
  }

  @ParameterizedTest
  @ValueSource(strings = {"runs-pandas.parquet", "runs-pandas.feather", "runs-lz4.arrows"})
  void refusesAFileThatIsCutShort(String name) throws IOException {
    byte[] whole = Files.readAllBytes(fixture(name));
    for (int length : new int[] {12, whole.length / 2, whole.length - 30}) {
      Path cut = write(name, Arrays.copyOf(whole, length));
      assertRefusal(() -> train(open(cut))).contains(name, "damaged or cut short");
    }
  }

  @Test
  void namesACodecThatSparkLacks() {
    assertRefusal(() -> open(fixture("brotli.parquet"))).contains("Brotli", "Snappy");
  }

  @Test
  void refusesAFolderOfMixedFormats() throws IOException {
    write("a.csv", "a,y\n1,2\n");
    Files.copy(fixture("types.parquet"), folder.resolve("b.parquet"));
    assertRefusal(() -> open(folder)).contains("a.csv", "b.parquet", "different formats");
  }
}

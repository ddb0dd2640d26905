package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import localgp.internal.table.source.RichType;
import localgp.internal.variable.NumberRows;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Carried columns keep their meaning. test_formats.py shows the output to its real readers. */
class RichTypesTest extends TableFixture {
  private List<String> csv(Path source) throws IOException {
    return Files.readAllLines(copy(open(source), OutputFormat.CSV));
  }

  private static Map<String, String> footer(Path parquet) throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(
                new org.apache.hadoop.fs.Path(parquet.toUri()), new Configuration()))) {
      return reader.getFileMetaData().getKeyValueMetaData();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          samples/old-dates.parquet | 0.1,1582-10-10,1000-03-01,0001-01-01,9999-12-31,-0499-01-01,0001-01-01T00:00:00Z,9999-12-31T23:59:59Z,1850-01-01T00:00:00Z,1582-10-10T00:00:00Z
          samples/infinite-date.parquet | 0.1,infinity,-infinity
          described/infinite-times.parquet | 0.1,infinity,-infinity
          samples/interval.parquet | 0.1,P3D
          described/intervals.parquet | 0.1,P14M3DT4.5S,"[""P14M3DT4.5S""]"
          samples/ml-vector.parquet | 0.01,[0.01]
          samples/period.parquet | 2024-01,"(0.998, 2.0]",0.1
          described/nested-durations.parquet | 0.1,"[""PT1H""]",[3600]
          """)
  void everyFormatKeepsTheValues(String name, String firstRow) throws IOException {
    Table source = open(fixture(name));
    assertThat(csv(fixture(name)).get(1)).isEqualTo(firstRow);
    assertThat(csv(copy(source, OutputFormat.PARQUET)).get(1)).isEqualTo(firstRow);
    // Arrow's own intervals are not read, and it has no ML vectors.
    if (!name.contains("interval") && !name.contains("vector")) {
      assertThat(csv(copy(source, OutputFormat.ARROW)).get(1)).isEqualTo(firstRow);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"described/periods.parquet", "described/periods.feather"})
  void writesPeriodsAndIntervalsAsPandasDoes(String name) throws IOException {
    assertThat(csv(fixture(name))).isEqualTo(Files.readAllLines(fixture("described/periods.csv")));
    assertThat(OutputFormat.CSV.losses(schema(open(fixture(name))))).isEmpty();
  }

  @Test
  void aTimedeltaFromFastparquetIsNoTimeOfDay() throws IOException {
    assertThat(csv(fixture("samples/timedelta.parquet")).get(2))
        .startsWith("PT30H,2024-01-02T00:00:00,b,");
  }

  @Test
  void anInfiniteDateIsAnInfiniteInput() {
    NumberRows dates =
        new NumberRows(open(fixture("samples/infinite-date.parquet")), List.of("d", "d2"));
    assertThat(dates.rows().first())
        .containsExactly(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
  }

  /** Spark reads the same from a file and from its copy, in a session that has every date. */
  private void assertSparkSeesNoChange(Path source) throws IOException {
    SparkSession session = spark().newSession();
    session.conf().set("spark.sql.datetime.java8API.enabled", true);
    Dataset<Row> before = session.read().parquet(source.toString());
    Dataset<Row> after =
        session.read().parquet(copy(open(source), OutputFormat.PARQUET).toString());
    assertThat(after.schema()).isEqualTo(before.schema());
    assertThat(after.collectAsList()).isEqualTo(before.collectAsList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"samples/legacy-dates.parquet", "samples/ml-vector.parquet"})
  void sparkReadsWhatItWrote(String name) throws IOException {
    assertSparkSeesNoChange(fixture(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT96", "TIMESTAMP_MICROS", "TIMESTAMP_MILLIS"})
  void readsTheJulianCalendarInTheWritersTimeZone(String timestampType) throws IOException {
    SparkSession legacy = spark().newSession();
    legacy.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "LEGACY");
    legacy.conf().set("spark.sql.parquet.int96RebaseModeInWrite", "LEGACY");
    legacy.conf().set("spark.sql.parquet.outputTimestampType", timestampType);
    legacy.conf().set("spark.sql.session.timeZone", "America/Los_Angeles");
    Path file = folder.resolve("legacy");
    legacy
        .sql(
            "select array(date'1000-01-01') d, timestamp'1000-01-01 00:00:00Z' t, timestamp_ntz'1000-01-01 00:00:00' n")
        .write()
        .parquet(file.toString());
    assertThat(csv(file).get(1))
        .isEqualTo("\"[\"\"1000-01-01\"\"]\",1000-01-01T00:00:00Z,1000-01-01T00:00:00");
  }

  @Test
  void keepsSparksIntervalsAndSparseVectors() throws IOException {
    Path file = folder.resolve("spark");
    spark()
        .createDataFrame(
            List.of(RowFactory.create(Vectors.sparse(3, new int[] {1}, new double[] {2.5}))),
            new StructType().add("v", SQLDataTypes.VectorType()))
        .selectExpr("v", "interval '14' month m", "interval '30' hour h", "array(v) vs")
        .write()
        .parquet(file.toString());
    assertSparkSeesNoChange(file);
    assertThat(csv(file).get(1)).startsWith("\"(3,[1],[2.5])\",P14M,PT30H,");
    assertThat(OutputFormat.CSV.losses(schema(open(file))))
        .singleElement()
        .asString()
        .contains("'vs'", "array of ml.linalg.VectorUDT", "--format parquet");
    assertThat(OutputFormat.ARROW.losses(schema(open(file)))).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({
    "samples/geo.parquet,32633",
    "described/geo.feather,4258",
    "described/geo-covered.parquet,4258"
  })
  void aGeometryKeepsItsCrsUnderANewName(String name, int code) throws IOException {
    Table table = open(fixture(name), "rename", "geometry=place", "drop", "bbox");
    for (Table source : List.of(table, open(copy(table, OutputFormat.ARROW)))) {
      JsonNode geo =
          RichType.parse(footer(copy(source, OutputFormat.PARQUET)).getOrDefault("geo", ""));
      assertThat(geo.path("primary_column").asText()).isEqualTo("place");
      JsonNode place = geo.at("/columns/place");
      assertThat(place.at("/crs/id/code").asInt()).isEqualTo(code);
      assertThat(place.fieldNames())
          .toIterable()
          .containsExactlyInAnyOrder("encoding", "crs", "geometry_types");
    }
    assertThat(OutputFormat.CSV.losses(schema(table)))
        .singleElement()
        .asString()
        .contains("'place'", "EPSG:" + code);
  }

  @Test
  void refusesFilesWhoseCrsDiffer() throws IOException {
    Files.copy(fixture("samples/geo.parquet"), folder.resolve("a.parquet"));
    Files.copy(fixture("described/geo-covered.parquet"), folder.resolve("b.parquet"));
    assertRefusal(() -> schema(open(folder))).contains("'geometry'", "EPSG:32633", "EPSG:4258");
  }

  @Test
  void parquetsOwnGeometryTypeBecomesGeoParquet() throws IOException {
    Table table = open(fixture("described/geometry.parquet"));
    assertThat(carried(table).get(0).<byte[]>getAs("place"))
        .asHexString()
        .isEqualTo("01010000000000000000002E400000000000004A40");
    assertThat(footer(copy(table, OutputFormat.PARQUET)).get("geo"))
        .contains("\"place\":{\"encoding\":\"WKB\"");
  }

  @ParameterizedTest
  @CsvSource({
    "variant.parquet,VARIANT",
    "tensor.feather,arrow.fixed_shape_tensor",
    "nested-durations.parquet,list of Duration"
  })
  void warnsOfATypeThatNoFormatKeeps(String name, String type) {
    StructType schema = schema(open(fixture("described/" + name)));
    for (OutputFormat format : OutputFormat.values()) {
      assertThat(format.losses(schema))
          .singleElement()
          .asString()
          .contains(type, "only the stored values")
          .doesNotContain("--format");
    }
  }

  @Test
  void aColumnOfNullsTakesTheOtherFilesType() {
    assertThat(carried(open(fixture("samples/null-column"))))
        .extracting(row -> row.get(1))
        .containsExactly(null, null, null, "a", "b", null);
    Table guessed = open(fixture("described/nulls"));
    assertThat(schema(guessed).simpleString())
        .isEqualTo("struct<zz:double,note:string,tags:array<bigint>>");
    assertThat(carried(guessed))
        .extracting(row -> row.getList(2))
        .containsExactly(List.of(), List.of(7L));
  }
}

package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import localgp.internal.cli.Run;
import localgp.internal.publish.Faults;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.api.java.UDF1;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The drills cover Delta, Iceberg, Hive and JDBC, whose connectors are not on this class path. */
class TableJobTest extends JobFixture {
  private static final String FIXED = "--response y " + KERNEL;
  private static final String RUNS =
      "SELECT id / 4 AS x, sin(id / 4) AS y FROM range(0, 30, 1, 3) ORDER BY hash(id)";

  private Path out;

  @BeforeEach
  void prepare() {
    Faults.register(spark.sparkContext().hadoopConfiguration());
    out = folder.resolve("out");
    view("runs", RUNS);
  }

  @AfterEach
  void tidy() {
    Faults.set(Faults.NONE);
    spark.sql("DROP TABLE IF EXISTS sites");
  }

  private static void view(String name, String query) {
    spark.sql(query).createOrReplaceTempView(name);
  }

  private Path export(String name) {
    Path files = folder.resolve(name + "-files");
    spark.table(name).sort("x").write().parquet(files.toString());
    return files;
  }

  private Run predict(String more) {
    return Run.of("predict --train table:runs", FIXED, "--out", "disk://" + out, more);
  }

  @Test
  void everyCommandGivesWhatItDoesForTheSortedRowsInFiles() throws IOException {
    Path files = export("runs");
    Path config = write("job.properties", "train = table:`runs`", "test = table:runs");
    assertThat(Run.succeeding("evaluate --json", FIXED, "--config", config).out())
        .isEqualTo(
            Run.succeeding("evaluate --json", FIXED, "--train", files, "--test", files).out());
    assertThat(Run.succeeding("explain --point 2.1 --size 8 --train table:runs", FIXED).out())
        .isEqualTo(Run.succeeding("explain --point 2.1 --size 8", FIXED, "--train", files).out());

    Path model = folder.resolve("model");
    Path expected = folder.resolve("expected");
    Run.succeeding("fit --train table:runs", FIXED, "--out", model);
    Run.succeeding("predict --at table:runs --chunks 4 --model", model, "--out", out);
    Run.succeeding("predict", FIXED, "--train", files, "--at", files, "--out", expected);
    assertThat(rows(out)).hasSize(30).isEqualTo(rows(expected));
    assertThat(record(model).at("/data/train/table"))
        .isEqualTo(json("{\"provider\": null, \"version\": null, \"rows\": 30}"));
    Run.succeeding("report --predictions", out, "--out", folder.resolve("report.html"));
    assertThat(folder.resolve("report.html")).content().contains("table:runs");
  }

  @Test
  void carriedColumnsKeepTheirTypesAsFromParquet() throws IOException {
    UDF1<Long, Object> vector = id -> Vectors.sparse(3, new int[] {1}, new double[] {id + 1.0});
    spark.udf().register("vector_of", vector, SQLDataTypes.VectorType());
    view(
        "places",
        """
        SELECT float(id) AS x, tinyint(id) AS tiny, smallint(id) AS small, int(id) AS `a.b c`,
          id > 0 AS flag, '007' AS code, X'00FF' AS bytes, id + 0.125 AS exact,
          if(id = 1, NULL, DATE'1582-10-10') AS day, TIMESTAMP'1000-01-02 03:04:05.678901Z' AS moment,
          TIMESTAMP_NTZ'2024-03-31 02:30:00' AS wall, INTERVAL '-30:00:00.5' HOUR TO SECOND AS long,
          INTERVAL 14 MONTHS AS months, vector_of(id) AS features, array(vector_of(id)) AS several,
          array(DATE'0001-01-01', NULL) AS days, map('k', array(TIMESTAMP'1969-12-31 23:59:59.5Z')) AS times,
          if(id = 2, NULL, named_struct('d.e', DATE'2024-01-31', 'n', id)) AS nested
        FROM range(3)""");
    List<String> settings = List.of("outputTimestampType", "datetimeRebaseModeInWrite");
    spark.conf().set("spark.sql.parquet." + settings.get(0), "TIMESTAMP_MICROS");
    spark.conf().set("spark.sql.parquet." + settings.get(1), "CORRECTED");
    Path files = export("places");
    settings.forEach(name -> spark.conf().unset("spark.sql.parquet." + name));
    for (String format : List.of("csv", "arrow", "parquet")) {
      Path expected = folder.resolve(format);
      String options = "--overwrite --chunks 1 --format " + format;
      Run.succeeding(
          "predict --train table:runs", FIXED, options, "--at", files, "--out", expected);
      assertThat(predict("--at table:places " + options).status()).isZero();
      assertThat(parts(out).get(0)).hasSameBinaryContentAs(parts(expected).get(0));
    }
    assertThat(spark.read().parquet(out.toString()).schema().catalogString())
        .startsWith(spark.table("places").schema().catalogString().replaceFirst(">$", ""));
  }

  @Test
  void columnsAreRenamedDroppedAndRefusedAsInFiles() throws IOException {
    view("places", "SELECT 1.5d AS east, make_interval(1) AS odd, NULL AS none, 2 AS prediction");
    predict("--at table:places --rename east=x")
        .assertRefused("'odd' of table:places", "no output can hold", "--drop");
    assertThat(predict("--at table:places --rename east=x --drop odd,prediction").status())
        .isZero();
    assertThat(rows(out).get(0).schema().fieldNames()).startsWith("x", "none", "row_index");
    view("places", "SELECT if(id = 25, 'n.a.', string(id)) AS x FROM range(30)");
    predict("--at table:places --overwrite").assertRefused("table:places, row 30", "'n.a.'");
  }

  @Test
  void anEmptyTableGivesNoRowsAndCannotBeTrainedOn() throws IOException {
    view("places", "SELECT * FROM runs WHERE x < 0");
    assertThat(predict("--at table:places").status()).isZero();
    assertThat(spark.read().parquet(out.toString()).columns()).startsWith("x", "y", "row_index");
    assertThat(rows(out)).isEmpty();
    Run.of("evaluate --train table:places", FIXED).assertRefused("no rows to train on");
  }

  @Test
  void aRandomViewIsReadOnceForBothOptions() throws IOException {
    view(
        "runs",
        "SELECT double(java_method('java.lang.Math', 'random')) AS x, 1d * id AS y FROM range(9)");
    assertThat(predict("--at table:runs").status()).isZero();
    JsonNode data = record(out).path("data");
    assertThat(data.path("at")).isEqualTo(data.path("train"));
    assertThat(rows(out).stream().map(row -> row.getDouble(0)).toList()).isSorted();
    assertThat(rows(out).stream().map(row -> row.getDouble(1)).toList())
        .hasSize(9)
        .doesNotHaveDuplicates();
    predict("--at table:runs --resume").assertRefused("the data of --at has changed");
  }

  private Path sites() {
    Path location = folder.resolve("my sites");
    spark
        .sql("SELECT id / 8 AS x, int(id % 2) AS side FROM range(48)")
        .write()
        .partitionBy("side")
        .option("path", location.toString())
        .saveAsTable("sites");
    return location;
  }

  @Test
  void aPlainTableResumesWhileItsRowsAreTheSame() throws IOException {
    sites();
    Faults.set(
        change -> {
          if (change.matches("create .*/chunk-5-.*")) {
            throw new IOException("No space left on device");
          }
        });
    assertThat(predict("--at table:sites --chunks 6").status()).isOne();
    Faults.set(Faults.NONE);
    spark.sql("INSERT OVERWRITE sites SELECT id / 9, int(id % 2) FROM range(48)");
    predict("--at table:sites --resume").assertRefused("the data of --at has changed");

    spark.sql("INSERT OVERWRITE sites SELECT id / 8, int(id % 2) FROM range(47, -1, -1, 5)");
    assertThat(predict("--at table:sites --resume").status()).isZero();
    assertThat(record(out).path("resumed_chunks").asInt()).isGreaterThanOrEqualTo(4);
    assertThat(record(out).at("/data/at/table/provider").asText()).isEqualTo("parquet");
    assertThat(rows(out))
        .hasSize(48)
        .allSatisfy(row -> assertThat(row.getDouble(0)).isEqualTo(row.getLong(2) / 8.0));
  }

  @Test
  void theOutputMayNeitherLieInATableNorHoldIt() throws IOException {
    Path location = sites();
    view("near", "SELECT * FROM sites");
    for (Object name : List.of("table:sites", "table:near", "table:parquet.`" + location + "`")) {
      // A String would be split at its spaces.
      Object at = CharBuffer.wrap("--at=" + name);
      Run.of("predict --train table:runs", FIXED, at, "--out", location.resolve("out"))
          .assertRefused("lies in " + location);
      Run.of("predict --train table:runs --overwrite", FIXED, at, "--out", folder)
          .assertRefused("holds ");
    }
    try (var entries = Files.list(location)) {
      assertThat(entries).noneMatch(entry -> entry.getFileName().toString().contains("out"));
    }
  }

  @Test
  void whatIsMissingIsNamedWithItsRemedy() {
    predict("--at table:nowhere").assertRefused("table:nowhere was not found", "Hive metastore");
    predict("--at table:lake.db.runs").assertRefused("--conf spark.sql.catalog.lake=");
    predict("--at table:delta.`/data/runs`")
        .assertRefused(
            "Delta Lake connector",
            "--packages io.delta:delta-spark_2.12:3.3.2",
            "--conf spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension");
    spark.conf().set("spark.sql.catalog.ice", "org.apache.iceberg.spark.SparkCatalog");
    predict("--at table:ice.db.runs")
        .assertRefused("--packages org.apache.iceberg:iceberg-spark-runtime-3.5_2.12:");
    spark.conf().set("spark.sql.catalog.ice", "com.example.Catalog");
    predict("--at table:ice.db.runs").assertRefused("com.example.Catalog", "--packages");
    spark.conf().unset("spark.sql.catalog.ice");
    predict("--at table:runs@v1").assertRefused("table:runs@v1 cannot be read");
    predict("--at table:runs;DROP").assertRefused("is not a table's name");
    assertThat(out).doesNotExist();
  }
}

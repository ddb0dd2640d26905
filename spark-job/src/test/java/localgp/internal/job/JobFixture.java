package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands on a Spark that stays up, and reads their output with Spark's own reader. */
abstract class JobFixture {
  static final Path REFERENCE = Path.of("../core/src/test/resources/reference");
  static final Path BOREHOLE = REFERENCE.resolve("borehole-train.csv");
  static final Path LOCATIONS = REFERENCE.resolve("borehole-locations.csv");
  static final String KERNEL =
      "--kernel gaussian --theta 2 --nugget 1e-4 --mean zero --process-variance local";
  static final Object[] MODEL = {"--train", BOREHOLE, "--response y", KERNEL};

  static SparkSession spark;

  @TempDir Path folder;

  @BeforeAll
  static void startSpark() {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "OFF")
            .getOrCreate();
  }

  Path write(String name, String... lines) throws IOException {
    return Files.write(folder.resolve(name), List.of(lines));
  }

  /** The rows of a Parquet result, taking its files in the order of their names. */
  static List<Row> rows(Path out) throws IOException {
    List<Row> rows = new ArrayList<>();
    for (Path part : parts(out)) {
      rows.addAll(spark.read().parquet(part.toString()).collectAsList());
    }
    return rows;
  }

  /** The lines of a CSV result, less its files' headers. */
  static List<String> lines(Path out) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Path part : parts(out)) {
      Files.readAllLines(part).stream().skip(1).forEach(lines::add);
    }
    return lines;
  }

  static List<Path> parts(Path out) throws IOException {
    try (Stream<Path> files = Files.list(out)) {
      return files.filter(f -> f.getFileName().toString().startsWith("part-")).sorted().toList();
    }
  }

  static List<String[]> cells(List<String> csv) {
    return csv.stream().skip(1).map(line -> line.split(",", -1)).toList();
  }

  static JsonNode json(String text) throws IOException {
    return new ObjectMapper().readTree(text);
  }

  static JsonNode record(Path out) throws IOException {
    return json(Files.readString(out.resolve("_run.json")));
  }
}

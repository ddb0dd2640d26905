package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import localgp.internal.cli.Run;
import localgp.internal.engine.OutputColumn;
import localgp.settings.Settings;
import localgp.settings.Status;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PredictTest extends JobFixture {
  private static final String TINY =
      "--response y --kernel gaussian --theta 1 --nugget 0 --mean zero --process-variance 4";

  @Test
  void matchesLaGP() throws IOException {
    Path out = folder.resolve("out");
    String search = "--start 6 --size 50 --candidates 300 --diagnostics --chunks 2";
    Run run = Run.succeeding("predict", MODEL, search, "--at", LOCATIONS, "--out", out);

    List<Row> rows = rows(out);
    List<String[]> reference = cells(Files.readAllLines(REFERENCE.resolve("borehole-lagp.csv")));
    assertThat(reference)
        .filteredOn(line -> line[0].equals("pool"))
        .hasSameSizeAs(rows)
        .allSatisfy(
            line -> {
              Row row = rows.get(Integer.parseInt(line[1]));
              assertThat(row.<Double>getAs("prediction"))
                  .isCloseTo(Double.parseDouble(line[2]), withinPercentage(1e-6));
              assertThat(row.<Double>getAs("prediction_variance"))
                  .isCloseTo(Double.parseDouble(line[3]), withinPercentage(1e-4));
              assertThat(row.<Integer>getList(row.fieldIndex("subdesign_rows")))
                  .containsExactlyInAnyOrderElementsOf(
                      Arrays.stream(line[line.length - 1].split(" "))
                          .map(Integer::valueOf)
                          .toList());
            });
    assertThat(run.out()).contains("Wrote 25 predictions", "25 ok");
  }

  @Test
  void everyLocationKeepsItsRowItsColumnsAndAStatus() throws IOException {
    Path train = write("train.csv", "x,y", "5,NA", "0,3", "1,2");
    Path at = write("at.csv", "id,x", "007,-0.25", "b,", "c,1000");
    Path out = folder.resolve("out");

    Run.succeeding("predict --train", train, TINY, "--size 1 --diagnostics --at", at, "--out", out);

    List<Row> rows = rows(out);
    double correlation = Math.exp(-0.0625);
    double variance = 4 * (1 - correlation * correlation);
    Row near = rows.get(0);
    assertThat(near.schema().fieldNames())
        .startsWith("id", "x", "row_index", "prediction", "prediction_variance")
        .containsSequence("prediction_lower", "prediction_upper", "prediction_status");
    assertThat(near.getDouble(3)).isCloseTo(3 * correlation, within(1e-12));
    assertThat(near.getDouble(4)).isCloseTo(variance, within(1e-12));
    assertThat(near.getDouble(6) - near.getDouble(3))
        .isCloseTo(1.959964 * Math.sqrt(variance), within(1e-6));
    assertThat(near.getList(8)).as("counted with the dropped row").containsExactly(1);
    assertThat(rows).extracting(row -> row.getString(0)).containsExactly("007", "b", "c");
    assertThat(rows).extracting(row -> row.isNullAt(3)).containsExactly(false, true, false);
    assertThat(rows)
        .extracting(row -> row.getString(7))
        .containsExactly("ok", "missing_input", "extrapolated");
    JsonNode record = record(out);
    assertThat(record.path("status_counts"))
        .isEqualTo(json("{\"ok\":1,\"extrapolated\":1,\"missing_input\":1}"));
    assertThat(record.at("/training/dropped_rows").asInt()).isOne();
    assertThat(record.path("vector_path").asBoolean()).isTrue();
  }

  @Test
  void theManualNamesEveryColumnStatusAndKeyOfTheRecord() throws IOException {
    Path out = folder.resolve("out");
    String search = "--method feature --features 20 --size 5";
    Run.succeeding("predict", MODEL, search, "--at", LOCATIONS, "--out", out);

    String manual = Files.readString(Path.of("../docs/output.md"));
    assertThat(record(out).fieldNames())
        .toIterable()
        .contains("features")
        .allMatch(key -> manual.contains("`" + key + "`"));
    StructType schema =
        PredictTask.schema(
            new StructType(),
            OutputColumn.of(
                Settings.defaults()
                    .with(
                        Map.of("quantiles", "0.1", "above", "0", "gradient", "true", "draws", "1")),
                List.of("NAME"),
                true));
    assertThat(schema.fieldNames()).allMatch(c -> manual.contains("`" + c + "`"));
    assertThat(Status.values()).allMatch(status -> manual.contains("`" + status.word() + "`"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--method max-distance", "--method feature --features 60"})
  void theOutputIsTheSameInAnyNumberOfChunks(String method) throws IOException {
    Object[] job = {
      "predict --train",
      REFERENCE.resolve("paper-2d-design.csv"),
      "--response y --kernel gaussian --theta 3 --nugget 1e-6 --process-variance local --size 15",
      "--candidates all --grid x1=-9:9:13,x2=-9:9:11 --format csv --diagnostics",
      method
    };
    Path whole = folder.resolve("1");
    Run.succeeding(job, "--chunks 1 --out", whole);
    assertThat(lines(whole)).hasSize(143);

    // The larger count takes more than one Spark job.
    for (int chunks : method.contains("feature") ? List.of(2, 7) : List.of(130)) {
      Path out = folder.resolve("" + chunks);
      Run.succeeding(job, "--chunks", chunks, "--out", out);
      assertThat(parts(out)).hasSize(chunks);
      assertThat(lines(out)).isEqualTo(lines(whole));
    }
  }

  @Test
  void noLocationsGiveAnEmptyTableWithItsColumns() throws IOException {
    Path train = write("train.csv", "x,y", "0,3", "1,2");
    Path out = folder.resolve("out");

    Run.succeeding("predict --train", train, TINY, "--at", write("at.csv", "x"), "--out", out);

    assertThat(rows(out)).isEmpty();
    assertThat(spark.read().parquet(out.toString()).columns()).contains("x", "prediction");
  }

  @Test
  void badInputIsRefusedAndLeavesNothingBehind() throws IOException {
    Path train = write("train.csv", "x,y", "0,3", "1,2");
    Path results = Files.createDirectory(folder.resolve("results"));
    Object[] job = {"predict --response y --train", train, "--out", results.resolve("out")};

    Run.of(job, "--at", folder.resolve("absent.csv")).assertRefused("absent.csv");
    Run.of(job, "--inputs x --at", write("a.csv", "z", "1")).assertRefused("a.csv", "'x'");
    Run.of(job, "--at", write("b.csv", "x", "1", "two", "3")).assertRefused("b.csv, line 3");
    Run.of(job, "--at", write("c.csv", "x,prediction", "1,2")).assertRefused("--rename");
    Run.of(job, "--theta 1,2 --at", train).assertRefused("--theta has 2 values");
    Run.of(job, "--at nowhere:///x.csv").assertRefused("nowhere");

    assertThat(results).isEmptyDirectory();
  }
}

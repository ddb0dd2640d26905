package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import localgp.internal.cli.Run;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way to run the job, against the same job with all its columns. */
class MeanOnlyTest extends JobFixture {
  private static final String TRAIN = "--train ../data-samples/surface-train.csv --response y";
  private static final String GIVEN = "--kernel matern52 --theta 0.3 --nugget 1e-4 --size 20";
  private static final String GRID = "--grid x1=-1:1:7,x2=-1:1:5";

  private Path predict(String name, Object... more) {
    Path out = folder.resolve(name);
    Run.succeeding("predict --out", out, more);
    return out;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--method max-distance",
        "--method patch",
        "--method patch --design partitioned --region-rows 1500"
      })
  void itWritesTheSameMeansAndStatusesAlone(String how) throws IOException {
    List<Row> whole = rows(predict("whole", TRAIN, GIVEN, GRID, how));
    List<Row> means = rows(predict("means", TRAIN, GIVEN, GRID, how, "--mean-only"));

    assertThat(means.get(0).schema().fieldNames())
        .containsExactly("x1", "x2", "row_index", "prediction", "prediction_status");
    assertThat(means).hasSize(35);
    for (int at = 0; at < means.size(); at++) {
      assertThat(means.get(at).getDouble(3)).isCloseTo(whole.get(at).getDouble(3), within(1e-8));
      assertThat(means.get(at).getString(4)).isEqualTo(whole.get(at).getAs("prediction_status"));
    }
  }

  @Test
  void aMapHasTwoBandsAndNoReport() throws IOException {
    Path map = predict("map", TRAIN, GIVEN, GRID, "--mean-only --format geotiff");

    assertThat(record(map).at("/map/bands").toString())
        .isEqualTo("[\"prediction\",\"prediction_status\"]");
    Run.of("report --predictions", map, "--out", folder.resolve("page.html"))
        .assertRefused("--mean-only");
  }

  @Test
  void fillKeepsWhatWasObserved() throws IOException {
    Path at = write("at.csv", "x1,x2,y", "0,0,7", ",0,", "0.1,0.1,");

    List<String> lines =
        lines(predict("out", TRAIN, GIVEN, "--mean-only --fill --format csv --at", at));

    assertThat(lines.get(0)).endsWith(",0,7.0,observed");
    assertThat(lines.get(1)).endsWith(",1,,missing_input");
    assertThat(lines.get(2)).endsWith(",ok");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--quantiles 0.1", "--above 0", "--gradient", "--draws 2", "--diagnostics"})
  void otherOutputsAreRefused(String more) {
    Run.of("predict --mean-only", TRAIN, GIVEN, GRID, more, "--out", folder.resolve("out"))
        .assertRefused("--mean-only", more.replaceFirst(" .*", ""));
  }

  @Test
  void itOverrulesASavedModelsOutputsAndMakesAnotherJob() throws IOException {
    Path model = folder.resolve("model");
    Run.succeeding("fit", TRAIN, GIVEN, "--above 0 --out", model);

    Path out = predict("out", "--model", model, GRID, "--mean-only");

    assertThat(rows(out).get(0).length()).isEqualTo(5);
    Run.of("predict --resume --model", model, GRID, "--out", out).assertRefused("mean-only");
  }

  @Test
  void scoresAreThoseOfTheWholePrediction() {
    String test = "evaluate --json --method patch --test ../data-samples/surface-train.csv";

    assertThat(Run.succeeding(test, TRAIN, GIVEN, "--mean-only").out())
        .isEqualTo(Run.succeeding(test, TRAIN, GIVEN).out());
  }
}

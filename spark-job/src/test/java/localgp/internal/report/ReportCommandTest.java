package localgp.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import localgp.internal.cli.Run;
import localgp.ml.StageFixture;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportCommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** With one training row (0, 0) -> 2, the mean is 2k and the variance 1 - k^2. */
  private static final String ONE_ROW =
      " --response y --kernel gaussian --theta 1 --nugget 0 --mean zero --process-variance 1";

  @TempDir Path folder;

  @BeforeEach
  void start() throws IOException {
    StageFixture.spark();
    Files.writeString(folder.resolve("one.csv"), "a,b,y\n0,0,2\n");
  }

  /** A word that starts with @ is a file in the temporary folder. */
  private Object[] words(String line) {
    return Stream.of(line.split(" "))
        .<Object>map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
        .toArray();
  }

  private String succeed(String line) {
    return Run.succeeding(words(line)).out();
  }

  private JsonNode report(String job) throws IOException {
    succeed("predict --out @out --overwrite " + job);
    succeed("report --predictions @out --out @report.html --overwrite");
    return page();
  }

  private JsonNode page() throws IOException {
    String page = Files.readString(folder.resolve("report.html"));
    return JSON.readTree(StringUtils.substringBetween(page, "application/json\">", "</script>"));
  }

  @Test
  void eachPointOfAGridIsACellInEveryFormat() throws IOException {
    for (String format : List.of("parquet", "csv", "arrow")) {
      JsonNode page =
          report(
              "--train @one.csv --grid a=0:1:3,b=0.25:0.75:2 --chunks 3 --format "
                  + format
                  + ONE_ROW);

      JsonNode map = page.at("/maps/surfaces/0");
      assertThat(map.get("x").toString())
          .isEqualTo("{\"name\":\"a\",\"low\":-0.25,\"high\":1.25,\"bins\":3}");
      for (int cell = 0; cell < 6; cell++) {
        double k = Math.exp(-Math.pow(cell % 3 * 0.5, 2) - Math.pow(cell < 3 ? 0.25 : 0.75, 2));
        assertThat(map.at("/prediction/" + cell).asDouble()).isCloseTo(2 * k, within(1e-4));
        assertThat(map.at("/deviation/" + cell).asDouble())
            .isCloseTo(Math.sqrt(1 - k * k), within(1e-4));
      }
      assertThat(page.has("accuracy")).isFalse();
    }
  }

  @Test
  void calibrationCountsObservationsAndSkipsRowsWithGaps() throws IOException {
    // So far away the prediction is N(0, 1): 0.3 is inside from 30% on, 1.5 from 90%, 3 never.
    Files.writeString(
        folder.resolve("at.csv"), "a,b,y\n50,0,0.3\n51,0,-0.3\n52,0,1.5\n53,0,3\n54,0,\n,0,1\n");

    JsonNode page = report("--train @one.csv --at @at.csv --chunks 2" + ONE_ROW);

    List<Double> covered = new ArrayList<>();
    page.at("/accuracy/calibration").forEach(point -> covered.add(point.get(1).asDouble()));
    assertThat(covered).containsExactly(0.0, 0.0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.75, 0.75, 0.75);
    assertThat(page.at("/accuracy/mae").asDouble()).isCloseTo(5.1 / 4, within(1e-12));
    assertThat(page.at("/statuses/missing_input").asInt()).isEqualTo(1);
    assertThat(page.at("/maps/varying").asInt()).isEqualTo(1);
    assertThat(page.at("/maps/profiles/0/count").toString()).isEqualTo("[1,1,1,1,1]");
  }

  @Test
  void scoresAreThoseOfEvaluateWhenSearchesStopEarly() throws IOException {
    Random random = new Random(1);
    for (String name : List.of("train.csv", "test.csv")) {
      StringBuilder text = new StringBuilder("a,b,c,y\n");
      for (int row = 0; row < 200; row++) {
        double[] x = random.doubles(3).toArray();
        text.append(x[0] + "," + x[1] + "," + x[2] + "," + Math.sin(6 * x[2] + x[1]) + "\n");
      }
      Files.writeString(folder.resolve(name), text);
    }
    String model =
        "--train @train.csv --response y --kernel matern32 --theta 9,1,0.2 --nugget 1e-4"
            + " --process-variance local --size 8 --min-reduction 1e-3 --level 0.8";
    JsonNode expected = JSON.readTree(succeed("evaluate --json --test @test.csv " + model));

    JsonNode page = report("--at @test.csv " + model);

    for (String score : List.of("rows", "rmse", "mae", "crps", "interval_score", "coverage")) {
      assertThat(page.get("accuracy").get(score).asDouble())
          .as(score)
          .isCloseTo(expected.get(score).asDouble(), withinPercentage(1e-8));
    }
    assertThat(page.at("/maps/surfaces").findValuesAsText("name"))
        .containsExactly("b", "c", "a", "c", "a", "b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--transform log", "--transform sqrt --bounds 0,", "--bounds 0,3"})
  void scoresAreThoseOfEvaluateThroughATransformAndBounds(String warp) throws IOException {
    Random random = new Random(2);
    for (String name : List.of("train.csv", "test.csv")) {
      StringBuilder text = new StringBuilder("a,y\n");
      for (int row = 0; row < 150; row++) {
        double a = random.nextDouble();
        double z = 1.2 * Math.sin(6 * a) + 0.3 * random.nextGaussian();
        double y =
            warp.contains("log") ? Math.exp(z) : Math.min(3, Math.pow(Math.max(0, z + 1), 2));
        text.append(a + "," + y + "\n");
      }
      Files.writeString(folder.resolve(name), text);
    }
    succeed(
        "fit --train @train.csv --out @model --response y --kernel gaussian --theta 0.1 --nugget 0.1"
            + " --process-variance local --size 12 --level 0.8 "
            + warp);
    JsonNode expected = JSON.readTree(succeed("evaluate --json --test @test.csv --model @model"));
    JsonNode atHalf =
        JSON.readTree(succeed("evaluate --json --test @test.csv --model @model --level 0.5"));

    JsonNode page = report("--at @test.csv --model @model");

    for (String score : List.of("rows", "rmse", "crps", "interval_score", "coverage")) {
      assertThat(page.get("accuracy").get(score).asDouble())
          .as(score)
          .isCloseTo(expected.get(score).asDouble(), withinPercentage(1e-5));
    }
    assertThat(page.at("/accuracy/calibration/4/1")).isEqualTo(atHalf.get("coverage"));
    assertThat(page.at("/summaries/histograms")).hasSize(warp.contains("transform") ? 2 : 1);
    assertThat(page.at("/summaries/variogram").size()).isGreaterThan(5);
  }

  /** The scores are those that the same release's evaluate gave. */
  @Test
  void aResultOfTheFirstReleaseStillHasItsPage() throws IOException {
    succeed("report --predictions src/test/resources/result-1/out --out @report.html");

    JsonNode expected =
        JSON.readTree(Files.readString(Path.of("src/test/resources/result-1/scores.json")));
    for (String score : List.of("rows", "rmse", "mae", "crps", "interval_score", "coverage")) {
      assertThat(page().get("accuracy").get(score).asDouble())
          .as(score)
          .isCloseTo(expected.get(score).asDouble(), withinPercentage(1e-8));
    }
    assertThat(page().at("/model/Kernel").asText()).isEqualTo("gaussian (given)");
  }

  @Test
  void namesCannotLeaveTheData() throws IOException {
    List<String> names = List.of("</script><b>$1", "=<!--/*slot:data*/");
    Files.writeString(folder.resolve("odd.csv"), String.join(",", names) + ",y\n0,0,2\n1,1,3\n");

    JsonNode page = report("--train @odd.csv --at @odd.csv --format csv" + ONE_ROW);

    assertThat(page.get("inputs").findValuesAsText("name")).isEqualTo(names);
    assertThat(folder.resolve("report.html")).content(UTF_8).doesNotContain(names);
  }

  @Test
  void aRunWithNoLocationsHasAPage() throws IOException {
    Files.writeString(folder.resolve("none.csv"), "a,b\n");
    for (String format : List.of("parquet", "csv", "arrow")) {
      JsonNode page = report("--train @one.csv --at @none.csv --format " + format + ONE_ROW);

      assertThat(page.get("summary").asText()).startsWith("0 locations");
    }
  }

  @Test
  void refusalsNameTheCauseAndLoseNothing() throws IOException {
    report("--train @one.csv --at @one.csv" + ONE_ROW);
    succeed("fit --train @one.csv --out @model" + ONE_ROW);

    refuses("--predictions @out --out @report.html", "Pass --overwrite");
    refuses("--predictions @out --out @one.csv --overwrite", "not a localgp report");
    refuses("--predictions @out --out @out/report.html", "inside --predictions");
    refuses("--predictions @out --out @one.csv/report.html", "Cannot write --out");
    refuses("--predictions @nothing --out @new.html", "not a finished localgp result");
    refuses("--predictions @model --out @new.html", "holds no predictions");
    Files.copy(folder.resolve("one.csv"), folder.resolve("out/extra.csv"));
    refuses("--predictions @out --out @new.html", "extra.csv");
    assertThat(folder.resolve("one.csv")).hasContent("a,b,y\n0,0,2\n");
    assertThat(folder.resolve("new.html")).doesNotExist();
  }

  private void refuses(String options, String phrase) {
    Run.of(words("report " + options)).assertRefused(phrase);
  }
}

package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import localgp.internal.cli.Run;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

/** Sources, correlated responses and forecasts, from the files to the scores. */
class BorrowingJobTest extends SmallJobs {
  private static double fine(double a, double b) {
    return 50 + 10 * field(a, b) + 3 * a;
  }

  @Test
  void aSourceIsNamedInWords() throws IOException {
    Path train =
        csv(
            "sensor,y",
            300,
            (a, b) ->
                random.nextInt(20) == 0
                    ? "gauge," + fine(a, b)
                    : "radar," + (field(a, b) + 0.02 * random.nextGaussian()));
    Path model = folder.resolve("model");
    assertThat(
            Run.succeeding(
                    "fit --response y --source sensor", QUICK, "--train", train, "--out", model)
                .out())
        .contains("'gauge' has a correlation of");
    Path out = predicted(model, csv("sensor", 100, (a, b) -> "gauge"), "--gradient");
    assertThat(meanError(out, row -> fine(number(row, "a"), number(row, "b")))).isLessThan(0.6);
    assertThat(rows(out).get(0)).containsKey("gradient_a").doesNotContainKey("gradient_sensor");
    Run.of(
            "update --model",
            model,
            "--train",
            csv("sensor,y", 3, (a, b) -> "buoy,1"),
            "--out",
            folder.resolve("more"))
        .assertRefused("--source", "does not know");
    Run.of(
            "fit --response y --source sensor --design partitioned --train",
            train,
            "--out",
            folder.resolve("cut"))
        .assertRefused("--source needs all");
  }

  @Test
  void correlatedResponsesHelpEachOtherAndAreDrawnTogether() throws IOException {
    Path train =
        csv(
            "coarse,fine",
            200,
            (a, b) -> field(a, b) + "," + (random.nextInt(12) == 0 ? fine(a, b) : ""));
    Path model = folder.resolve("model");
    assertThat(
            Run.succeeding(
                    "fit --responses fine,coarse --correlated",
                    QUICK,
                    "--train",
                    train,
                    "--out",
                    model)
                .out())
        .contains("'fine' has a correlation of");
    Path test = csv("coarse,fine", 100, (a, b) -> field(a, b) + "," + fine(a, b));
    assertThat(scores("--model", model, "--test", test).at("/responses/fine/rmse").asDouble())
        .isLessThan(0.7);
    Run.succeeding(
        "report --predictions",
        predicted(model, test, "--gradient"),
        "--out",
        folder.resolve("report.html"));

    Path far = Files.writeString(folder.resolve("far.csv"), "a,b\n1.5,0.5\n");
    List<double[]> draws =
        Pattern.compile("\\[(.*?)]")
            .matcher(lines(predicted(model, far, "--draws 200")).get(1))
            .results()
            .map(
                list ->
                    Arrays.stream(list.group(1).split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toList();
    assertThat(new PearsonsCorrelation().correlation(draws.get(0), draws.get(1)))
        .isGreaterThan(0.8);
    Run.of("evaluate --model", model).assertRefused("--correlated");
    Run.of("suggest --count 1 --response fine --model", model).assertRefused("--correlated");
  }

  @Test
  void forecastsAreScoredFromEarlierRowsAlone() throws IOException {
    StringBuilder text = new StringBuilder("date,y\n");
    double walk = 0;
    for (int day = 0; day < 400; day++) {
      walk += 0.1 * random.nextGaussian();
      text.append(LocalDate.of(2024, 1, 1).plusDays(day))
          .append(',')
          .append(walk + (day % 7 < 2 ? 3 : 0))
          .append('\n');
    }
    Path train = Files.writeString(folder.resolve("days.csv"), text);
    Path model = folder.resolve("model");
    assertThat(
            Run.succeeding("fit --response y --inputs date --train", train, "--out", model).out())
        .contains("along date with the period 7 ");
    JsonNode near = scores("--model", model, "--ahead date=1");
    JsonNode far = scores("--model", model, "--ahead date=25");
    assertThat(far.get("rows").asInt()).isEqualTo(375);
    // A random walk strays by its step times the root of the time.
    assertThat(near.get("mae").asDouble()).isBetween(0.07, 0.13);
    assertThat(far.get("mae").asDouble()).isBetween(0.25, 0.65);
    assertThat(far.get("coverage").asDouble()).isGreaterThan(0.88);
    Run.of("evaluate --ahead date=0 --model", model).assertRefused("NAME=STEP");
    Run.of("evaluate --ahead time=1 --model", model).assertRefused("'date'");
  }
}

package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import localgp.internal.cli.Run;
import localgp.internal.distribution.ErrorDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Words, limits, counts, failed runs and missing inputs, from the files to the scores. */
class RecordedResponsesTest extends SmallJobs {
  private static final String PARTITIONED = "--design partitioned --region-rows 150";

  @ParameterizedTest
  @ValueSource(strings = {"", PARTITIONED})
  void twoWordsGiveAProbabilityWithItsOwnScores(String design) throws IOException {
    BiFunction<Double, Double, Object> seen =
        (a, b) ->
            field(a, b) + random.nextGaussian() > 0 ? (a < b ? "Present" : "present") : "absent";
    Path model = fitted(csv("y", 600, seen), design);
    Path test = csv("y", 400, seen);
    Path out = predicted(model, test, "");
    assertThat(meanError(out, row -> ErrorDistribution.normalBelow(field(row)))).isLessThan(0.07);
    double brier =
        rows(out).stream()
            .mapToDouble(
                row ->
                    Math.pow(
                        number(row, "prediction") - (row.get("y").equals("absent") ? 0 : 1), 2))
            .average()
            .orElseThrow();
    JsonNode scores = scores("--model", model, "--test", test);
    assertThat(scores.get("brier").asDouble()).isCloseTo(brier, within(1e-12));
    assertThat(scores.get("auc").asDouble()).isGreaterThan(0.8);
    assertThat(scores.get("reliability")).hasSize(10);
    Path report = folder.resolve("report.html");
    Run.succeeding("report --predictions", out, "--out", report);
    assertThat(Files.readString(report))
        .contains("\"brier\":" + ("" + brier).substring(0, 8), "\"reliability\":[[");
    Run.of("evaluate --model", model, "--test", csv("y", 5, (a, b) -> "maybe"))
        .assertRefused("'maybe'", "knows only");
    assertThat(
            Run.succeeding(
                    "update --model",
                    model,
                    "--train",
                    csv("y", 3, (a, b) -> "present"),
                    "--out",
                    folder.resolve("more"))
                .out())
        .contains("Added 3 rows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", PARTITIONED})
  void aLimitIsAMeasurementAsTextOrAsAColumn(String design) throws IOException {
    Path text =
        csv(
            "y",
            500,
            (a, b) -> {
              double y = field(a, b) + 0.2 * random.nextGaussian();
              return y < -0.5 ? "< -0.5" : y > 1.5 ? ">1.5" : y;
            });
    String flagged =
        Files.readString(text)
            .replace("a,b,y", "a,b,y,side")
            .replaceAll("< (.*)", "$1,-1")
            .replaceAll(">(.*)", "$1,1")
            .replaceAll("(?m)^([^,\n]*,[^,\n]*,[^,\n]*)$", "$1,");
    Path at = csv("c", 200, (a, b) -> 0);
    Path out = predicted(fitted(text, design), at, "");
    assertThat(meanError(out, SmallJobs::field)).isLessThan(0.13);
    assertThat(rows(out)).anyMatch(row -> number(row, "prediction") < -1);
    Path model =
        fitted(
            Files.writeString(folder.resolve("flagged.csv"), flagged), design + " --censored side");
    assertThat(rows(predicted(model, at, ""))).isEqualTo(rows(out));
    long measured =
        Files.readAllLines(text).stream().skip(1).filter(line -> !line.matches(".*[<>].*")).count();
    assertThat(
            scores("--model", model, "--test", folder.resolve("flagged.csv")).get("rows").asLong())
        .isEqualTo(measured);
  }

  @Test
  void eachOfSeveralResponsesHasItsOwnLimitsOrWords() throws IOException {
    Path train =
        csv(
            "lead,zinc,ore",
            200,
            (a, b) ->
                (a < 0.3 ? "<0.3" : a)
                    + ","
                    + (b < 0.5 ? "<0.5" : b)
                    + ","
                    + (a > b ? "yes" : "no"));
    Path model = folder.resolve("model");
    Run.succeeding(
        "fit --responses lead,zinc,ore --transform none", QUICK, "--train", train, "--out", model);
    for (Map<String, String> row : rows(predicted(model, csv("c", 50, (a, b) -> 0), ""))) {
      assertThat(Math.max(0.3, number(row, "prediction_lead")))
          .isCloseTo(Math.max(0.3, number(row, "a")), within(0.03));
      assertThat(Math.max(0.5, number(row, "prediction_zinc")))
          .isCloseTo(Math.max(0.5, number(row, "b")), within(0.03));
      assertThat(number(row, "prediction_ore")).isBetween(0.0, 1.0);
    }
  }

  @Test
  void textThatIsNoLimitIsRefusedWithoutAdviceToDropIt() throws IOException {
    Run run =
        Run.of(
            "fit --response y --train",
            csv("y", 50, (a, b) -> a < 0.2 ? "<LOD" : a < 0.4 ? "<0.4" : a),
            "--out",
            folder.resolve("model"));
    run.assertRefused("'<LOD'", "write that limit");
    assertThat(run.err()).doesNotContain("--missing");
    Run.of(
            "fit --response y --censored below --train",
            csv("y,below", 50, (a, b) -> a + "," + (a < 0.2)),
            "--out",
            folder.resolve("model"))
        .assertRefused("-1 for below");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", PARTITIONED})
  void aCountIsInProportionToItsExposure(String design) throws IOException {
    BiFunction<Double, Double, Object> counted =
        (a, b) -> {
          double hours = 0.5 + 4 * random.nextDouble();
          int count = 0;
          for (double sum = -Math.log(random.nextDouble());
              sum < hours * Math.exp(field(a, b));
              sum -= Math.log(random.nextDouble())) {
            count++;
          }
          return hours + "," + count;
        };
    Path model = fitted(csv("hours,y", 500, counted), design + " --inputs a,b --exposure hours");
    Path out = predicted(model, csv("hours", 200, (a, b) -> 100), "");
    assertThat(rows(out))
        .allMatch(
            row ->
                row.get("prediction_status").equals("ok")
                    && number(row, "prediction_upper") % 1 == 0);
    assertThat(meanError(out, row -> 100 * Math.exp(field(row)))).isLessThan(20);
    assertThat(
            scores("--model", model, "--test", csv("hours,y", 300, counted))
                .get("deviance")
                .asDouble())
        .isBetween(0.8, 1.4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", PARTITIONED})
  void failedRunsAreNoPlaceToBeOk(String design) throws IOException {
    for (String failure : List.of("", "1e6")) {
      Path train = csv("y", 500, (a, b) -> a > 0.7 ? failure : field(a, b));
      Path model = fitted(train, design);
      for (Map<String, String> row : rows(predicted(model, csv("c", 100, (a, b) -> 0), ""))) {
        if (Math.abs(number(row, "a") - 0.7) > 0.07) {
          assertThat(row.get("prediction_status").equals("ok")).isEqualTo(number(row, "a") < 0.7);
        }
      }
      assertThat(rows(predicted(model, train, "--fill")))
          .noneMatch(row -> row.get("prediction_status").equals("among_failures"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", PARTITIONED})
  void mostRowsAreNotDroppedForOneInput(String design) throws IOException {
    Path train =
        csv(
            "c,y",
            500,
            (a, b) -> {
              double c = random.nextDouble();
              return (random.nextInt(10) == 0 ? c : "") + "," + (field(a, b) + 0.3 * c);
            });
    Path model = folder.resolve("model");
    assertThat(
            Run.succeeding("fit --response y", QUICK, design, "--train", train, "--out", model)
                .out())
        .contains("lack c are kept");
    assertThat(
            meanError(
                predicted(model, csv("c", 100, (a, b) -> a < 0.5 ? "" : 0.5), ""),
                row -> field(row) + 0.15))
        .isLessThan(0.05);
    assertThat(
            Run.succeeding(
                    "fit --response y --missing-inputs drop",
                    QUICK,
                    "--train",
                    train,
                    "--out",
                    folder.resolve("few"))
                .err())
        .contains("Dropped 4");
  }
}

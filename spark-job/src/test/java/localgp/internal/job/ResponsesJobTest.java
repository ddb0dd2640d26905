package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import localgp.internal.cli.Run;
import localgp.internal.publish.Faults;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several responses from the command line, against runs of one at a time. */
class ResponsesJobTest extends JobFixture {
  private static final String GIVEN =
      "--inputs a,b --kernel matern52 --theta 0.3 --nugget 1e-3 --process-variance local --size 20";
  private static final List<String> RESPONSES = List.of("p", "Q", "r");

  private Path train;

  /** Q lacks every seventh row, row 4 lacks every response, and row 9 an input. */
  @BeforeEach
  void prepare() throws IOException {
    Faults.register(spark.sparkContext().hadoopConfiguration());
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("a,b,p,Q,r"));
    for (int row = 0; row < 80; row++) {
      double a = random.nextDouble();
      double b = random.nextDouble();
      String responses =
          Math.sin(4 * a) + "," + (row % 7 == 0 ? "" : 100 * a * b) + "," + Math.exp(b);
      lines.add((row == 9 ? "" : a) + "," + b + "," + (row == 4 ? ",," : responses));
    }
    train = Files.write(folder.resolve("train.csv"), lines);
  }

  @AfterEach
  void healFileSystem() {
    Faults.set(Faults.NONE);
  }

  private List<String[]> predicted(Object... options) throws IOException {
    Path out = folder.resolve("out");
    Run.succeeding(
        "predict --grid a=0:1:4,b=0:1:3 --gradient --format csv --overwrite --out", out, options);
    return lines(out).stream().map(line -> line.split(",", -1)).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--shared-kernel"})
  void oneModelAndOneRunHoldWhatEachResponseGivesAlone(String sharing) throws IOException {
    Path model = folder.resolve("model");
    Run fit =
        Run.succeeding("fit --responses p,q,r --train", train, GIVEN, sharing, "--out", model);
    assertThat(fit.err()).contains("2 for 'p', 14 for 'Q', 2 for 'r'");
    assertThat(fit.out().contains("made 2 times")).isEqualTo(!sharing.isEmpty());
    List<String[]> direct = predicted("--responses p,q,r --train", train, GIVEN, sharing);
    List<String[]> saved = predicted("--model", model);
    assertThat(saved).containsExactlyElementsOf(direct);
    assertThat(Files.readAllLines(parts(folder.resolve("out")).get(0)).get(0))
        .contains(
            "row_index,prediction_p,prediction_variance_p,",
            "prediction_status_Q,gradient_a_Q,gradient_b_Q,prediction_r,");
    JsonNode second = record(folder.resolve("out")).at("/responses/1");
    assertThat(second.at("/training/dropped_rows").asInt()).isEqualTo(14);
    assertThat(second.at("/status_counts/ok").asInt()).isEqualTo(12);

    for (int response = 0; response < RESPONSES.size(); response++) {
      List<String[]> alone =
          predicted("--response", RESPONSES.get(response), "--train", train, GIVEN);
      for (int row = 0; row < alone.size(); row++) {
        assertThat(Arrays.copyOfRange(saved.get(row), 3 + 7 * response, 10 + 7 * response))
            .isEqualTo(Arrays.copyOfRange(alone.get(row), 3, 10));
      }
    }
    assertThat(predicted("--diagnostics --response q --model", model))
        .containsExactlyElementsOf(predicted("--diagnostics --response Q --train", train, GIVEN));
    Run.of("evaluate --responses p,r --model", model)
        .assertRefused("--responses is settled by --model");
    Run.of("explain --point 0,0 --model", model).assertRefused("one response", "--response");
  }

  @Test
  void evaluateScoresEachOnItsOwnRows() throws IOException {
    for (Object[] how : List.of(new Object[0], new Object[] {"--test", train})) {
      JsonNode all =
          json(
              Run.succeeding(
                      "evaluate --json --chunks 2 --responses p,Q --train", train, GIVEN, how)
                  .out());
      for (String response : List.of("p", "Q")) {
        assertThat(all.at("/responses/" + response))
            .isEqualTo(
                json(
                    Run.succeeding(
                            "evaluate --json --chunks 2 --response",
                            response,
                            "--train",
                            train,
                            GIVEN,
                            how)
                        .out()));
      }
    }
  }

  @Test
  void aRunIsResumed_andItsReportHasEveryResponse() throws IOException {
    Object[] job = {
      "predict --format csv --draws 2 --responses p,Q --shared-kernel --train",
      train,
      GIVEN,
      "--grid a=0:1:4,b=0:1:3"
    };
    Path out = folder.resolve("out");
    Run.succeeding(job, "--out", folder.resolve("expected"));
    Faults.set(Faults.failing("create .*/chunk-3-.*"));
    assertThat(Run.of(job, "--chunks 4 --out disk://" + out).status()).isOne();
    Faults.set(Faults.NONE);
    Run.succeeding(job, "--resume --out disk://" + out);
    assertThat(lines(out)).isEqualTo(lines(folder.resolve("expected")));

    Run.succeeding("report --predictions", out, "--out", folder.resolve("report.html"));
    JsonNode page =
        json(
            StringUtils.substringBetween(
                Files.readString(folder.resolve("report.html")),
                "application/json\">",
                "</script>"));
    assertThat(page.at("/responses/1/response").asText()).isEqualTo("Q");
    assertThat(page.at("/responses/0/maps/surfaces/0/prediction/5").asDouble())
        .isCloseTo(Math.sin(4 / 3.0), within(0.05));
    assertThat(page.at("/responses/1/maps/surfaces/0/prediction/5").asDouble())
        .isCloseTo(100 / 6.0, within(1.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--responses p,r --response p|but not both",
        "--response p --shared-kernel|needs --responses",
        "--responses p,P|a response twice",
        "--responses p,s|no column 's'",
        "--responses p,Q,r --draws 1000|limit of 2000",
        "--responses p,Q --strict|column 'a'",
        "--responses p,lower_p --rename r=lower_p|prediction_lower_p"
      })
  void whatCannotBeDoneIsRefused(String options, String words) {
    Run.of(
            "predict --inputs a,b --grid a=0:1:2,b=0:1:2 --train",
            train,
            "--out",
            folder.resolve("out"),
            options)
        .assertRefused(words);
  }
}

package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import localgp.internal.cli.Run;
import org.junit.jupiter.api.Test;

/** With one row in a sub-design, a prediction is that row's response times its correlation. */
class EvaluateTest extends JobFixture {
  private static final String ONE_ROW =
      "--response y --kernel exponential --theta 1 --nugget 0 --mean zero --process-variance 1"
          + " --size 1";

  private Object[] evaluate() throws IOException {
    return new Object[] {"evaluate --train", write("t.csv", "x,y", "0,1", "1,2", "3,-4"), ONE_ROW};
  }

  @Test
  void leavesEachRowOutOfItsOwnSearch() throws IOException {
    JsonNode scores = json(Run.succeeding(evaluate(), "--json --chunks 2").out());

    double a = 1 - 2 * Math.exp(-1);
    double b = 2 - Math.exp(-1);
    double c = 4 + 2 * Math.exp(-2);
    assertThat(scores.path("rows").asInt()).isEqualTo(3);
    assertThat(scores.path("mae").asDouble()).isCloseTo((a + b + c) / 3, within(1e-12));
    assertThat(scores.path("rmse").asDouble())
        .isCloseTo(Math.sqrt((a * a + b * b + c * c) / 3), within(1e-12));
    assertThat(scores.path("coverage").asDouble()).isEqualTo(2.0 / 3);
  }

  @Test
  void scoresATestSetLessItsIncompleteRows() throws IOException {
    Path test = write("test.csv", "y,x", Math.exp(-1) + ",-1", "NA,2", "5,");

    Run run = Run.succeeding(evaluate(), "--json --chunks 3 --test", test);

    JsonNode scores = json(run.out());
    double deviation = Math.sqrt(1 - Math.exp(-2));
    assertThat(scores.path("rows").asInt()).isOne();
    assertThat(scores.path("crps").asDouble())
        .isCloseTo(deviation * (Math.sqrt(2) - 1) / Math.sqrt(Math.PI), within(1e-9));
    assertThat(scores.path("interval_score").asDouble())
        .isCloseTo(2 * 1.959964 * deviation, within(1e-6));
    assertThat(run.err()).contains("Left out 2 test rows");
    assertThat(Run.succeeding(evaluate(), "--test", test).out()).contains("1 test row", "CRPS");
  }

  @Test
  void refusesWhenThereIsNothingToScore() throws IOException {
    Run.of(evaluate(), "--test", write("a.csv", "x,y", "1,NA", "NA,1")).assertRefused("no row");
    Run.of(evaluate(), "--test", write("b.csv", "x", "1")).assertRefused("no column 'y'");
    Run.of("evaluate --train", write("c.csv", "x,y", "0.5,1"), ONE_ROW).assertRefused("--test");
  }

  @Test
  void aGroupIsLeftOutWhole() throws IOException {
    Path train = write("g.csv", "x,site,y", "9,p,NA", "0,p,1", "1,p,2", "3,q,-4");
    Object[] job = {"evaluate --inputs x --train", train, ONE_ROW};

    JsonNode scores = json(Run.succeeding(job, "--group SITE --json --chunks 2").out());

    double errors = (1 + 4 * Math.exp(-3)) + (2 + 4 * Math.exp(-2)) + (4 + 2 * Math.exp(-2));
    assertThat(scores.path("mae").asDouble()).isCloseTo(errors / 3, within(1e-12));
    assertThat(scores.path("groups").asInt()).isEqualTo(2);
    assertThat(Run.succeeding(job, "--group site,x").out()).contains("each of 3 groups");
    Run.of(job, "--group line").assertRefused("no column 'line' for --group");
    Run.of(job, "--group site --test", train).assertRefused("not both");
    Run.of(
            "evaluate --inputs x --group g --train",
            write("h.csv", "x,g,y", "0,1,1", "1,1.0,2"),
            ONE_ROW)
        .assertRefused("same values in --group");
  }

  @Test
  void saysWhenSitesFlatterTheScoreAndASavedModelGroupsByItsInputs() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("east,north,day,y"));
    for (int site = 0; site < 20; site++) {
      String place = random.nextDouble() + "," + random.nextDouble();
      double offset = random.nextGaussian();
      for (int day = 0; day < 30; day++) {
        lines.add(place + "," + day + ".5," + (offset + 0.05 * random.nextGaussian()));
      }
    }
    Path model = folder.resolve("model");
    Run.succeeding(
        "fit --response y --kernel gaussian --theta 0.01,0.01,1000 --nugget 0.01 --size 5",
        "--process-variance 1 --train",
        write("s.csv", lines.toArray(String[]::new)),
        "--out",
        model);

    Run rows = Run.succeeding("evaluate --json --model", model);
    Run sites = Run.succeeding("evaluate --json --group East,north --model", model);

    assertThat(rows.err()).contains("Warning: The rows lie in 20 sites", "--group east,north");
    assertThat(sites.err()).doesNotContain("flatter");
    assertThat(json(rows.out()).path("rmse").asDouble()).isLessThan(0.1);
    assertThat(json(sites.out()).path("rmse").asDouble()).isGreaterThan(0.5);
    Run.of("evaluate --group name --model", model).assertRefused("holds only its inputs");
  }

  /**
   * Were the errors that set the calibration scored under it, 190 of 200 would always be inside.
   */
  @Test
  void coverageIsMeasuredAndNotTheCalibrationsOwnTarget() throws IOException {
    List<Long> inside = new ArrayList<>();
    for (int seed = 1; seed <= 4; seed++) {
      Random random = new Random(seed);
      Stream<String> rows =
          random
              .doubles(200)
              .mapToObj(x -> x + "," + (Math.sin(9 * x) + x * x * random.nextGaussian()));
      Path train = write("t.csv", Stream.concat(Stream.of("x,y"), rows).toArray(String[]::new));
      Run run =
          Run.succeeding(
              "evaluate --json --response y --kernel gaussian --theta 0.05 --nugget 0.1 --size 10 --train",
              train);
      assertThat(run.err()).contains("calibration").doesNotContain("flatter");
      inside.add(Math.round(200 * json(run.out()).path("coverage").asDouble()));
    }
    assertThat(inside).allMatch(count -> count >= 170).anyMatch(count -> Math.abs(count - 190) > 1);
  }
}

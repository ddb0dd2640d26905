package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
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
}

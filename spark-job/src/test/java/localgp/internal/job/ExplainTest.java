package localgp.internal.job;

import static java.lang.Double.parseDouble;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import localgp.internal.cli.Run;
import org.junit.jupiter.api.Test;

class ExplainTest extends JobFixture {
  private static final Object[] PAPER = {
    "explain --train",
    REFERENCE.resolve("paper-2d-design.csv"),
    "--response y --kernel gaussian --theta 3 --nugget 0 --process-variance 1 --size 30",
    "--candidates all"
  };

  @Test
  void printsThePapersTrace() throws IOException {
    Run run = Run.succeeding(PAPER, "--point 0.216,0.303");

    assertThat(run.out()).startsWith("stage,row,variance,radius,candidates\n");
    assertThat(cells(run.out().lines().toList()))
        .zipSatisfy(
            cells(Files.readAllLines(REFERENCE.resolve("paper-2d-trace.csv"))),
            (found, right) -> {
              assertThat(List.of(found[0], found[1], found[4]))
                  .containsExactly(right[0], right[1], right[6]);
              for (int column = 2; column < 4; column++) {
                assertThat(parseDouble(found[column]))
                    .isCloseTo(parseDouble(right[column + 2]), withinPercentage(1e-3));
              }
            });
  }

  @Test
  void theFeatureMethodStatesItsMemoryAndAddsTheCone() {
    Run run = Run.succeeding(PAPER, "--point 0.216,0.303 --method feature --features 200");

    assertThat(run.err()).containsSubsequence("takes up to", "MB", "200 features capture");
    assertThat(run.out()).startsWith("stage,row,variance,radius,candidates,cone\n");
    String[] stage = cells(run.out().lines().toList()).get(20);
    assertThat(Integer.parseInt(stage[5])).isBetween(8, Integer.parseInt(stage[4]) - 1);
  }

  @Test
  void aPointNeedsAValueForEachInput() {
    Run.of(PAPER, "--point -1").assertRefused("1 value", "x1, x2");
    Run.of(PAPER, "--point 1,x").assertRefused("got 'x'");
  }
}

package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import localgp.internal.cli.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuggestJobTest extends JobFixture {
  private static final String MODEL =
      "suggest --train ../data-samples/surface-train.csv --response y --kernel matern52 --theta 0.3"
          + " --nugget 1e-4 --method patch --size 20";

  private static List<String[]> printed(Run run) {
    return cells(run.out().lines().toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"map", "maximum", "threshold --above -0.5"})
  void theBatchIsTheSameInAnyNumberOfChunks(String goal) {
    String job = MODEL + " --grid x1=-2.2:2.2:90,x2=-2.2:2.2:80 --count 8 --goal " + goal;

    Run whole = Run.succeeding(job, "--chunks 1");

    assertThat(printed(whole)).hasSize(8);
    assertThat(Run.succeeding(job, "--chunks 5").out()).isEqualTo(whole.out());
  }

  @Test
  void candidatesKeepTheirColumnsAsText() throws IOException {
    Path at = write("at.csv", "site,x1,x2", "known,0,0", "gap,,1", "=far(),3,3");

    Run run = Run.succeeding(MODEL, "--count 3 --at", at);

    assertThat(run.out())
        .startsWith(
            "site,x1,x2,row_index,prediction,prediction_lower,prediction_upper,prediction_status,"
                + "expected_gain\n'=far(),3,3,2,");
    assertThat(printed(run)).hasSize(2);
    assertThat(run.err()).contains("Only 2 candidates");
  }

  @Test
  void madeUpPlacesNameTheirLevelsAndAvoidFailedRuns() throws IOException {
    List<String> lines = new ArrayList<>(List.of("x,metal,y"));
    for (int row = 0; row < 40; row++) {
      double x = row / 39.0;
      boolean fails = x > 0.4 && x < 0.7;
      lines.add(x + (row % 2 == 0 ? ",tin," : ",zinc,") + (fails ? "" : Math.sin(9 * x) + row % 2));
    }
    Path runs = Files.write(folder.resolve("runs.csv"), lines);
    Path ran =
        Files.write(
            folder.resolve("ran.csv"), lines.stream().filter(line -> !line.endsWith(",")).toList());
    String suggest = "suggest --response y --inputs x,metal --count 4 --train";
    Object[] job = {suggest, ran};
    Predicate<String[]> inHole = row -> Math.abs(Double.parseDouble(row[0]) - 0.55) < 0.12;

    assertThat(printed(Run.succeeding(job))).anyMatch(inHole);
    assertThat(printed(Run.succeeding(suggest, runs))).noneMatch(inHole);
    assertThat(printed(Run.succeeding(job, "--failed", runs)))
        .hasSize(4)
        .noneMatch(inHole)
        .allMatch(row -> Set.of("tin", "zinc").contains(row[1]));
  }

  @ParameterizedTest
  @CsvSource({
    "'', --count N is missing",
    "--count few, --count must be a whole number",
    "--count 0, from 1 to",
    "--count 1 --goal best, --goal must be one of",
    "--count 1 --goal threshold, needs --above",
    "--count 1 --design partitioned, cannot use a partitioned design"
  })
  void whatCannotBeDoneIsRefused(String more, String cause) {
    Run.of(MODEL, more).assertRefused(cause);
  }
}

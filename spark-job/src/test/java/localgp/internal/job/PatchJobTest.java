package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import localgp.LocalGP;
import localgp.internal.cli.Run;
import localgp.internal.engine.PatchCosts;
import localgp.internal.publish.Faults;
import localgp.settings.Settings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** With patches, the way that locations travel changes no bit. */
class PatchJobTest extends JobFixture {
  private static final Settings GIVEN =
      Settings.defaults()
          .with("kernel", "matern52")
          .with("theta", "0.3")
          .with("nugget", "1e-4")
          .with("process-variance", "local")
          .with("method", "patch")
          .with("size", "20")
          .with("candidates", "60");
  private static final int LOCATIONS = 3_000;
  private static final int INCOMPLETE = 7;

  private final double[][] training = sample(1_200, 1);
  private final double[][] locations = sample(LOCATIONS, 2);
  private Path train;
  private Path at;

  private static double[][] sample(int rows, long seed) {
    Random random = new Random(seed);
    double[][] sample = new double[rows][];
    for (int row = 0; row < rows; row++) {
      double a = random.nextDouble();
      double b = random.nextDouble();
      sample[row] = new double[] {a, b, StrictMath.sin(5 * a) + b * b};
    }
    return sample;
  }

  private Path csv(String name, double[][] rows) throws IOException {
    List<String> lines = new ArrayList<>(List.of("a,b,y"));
    for (double[] row : rows) {
      lines.add(row[0] + "," + row[1] + "," + row[2]);
    }
    return Files.write(folder.resolve(name), lines);
  }

  @BeforeEach
  void prepare() throws IOException {
    Faults.register(spark.sparkContext().hadoopConfiguration());
    locations[INCOMPLETE][0] = Double.NaN;
    train = csv("train.csv", training);
    at = csv("at.csv", locations);
  }

  @AfterEach
  void restore() {
    Faults.set(Faults.NONE);
    spark.sparkContext().conf().remove(PatchCosts.GATHER);
  }

  private Run run(String command, String gather, Object... more) {
    spark.sparkContext().conf().set(PatchCosts.GATHER, gather);
    Object[] model =
        GIVEN.asText().entrySet().stream()
            .map(o -> "--" + o.getKey() + "=" + o.getValue())
            .toArray();
    return Run.of(command, "--response y --train", train, model, more);
  }

  private Run predict(String out, String gather, String more) {
    return run(
        "predict --format csv", gather, "--at", at, "--out disk://" + folder.resolve(out), more);
  }

  private List<String> predicted(String out, String gather, String more) throws IOException {
    Run run = predict(out, gather, more);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err().contains("Gathering")).isEqualTo(gather.equals("always"));
    assertThat(run.err()).doesNotContain("max-distance");
    return lines(folder.resolve(out));
  }

  /** One chunk is read by its own task, and eleven of one small file through a shuffle. */
  @Test
  void anyChunksGatheredOrNotGiveWhatTheJavaApiDoes() throws IOException {
    List<String> expected = predicted("one", "auto", "--diagnostics --chunks 1");
    assertThat(predicted("many", "never", "--diagnostics --chunks 11")).isEqualTo(expected);
    assertThat(predicted("few", "always", "--diagnostics --chunks 2")).isEqualTo(expected);
    assertThat(predicted("both", "always", "--diagnostics --chunks 11")).isEqualTo(expected);

    LocalGP model =
        LocalGP.fit(
            Arrays.stream(training)
                .map(row -> new double[] {row[0], row[1]})
                .toArray(double[][]::new),
            Arrays.stream(training).mapToDouble(row -> row[2]).toArray(),
            GIVEN);
    assertThat(expected.get(INCOMPLETE)).endsWith(",7,,,,,missing_input,,,");
    for (int row = 0; row < LOCATIONS; row += 50) {
      String[] cells = expected.get(row).split(",", -1);
      assertThat(Double.parseDouble(cells[4]))
          .isEqualTo(model.predict(locations[row][0], locations[row][1]).mean())
          .isCloseTo(locations[row][2], within(0.05));
    }
  }

  @Test
  void aGatheredRunIsResumedEitherWay() throws IOException {
    List<String> expected = predicted("expected", "never", "");
    Faults.set(Faults.failing("create .*/chunk-3-.*"));
    assertThat(predict("out", "always", "--chunks 9").status()).isOne();
    Faults.set(Faults.failing("create .*/chunk-8-.*"));
    assertThat(predict("out", "never", "--resume").status()).isOne();
    Faults.set(Faults.NONE);

    assertThat(predicted("out", "always", "--resume")).isEqualTo(expected);
    assertThat(record(folder.resolve("out")).path("resumed_chunks").asInt()).isBetween(7, 8);
  }

  @Test
  void gatheredScoresAreThoseOfThePredictions() throws IOException {
    Run plain = run("evaluate --json --chunks 3", "never", "--test", at);
    Run gathered = run("evaluate --json --chunks 3", "always", "--test", at);
    double squares = 0;
    for (String line : predicted("out", "auto", "")) {
      String[] cells = line.split(",", -1);
      if (!cells[4].isEmpty()) {
        squares += Math.pow(Double.parseDouble(cells[4]) - Double.parseDouble(cells[2]), 2);
      }
    }

    assertThat(gathered.err()).contains("Gathering");
    assertThat(gathered.out()).isEqualTo(plain.out());
    assertThat(json(plain.out()).path("rmse").asDouble())
        .isCloseTo(Math.sqrt(squares / (LOCATIONS - 1)), within(1e-15));
  }

  /** The model has 150 cells. As many locations in one corner do share their patches. */
  @Test
  void saysWhenLocationsAreTooFewToSharePatches() {
    assertThat(run("predict --grid a=0:1:25,b=0:1:25", "auto", "--out", folder.resolve("a")).err())
        .contains("625 locations", "--method max-distance would be quicker");
    assertThat(
            run("predict --grid a=0:.2:25,b=0:.2:25", "auto", "--out", folder.resolve("b")).err())
        .contains("Predicting at 625")
        .doesNotContain("max-distance");
  }

  @Test
  void refusesAnUnknownWordForGathering() {
    predict("out", "yes", "").assertRefused("spark.localgp.gather", "auto, always, never", "'yes'");
  }
}

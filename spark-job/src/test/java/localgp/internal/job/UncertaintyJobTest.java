package localgp.internal.job;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.LocalGP;
import localgp.Prediction;
import localgp.internal.cli.Run;
import localgp.internal.engine.PatchCosts;
import localgp.internal.publish.Faults;
import localgp.settings.Settings;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Quantiles, exceedance, gradients and draws, from the command line. */
class UncertaintyJobTest extends JobFixture {
  private static final Settings GIVEN =
      Settings.defaults()
          .with(
              Map.of(
                  "kernel",
                  "matern32",
                  "theta",
                  "0.1",
                  "nugget",
                  "0.01",
                  "process-variance",
                  "local",
                  "method",
                  "patch",
                  "size",
                  "30"))
          .with(
              Map.of(
                  "quantiles",
                  "0.025,0.9",
                  "above",
                  "0.4",
                  "gradient",
                  "true",
                  "draws",
                  "3",
                  "categories",
                  "kind"));

  private final double[][] points = new double[200][];
  private final double[] responses = new double[points.length];
  private final double[][] locations = new double[60][];
  private Path train;
  private Path at;

  @BeforeEach
  void prepare() throws IOException {
    Faults.register(spark.sparkContext().hadoopConfiguration());
    Random random = new Random(1);
    Arrays.setAll(points, row -> new double[] {random.nextDouble(), random.nextDouble(), row % 2});
    Arrays.setAll(responses, row -> Math.sin(4 * points[row][0]) * points[row][1]);
    Arrays.setAll(
        locations,
        row -> new double[] {row == 7 ? Double.NaN : random.nextDouble(), random.nextDouble(), 1});
    train =
        Files.writeString(
            folder.resolve("train.csv"),
            "a,b,kind,y\n"
                + IntStream.range(0, points.length)
                    .mapToObj(row -> line(points[row]) + "," + responses[row] + "\n")
                    .collect(joining()));
    at =
        Files.writeString(
            folder.resolve("at.csv"),
            "a,b,kind\n" + Arrays.stream(locations).map(x -> line(x) + "\n").collect(joining()));
  }

  private static String line(double[] x) {
    return x[0] + "," + x[1] + "," + (x[2] == 0 ? "clay" : "sand");
  }

  @AfterEach
  void restore() {
    Faults.set(Faults.NONE);
    spark.sparkContext().conf().remove(PatchCosts.GATHER);
  }

  private Run predict(String out, Settings settings, String more) {
    Object[] options =
        settings.asText().entrySet().stream()
            .filter(o -> !o.getValue().equals("false"))
            .map(o -> "--" + o.getKey() + (o.getValue().equals("true") ? "" : "=" + o.getValue()))
            .toArray();
    return Run.of(
        "predict --response y --train",
        train,
        "--at",
        at,
        "--out disk://" + folder.resolve(out),
        options,
        more);
  }

  @Test
  void anyChunksGatheredOrNotGiveWhatTheJavaApiDoes() throws IOException {
    Run run = predict("one", GIVEN, "--chunks 1");
    assertThat(run.status()).as(run.err()).isZero();
    spark.sparkContext().conf().set(PatchCosts.GATHER, "always");
    assertThat(predict("many", GIVEN, "--chunks 2").err()).contains("Gathering");
    List<Row> rows = rows(folder.resolve("one"));
    assertThat(rows(folder.resolve("many"))).isEqualTo(rows);

    assertThat(rows.get(0).schema().fieldNames())
        .endsWith(
            "prediction_status",
            "prediction_q2_5",
            "prediction_q90",
            "probability_above",
            "gradient_a",
            "gradient_b",
            "prediction_draws");
    List<Prediction> expected =
        LocalGP.fit(List.of("a", "b", "kind"), points, responses, GIVEN).predictAll(locations);
    for (int place = 0; place < rows.size(); place++) {
      Row row = rows.get(place);
      Prediction own = expected.get(place);
      if (place == 7) {
        assertThat(IntStream.range(9, 15).mapToObj(row::get)).containsOnlyNulls();
        continue;
      }
      assertThat(IntStream.range(9, 14).mapToDouble(row::getDouble).toArray())
          .containsExactly(
              own.quantiles()[0],
              own.quantiles()[1],
              own.probabilityAbove(),
              own.gradient()[0],
              own.gradient()[1]);
      assertThat(row.<Double>getList(14).stream().mapToDouble(draw -> draw).toArray())
          .containsExactly(own.draws());
    }
  }

  @Test
  void aRunIsResumedOnlyWithTheSameOutputs() throws IOException {
    assertThat(predict("expected", GIVEN, "--format csv").status()).isZero();
    Faults.set(Faults.failing("create .*/chunk-3-.*"));
    assertThat(predict("out", GIVEN, "--format csv --chunks 4").status()).isOne();
    Faults.set(Faults.NONE);

    Map.of("draws", "4", "quantiles", "0.5", "above", "0", "gradient", "false", "seed", "2")
        .forEach(
            (option, value) ->
                predict("out", GIVEN.with(option, value), "--format csv --resume")
                    .assertRefused("--" + option));
    assertThat(predict("out", GIVEN, "--format csv --resume").status()).isZero();
    assertThat(lines(folder.resolve("out"))).isEqualTo(lines(folder.resolve("expected")));
    assertThat(lines(folder.resolve("out")).get(0)).matches(".*,\"\\[[^,]+,[^,]+,[^,]+]\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--draws 1001|0 to 1000",
        "--quantiles 10,90|0.999999",
        "--quantiles 0.1,0.10|different",
        "--above high|a number"
      })
  void valuesOutOfRangeAreRefusedBeforeAnythingIsRead(String option, String words) {
    Run.of(
            "predict --train nowhere.csv --response y --grid a=0:1:2 --out",
            folder.resolve("out"),
            option)
        .assertRefused(words);
  }
}

package localgp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Seeded random problems in many layouts, each fitted with no options. The response is a sum of
 * random waves, so it is known everywhere however many rows there are. The oracle is the textbook
 * process with the true covariance, on the rows that are most correlated with each location.
 */
class ZooTest {
  private static final int WAVES = 1_500;
  private static final int LOCATIONS = 150;
  private static final int ORACLE_ROWS = 150;

  @SuppressWarnings("ArrayRecordComponent") // Layouts are never compared.
  private record Layout(double[][] rows, double[][] at, double... scales) {}

  private static Layout layout(String name, int count, Random random) {
    double[][] sites = Models.uniform(random, 40, 2);
    int steps = count / sites.length;
    int side = (int) Math.sqrt(count * 1.2);
    double[][] image =
        points(
            side * side,
            i -> new double[] {i % side / (double) side, Math.floorDiv(i, side) / (double) side});
    Predicate<double[]> cloud =
        x -> Arrays.stream(sites, 0, 10).anyMatch(site -> DenseProcess.distance(site, x) < 0.08);
    return switch (name) {
      case "scatter" ->
          new Layout(
              Models.uniform(random, count, 4),
              Models.uniform(random, LOCATIONS, 4),
              0.5,
              0.8,
              1.5,
              1e6);
      case "ripples" ->
          new Layout(
              Models.uniform(random, count, 3),
              Models.uniform(random, LOCATIONS, 3),
              3,
              30.0 / count,
              2);
      case "stations" ->
          new Layout(
              points(
                  count,
                  i -> new double[] {sites[i % 40][0], sites[i % 40][1], Math.floorDiv(i, 40)}),
              points(
                  LOCATIONS,
                  i ->
                      new double[] {
                        random.nextDouble(), random.nextDouble(), random.nextInt(steps)
                      }),
              0.9,
              0.9,
              0.6);
      case "frames" ->
          new Layout(
              points(
                  count,
                  i ->
                      new double[] {
                        i % 15 / 14.0,
                        Math.floorDiv(i, 15) % 15 / 14.0,
                        Math.floorDiv(i, 225) * 225.0 / count
                      }),
              Models.uniform(random, LOCATIONS, 3),
              0.3,
              0.3,
              0.6);
      default -> {
        List<double[]> hidden = new ArrayList<>(Arrays.stream(image).filter(cloud).toList());
        Collections.shuffle(hidden, random);
        yield new Layout(
            Arrays.stream(image).filter(cloud.negate()).toArray(double[][]::new),
            points(LOCATIONS, hidden::get),
            0.1,
            0.15);
      }
    };
  }

  private static double[][] points(int count, IntFunction<double[]> point) {
    return IntStream.range(0, count).mapToObj(point).toArray(double[][]::new);
  }

  /** The frequencies of Matern's kernel with the smoothness 3/2 have Student's t(3). */
  private static ToDoubleFunction<double[]> field(double[] scales, Random random) {
    double[][] waves = new double[WAVES][];
    for (int wave = 0; wave < WAVES; wave++) {
      double chi =
          Math.sqrt(DoubleStream.generate(random::nextGaussian).limit(3).map(z -> z * z).sum() / 3);
      waves[wave] =
          Arrays.stream(scales).map(scale -> random.nextGaussian() / (chi * scale)).toArray();
    }
    double[] phases = random.doubles(WAVES, 0, 2 * Math.PI).toArray();
    return x -> {
      double sum = 0;
      for (int wave = 0; wave < WAVES; wave++) {
        double phase = phases[wave];
        for (int input = 0; input < x.length; input++) {
          phase += waves[wave][input] * x[input];
        }
        sum += Math.cos(phase);
      }
      return sum * Math.sqrt(2.0 / WAVES);
    };
  }

  private static double oracle(Layout layout, double[] y, double noise, double[] at) {
    ToDoubleBiFunction<double[], double[]> distance =
        (a, b) -> {
          double sum = 0;
          for (int input = 0; input < a.length; input++) {
            sum += Math.pow((a[input] - b[input]) / layout.scales[input], 2);
          }
          return Math.sqrt(sum);
        };
    double[] distances =
        Arrays.stream(layout.rows).mapToDouble(row -> distance.applyAsDouble(row, at)).toArray();
    double limit = Arrays.stream(distances).sorted().toArray()[ORACLE_ROWS];
    int[] near = IntStream.range(0, y.length).filter(row -> distances[row] <= limit).toArray();
    DenseProcess dense =
        new DenseProcess(
            (a, b) -> DirectSolve.phi(Kernel.MATERN32, 2, distance.applyAsDouble(a, b)),
            points(near.length, i -> layout.rows[near[i]]),
            row -> noise * noise);
    return dense
        .predict(dense.whiten(Arrays.stream(near).mapToDouble(row -> y[row]).toArray()), at)[0];
  }

  @ParameterizedTest
  @CsvSource({
    "scatter, 900, 0.03",
    "ripples, 1200, 0.1",
    "stations, 1200, 0.03",
    "frames, 1350, 0.03",
    "clouds, 1200, 0.1",
    "ripples, 9000, 0.03",
    "stations, 10000, 0.1",
    "clouds, 26000, 0.03"
  })
  void comesNearTheOracle(String name, int count, double noise) {
    Random random = new Random(name.hashCode() + count);
    Layout layout = layout(name, count, random);
    ToDoubleFunction<double[]> field = field(layout.scales, random);
    double[] y =
        Arrays.stream(layout.rows)
            .mapToDouble(x -> field.applyAsDouble(x) + noise * random.nextGaussian())
            .toArray();

    LocalGP model = LocalGP.fit(layout.rows, y, Settings.defaults());

    List<Prediction> ours = model.predictAll(layout.at);
    double[] squares = new double[2];
    double covered = 0;
    for (int i = 0; i < LOCATIONS; i++) {
      double truth = field.applyAsDouble(layout.at[i]);
      double seen = truth + noise * random.nextGaussian();
      squares[0] += Math.pow(ours.get(i).mean() - truth, 2);
      squares[1] += Math.pow(oracle(layout, y, noise, layout.at[i]) - truth, 2);
      covered += ours.get(i).lower() <= seen && seen <= ours.get(i).upper() ? 1 : 0;
    }
    assertThat(Math.sqrt(squares[0] / squares[1]))
        .as("error, with " + model.findings())
        .isLessThan(1.2);
    assertThat(covered / LOCATIONS).as("coverage").isGreaterThan(0.88);
    assertThat(model.findings())
        .noneMatch(words -> words.contains("like errors") || words.contains("nearest rows"));
  }
}

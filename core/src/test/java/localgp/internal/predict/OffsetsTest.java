package localgp.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.DirectSolve;
import localgp.Models;
import localgp.internal.input.InputMap;
import localgp.internal.input.LineLabel;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.saved.Fields;
import localgp.settings.Kernel;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Kernels over features of their own, by every method, against a dense solve on all the rows. */
class OffsetsTest {
  private static final int ROWS = 50;
  private static final double NUGGET = 0.01;
  private static final int[] LINES = IntStream.range(0, ROWS).map(row -> row / 7 % 4).toArray();

  /** One kernel over both inputs, one over the second alone, and an offset for each line. */
  private static final ProcessModel PROCESS = process();

  private static ProcessModel process() {
    ProcessModel plain = Assembled.isotropic(Kernel.MATERN52, 2, 2, 0.4, NUGGET);
    return plain
        .with(
            plain
                .values()
                .plus(Kernel.EXPONENTIAL, new double[] {0.09}, 0.6)
                .plus(Kernel.EXPONENTIAL, new double[] {LineLabel.THETA}, 0.4)
                .filled(Parameter.ROWS_ONLY, 2, 1, 1))
        .withOwnInputs(
            List.of(
                new InputMap(List.of(new Linear(1, 0, 1))),
                new InputMap(List.of(new LineLabel(LINES)))));
  }

  /** A point's third number is its line, or -1 for a location. */
  private static double covariance(double[] a, double[] b) {
    return 0.5 * DirectSolve.phi(Kernel.MATERN52, 2, Math.hypot(a[0] - b[0], a[1] - b[1]) / 0.4)
        + 0.3 * Math.exp(-Math.abs(a[1] - b[1]) / 0.3)
        + (a[2] >= 0 && a[2] == b[2] ? 0.2 : 0);
  }

  private static DenseProcess dense(double[][] points) {
    double[][] labelled = new double[ROWS][];
    Arrays.setAll(labelled, row -> new double[] {points[row][0], points[row][1], LINES[row]});
    return new DenseProcess(OffsetsTest::covariance, labelled, row -> NUGGET);
  }

  private static Emulator model(double[][] points, double[] y, String options) {
    return Assembled.model(
        Design.ofRows(points, y),
        PROCESS,
        ROWS,
        false,
        Calibration.none(false),
        "latent=true " + options);
  }

  @Property(tries = 30, seed = "1")
  void theMeanTheVarianceAndTheSlopeEqualADirectSolve(
      @ForAll long seed, @ForAll @IntRange(max = 2) int method) {
    Random random = new Random(seed);
    double[][] points = Models.uniform(random, ROWS, 2);
    double[] y = random.doubles(ROWS).toArray();
    double[] x = random.doubles(2).toArray();
    DenseProcess dense = dense(points);
    double[] whitened = dense.whiten(y);
    DoubleFunction<double[]> expected =
        step -> dense.predict(whitened, new double[] {x[0], x[1] + step, -1});

    Predictions ours =
        Assembled.predict(
            model(
                points,
                y,
                "gradient=true method=" + List.of("patch", "max-distance", "nearest").get(method)),
            x);

    assertThat(ours.at(0).mean()).isCloseTo(expected.apply(0)[0], within(1e-9));
    assertThat(ours.at(0).variance()).isCloseTo(expected.apply(0)[1], within(1e-9));
    assertThat(ours.gradient(0)[1])
        .isCloseTo((expected.apply(1e-7)[0] - expected.apply(-1e-7)[0]) / 2e-7, within(1e-5));
  }

  @Example
  void drawsHaveTheCovarianceOfTheProcessWithoutItsLines() {
    Random random = new Random(2);
    double[][] points = Models.uniform(random, ROWS, 2);
    double[][] at = {{0.2, 1.6}, {1.9, -0.7}, {0.3, 1.5}};
    double[][] expected =
        dense(points)
            .posteriorCovariance(
                Arrays.stream(at).map(x -> new double[] {x[0], x[1], -1}).toArray(double[][]::new));

    double[][] draws =
        Assembled.draws(model(points, new double[ROWS], "method=patch draws=1000"), at);

    for (int other = 0; other < at.length; other++) {
      double[] theirs = draws[other];
      double found =
          IntStream.range(0, 1_000).mapToDouble(k -> draws[0][k] * theirs[k]).sum() / 1_000;
      assertThat(found).isCloseTo(expected[0][other], within(0.1));
    }
  }

  @Example
  void itIsSavedWhole() {
    Parameters parameters =
        Parameters.of(Models.design(new double[ROWS][2], x -> 0), PROCESS, List.of());

    assertThat(Parameters.load(Fields.of(parameters.save().asMap()), 2)).isEqualTo(parameters);
  }
}

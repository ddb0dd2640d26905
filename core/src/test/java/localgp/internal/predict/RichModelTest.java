package localgp.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.DenseProcess;
import localgp.DirectSolve;
import localgp.Models;
import localgp.Pointwise;
import localgp.internal.distribution.Warp;
import localgp.internal.input.Category;
import localgp.internal.input.Circle;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.input.Logarithm;
import localgp.internal.input.Sphere;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.NoiseField;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.ProcessModel;
import localgp.internal.saved.Fields;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import localgp.settings.Transform;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Every part of the richer model, by every method, against a dense solve on all the rows. */
class RichModelTest {
  private static final double VARIANCE = 2.5;
  private static final double NUGGET = 0.02;
  private static final double COS = Math.cos(0.5);
  private static final double SIN = Math.sin(0.5);

  private static ProcessModel process(boolean twoKernels) {
    InputMap inputs = new InputMap(List.of(new Linear(0, 0.5, 2), new Linear(1, 0, 1)));
    Values values =
        Values.of(Kernel.MATERN52)
            .with(Parameter.THETA, 0, new double[] {0.02, 0.3})
            .with(Parameter.DIRECTIONS, 0, new double[] {COS, SIN, -SIN, COS})
            .with(Parameter.NUGGET, NUGGET)
            .with(Parameter.VARIANCE, VARIANCE)
            .with(Parameter.INTERCEPT, 0.4);
    Values rich =
        values
            .withFamily(1, Kernel.EXPONENTIAL)
            .with(Parameter.THETA, 1, new double[] {1, 0.05})
            .with(Parameter.RATIO, 0.25)
            .with(Parameter.SLOPES, -0.7)
            .with(Parameter.SLOPE_VARIANCE, 0.3)
            .with(Parameter.SLOPE_ERROR, 0.5);
    InputMap terms = twoKernels ? new InputMap(List.of(new Linear(2, 0, 1))) : InputMap.NONE;
    return Assembled.process(inputs, terms, twoKernels ? rich : values);
  }

  private static double covariance(double[] a, double[] b, double stretch) {
    double x = (a[0] - b[0]) / 2;
    double y = a[1] - b[1];
    double first =
        DirectSolve.phi(
            Kernel.MATERN52,
            2,
            Math.sqrt(
                (Math.pow(COS * x + SIN * y, 2) / 0.02 + Math.pow(COS * y - SIN * x, 2) / 0.3)
                    / stretch));
    double second = Math.exp(-Math.sqrt(x * x + y * y / 0.05));
    return VARIANCE * (0.8 * first + 0.2 * second + 0.3 * a[2] * b[2]) + 0.5 * a[2] * b[2];
  }

  private static Emulator model(Design design, ProcessModel process, String options) {
    Calibration none = Calibration.none(false);
    Parameters parameters =
        Parameters.of(design, process, List.of())
            .withSearch(none)
            .withPatches(new PatchPlan(60, 240, false, none), false);
    return new Emulator(new DesignIndex(design, process), parameters, Models.settings(options));
  }

  @Property(tries = 60, seed = "1")
  void pooledRepeatsAndPerRowNoiseEqualADirectSolve(
      @ForAll long seed, @ForAll @IntRange(max = 2) int method, @ForAll boolean known) {
    Random random = new Random(seed);
    double[][] distinct = Models.uniform(random, 1 + random.nextInt(30), 3);
    double[][] points =
        Stream.generate(() -> distinct[random.nextInt(distinct.length)])
            .limit(80)
            .toArray(double[][]::new);
    double[] y = random.doubles(80).toArray();
    double[] sd = random.doubles(80).map(u -> known ? u * u : 0).toArray();
    Design design = known ? Design.ofRows(points, y).withNoiseSd(sd) : Design.ofRows(points, y);
    String options = List.of("method=patch", "method=max-distance", "method=nearest").get(method);
    Pointwise ours =
        new Pointwise(
            model(design, process(true).discounting(List.of(7)), options + " latent=true"));
    DenseProcess dense =
        new DenseProcess(
            (a, b) -> covariance(a, b, 1),
            points,
            row -> row == 7 ? 1e30 : VARIANCE * NUGGET + sd[row] * sd[row]);
    double[] whitened =
        dense.whiten(
            IntStream.range(0, 80)
                .mapToDouble(row -> y[row] - 0.4 + 0.7 * points[row][2])
                .toArray());

    for (double[] x : List.of(random.doubles(3).toArray(), points[0], new double[] {3, -2, 9})) {
      ours.predict(x);
      double[] expected = dense.predict(whitened, x);
      assertThat(ours.mean()).isCloseTo(0.4 - 0.7 * x[2] + expected[0], within(1e-8));
      assertThat(ours.variance()).isCloseTo(expected[1], within(1e-8));
    }
  }

  @Property(tries = 100, seed = "2")
  void theDistanceBoundStaysExactWithUnevenNoiseAndSeveralScales(
      @ForAll long seed, @ForAll boolean multiscale) {
    Random random = new Random(seed);
    double[][] points = Models.uniform(random, 1_200, 2);
    Arrays.stream(points).forEach(x -> Arrays.setAll(x, i -> 30 * x[i]));
    Design design =
        Models.design(points, Models::waves)
            .withNoiseSd(random.doubles(1_200).map(u -> Math.pow(10, -3 * u)).toArray());
    ProcessModel process = multiscale ? process(false).withMultiscale() : process(false);
    Pointwise bounded = new Pointwise(model(design, process, "size=8 candidates=600"));
    Pointwise exhaustive =
        new Pointwise(model(design, process, "size=8 candidates=600 method=exhaustive"));
    double[] x = {30 * random.nextDouble(), 30 * random.nextDouble()};
    bounded.predict(x);
    exhaustive.predict(x);
    assertThat(bounded.rows()).isEqualTo(exhaustive.rows()).doesNotHaveDuplicates();
    assertThat(bounded.mean()).isEqualTo(exhaustive.mean());
    net.jqwik.api.statistics.Statistics.collect(bounded.examined() < exhaustive.examined());
    net.jqwik.api.statistics.Statistics.coverage(
        coverage -> coverage.check(true).percentage(share -> share > 20));
  }

  @Example
  void aLocalEstimateRescalesTheFirstKernelAlone() {
    Random random = new Random(3);
    double[][] points = Models.uniform(random, 50, 3);
    double[] residuals =
        new DenseProcess((a, b) -> covariance(a, b, 4), points, row -> VARIANCE * NUGGET)
            .draw(random);
    double[] y =
        IntStream.range(0, 50)
            .mapToDouble(row -> residuals[row] + 0.4 - 0.7 * points[row][2])
            .toArray();
    Pointwise ours =
        new Pointwise(
            model(Design.ofRows(points, y), process(true), "method=nearest local-mle=isotropic"));
    double[] x = {0.4, 0.5, 0.6};
    ours.predict(x);
    // The best stretch by brute force: the product of each row's density given the rows before it.
    ToDoubleFunction<Double> likelihood =
        stretch ->
            IntStream.rangeClosed(1, 50)
                .mapToDouble(
                    n ->
                        new DenseProcess(
                                (a, b) -> covariance(a, b, stretch),
                                Arrays.copyOf(points, n),
                                row -> VARIANCE * NUGGET)
                            .lastConditional(residuals))
                .sum();
    double best =
        DoubleStream.iterate(1, s -> s < 16, s -> s * 1.02)
            .boxed()
            .max(Comparator.comparingDouble(likelihood))
            .orElseThrow();
    DenseProcess dense =
        new DenseProcess((a, b) -> covariance(a, b, best), points, row -> VARIANCE * NUGGET);
    assertThat(ours.mean())
        .isCloseTo(0.4 - 0.42 + dense.predict(dense.whiten(residuals), x)[0], within(2e-3));
  }

  @Example
  void parametersComeBackFromTheirFields() {
    Design design = Design.ofRows(new double[1][3], new double[1]);
    InputMap all =
        new InputMap(
            List.of(
                new Logarithm(0, 1, 2, 0.1, 0.5),
                new Circle(1, 360),
                new Category(2, List.of(0.0, 4.0)),
                new Sphere(3, 4, 10, 20, 0.5, false)));
    ProcessModel process =
        process(true)
            .withMaps(all, process(true).terms())
            .with(new Warp(Transform.SQRT, 0, Double.POSITIVE_INFINITY))
            .with(new NoiseField(all, List.of(1.0), List.of(2.0), List.of(3.0)))
            .discounting(List.of(4, 9));
    Calibration calibration = new Calibration(true, List.of(0.1), List.of(1.2), 4, 0.9);
    Parameters parameters =
        Parameters.of(design, process, List.of(Finding.choice("Words", Settings.MEAN, 0.1)))
            .withSearch(Calibration.none(false))
            .withPatches(new PatchPlan(9, 30, true, calibration), true);
    assertThat(Parameters.load(Fields.of(parameters.save().asMap()), 3)).isEqualTo(parameters);
  }
}

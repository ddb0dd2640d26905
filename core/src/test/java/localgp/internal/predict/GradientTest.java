package localgp.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import localgp.Models;
import localgp.internal.distribution.BoundShift;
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
import localgp.internal.model.NoiseField;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Transform;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Gradients against central differences of the predictions themselves. */
class GradientTest {
  private static final double STEP = 1e-6;

  /** The units of the inputs: linear, log, angle, longitude, latitude, category and covariate. */
  private static final double[] UNITS = {10, 3, 360, 60, 50, 1, 2};

  private static final int CATEGORY = 5;

  private static double[] point(Random random) {
    double[] point =
        Arrays.stream(UNITS).map(unit -> unit * (0.05 + random.nextDouble())).toArray();
    point[CATEGORY] = random.nextInt(2);
    return point;
  }

  private static double response(double[] x) {
    return 2.5
        + Math.sin(x[0] / 3 + Math.log(x[1])) * Math.cos(Math.toRadians(x[2]))
        + x[3] * x[4] / 4e3
        + x[5] / 4
        + x[6] / 5;
  }

  private static ProcessModel everything(Kernel kernel, Warp warp) {
    InputMap inputs =
        new InputMap(
            List.of(
                new Linear(0, 5, 3),
                new Logarithm(1, 0, 1, 0.75, 0.25),
                new Circle(2, 360),
                new Sphere(3, 4, 30, 25, 0.3, false),
                new Category(CATEGORY, List.of(0.0, 1.0))));
    InputMap terms =
        new InputMap(List.of(new Linear(6, 1, 2), new Sphere(3, 4, 30, 25, 0.3, true)));
    double[] shear = new double[81];
    shear[1] = 0.4;
    Values values =
        Values.of(kernel)
            .withFamily(1, Kernel.MATERN32)
            .with(Parameter.POWER, 1.6)
            .with(Parameter.THETA, 0, new double[] {2, 3, 4, 9, 7, 20})
            .with(Parameter.THETA, 1, new double[] {9, 1, 9, 2, 30, 5})
            .with(Parameter.SHEAR, 0, shear)
            .with(Parameter.RATIO, 0.3)
            .with(Parameter.NUGGET, 0.05)
            .with(Parameter.VARIANCE, 0.6)
            .with(Parameter.INTERCEPT, 1.2)
            .with(Parameter.SLOPES, 0, new double[] {0.3, 0.1, -0.1})
            .with(Parameter.SLOPE_VARIANCE, 0, new double[] {0.1, 0.02, 0.03})
            .with(
                Parameter.SLOPE_ERROR, 0, new double[] {0.02, 0.01, 0, 0.01, 0.02, 0, 0, 0, 0.01});
    NoiseField noise =
        new NoiseField(
            new InputMap(List.of(new Linear(0, 5, 3), new Circle(2, 360))),
            List.of(0.8, 0.5, 0.5),
            List.of(-1.0, 0.3, 0.0, 1.0, -0.2, 0.4),
            List.of(-1.0, 1.5));
    return Assembled.process(inputs, terms, values).with(warp).with(noise);
  }

  @Property(tries = 40, seed = "1")
  void theGradientIsThePredictionsOwn(
      @ForAll long seed,
      @ForAll @IntRange(max = 4) int family,
      @ForAll @IntRange(max = 2) int method,
      @ForAll @IntRange(max = 2) int transform,
      @ForAll boolean local,
      @ForAll boolean latent) {
    Random random = new Random(seed);
    // A search that takes every row has no jumps.
    double[][] points =
        Stream.generate(() -> point(random)).limit(method == 2 ? 40 : 160).toArray(double[][]::new);
    Design design =
        Models.design(points, GradientTest::response)
            .withNoiseSd(random.doubles(points.length, 0, 0.1).toArray());
    Kernel kernel =
        List.of(
                Kernel.EXPONENTIAL,
                Kernel.MATERN32,
                Kernel.MATERN52,
                Kernel.GAUSSIAN,
                Kernel.POWER_EXPONENTIAL)
            .get(family);
    Warp warp =
        new Warp(List.of(Transform.NONE, Transform.LOG, Transform.SQRT).get(transform), 0, 4.5);
    Calibration calibration =
        new Calibration(
            local,
            List.of(0.05, 0.4, 3.0),
            List.of(0.6, 1.5, 0.9),
            5,
            9,
            new BoundShift(random.nextBoolean() ? 2 : 0));
    Emulator model =
        Assembled.model(
            design,
            everything(kernel, warp),
            40,
            method == 1,
            calibration,
            "gradient=true categories=x6 latent="
                + latent
                + (method == 2 ? " method=nearest" : ""));

    for (int location = 0; location < 6; location++) {
      double[] x = point(random);
      double[] gradient = Assembled.predict(model, x).gradient(0);
      assertThat(gradient[CATEGORY]).isNaN();
      for (int input = 0; input < x.length; input++) {
        if (input != CATEGORY) {
          assertThat(gradient[input] * UNITS[input])
              .as("input %d", input)
              .isCloseTo(
                  difference(model, x, input, STEP * UNITS[input]) * UNITS[input], within(2e-5));
        }
      }
    }
  }

  private static double difference(Emulator model, double[] x, int input, double step) {
    double[][] sides = {x.clone(), x.clone()};
    sides[0][input] -= step;
    sides[1][input] += step;
    Predictions at = Assembled.predict(model, sides);
    return (at.at(1).mean() - at.at(0).mean()) / (2 * step);
  }

  @Example
  void aSearchHoldsItsRowsAndItsLocalEstimateStill() {
    double[][] points = Models.uniform(new Random(2), 40, 2);
    Emulator model =
        Assembled.model(
            Models.design(points, Models::waves),
            Assembled.isotropic(Kernel.MATERN52, 2, 2, 0.2, 1e-4),
            40,
            false,
            Calibration.none(true),
            "gradient=true method=nearest local-mle=isotropic");
    double[] x = {0.4, 0.6};
    assertThat(Assembled.predict(model, x).gradient(0))
        .containsExactly(
            new double[] {difference(model, x, 0, 1e-4), difference(model, x, 1, 1e-4)},
            within(1e-4));
  }

  @Example
  void atARowOfARoughKernelItIsTheMeanOfBothSides() {
    Emulator model =
        Assembled.model(
            Design.ofRows(new double[][] {{0}, {1}, {3}}, new double[] {1, 4, 2}),
            Assembled.isotropic(Kernel.EXPONENTIAL, 2, 1, 2, 0),
            40,
            false,
            Calibration.none(false),
            "gradient=true");
    double[] row = {1};
    assertThat(Assembled.predict(model, row).gradient(0)[0])
        .isCloseTo(difference(model, row, 0, STEP), within(1e-5));
  }
}

package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.model.ProcessModel;
import localgp.settings.BadInputException;
import localgp.settings.Kernel;
import localgp.settings.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Inputs whose geometry is not a box with one scale per axis. Each fit must come near an oracle.
 */
class GeometryTest {
  private static final ToDoubleBiFunction<double[], double[]> FIELD =
      DenseProcess.isotropic(Kernel.MATERN52, 0.25);
  private final Random random = new Random(14);

  private Situation situation(Supplier<double[]> points, UnaryOperator<double[]> space) {
    return new Situation(
        random,
        draw(700, points),
        draw(300, points),
        (a, b) -> FIELD.applyAsDouble(space.apply(a), space.apply(b)),
        x -> 0.05);
  }

  private static double[][] draw(int count, Supplier<double[]> points) {
    return Stream.generate(points).limit(count).toArray(double[][]::new);
  }

  private double[] square() {
    return random.doubles(2).toArray();
  }

  @Test
  void rotatedAnisotropy() {
    Situation situation =
        situation(this::square, x -> new double[] {2 * (x[0] + x[1]), 0.2 * (x[0] - x[1])});
    LocalGP model = situation.fit("a,b", situation.responses(), "");
    situation.assertHolds(model, x -> true);
    assertThat(model.findings())
        .anyMatch(words -> words.contains("rotated axes") && words.contains("% lower"));
  }

  @Test
  void twoDirectionsAmongSixInputs() {
    situation(
            () -> random.doubles(6).toArray(),
            x -> new double[] {(x[0] + x[1] - x[2]) / 3, (x[3] - x[4] + x[0]) / 3})
        .assertHolds("a,b,c,d,e,f", "");
  }

  @Test
  void theGlobeInEitherConvention() {
    Situation situation =
        situation(
                () ->
                    new double[] {
                      360 * random.nextDouble(), Math.toDegrees(Math.asin(random.nextDouble(-1, 1)))
                    },
                x -> {
                  double radius = Math.cos(Math.toRadians(x[1])) / 3;
                  return new double[] {
                    radius * Math.cos(Math.toRadians(x[0])),
                    radius * Math.sin(Math.toRadians(x[0])),
                    Math.sin(Math.toRadians(x[1])) / 3
                  };
                })
            .withLocationsAs(x -> new double[] {x[0] > 180 ? x[0] - 360 : x[0], x[1]});
    LocalGP model = situation.fit("Longitude,Latitude", situation.responses(), "");
    situation.assertHolds(model, x -> Math.abs(x[1]) > 40);
    assertThat(model.predict(-90, 10).toString())
        .isEqualTo(model.predict(270, 10).toString())
        .endsWith("ok");
    assertThat(model.predict(0, 90).mean()).isCloseTo(model.predict(123, 90).mean(), within(1e-9));
  }

  @Test
  void inputsThatSpanDecades() {
    situation(
            () -> new double[] {Math.pow(10, random.nextDouble(-5, 0)), random.nextDouble()},
            x -> new double[] {Math.log10(x[0]) / 5, x[1]})
        .assertHolds("rate,mix", "");
  }

  @Test
  void aDirectionThatWrapsRound() {
    Situation situation =
        situation(
            () -> new double[] {360 * random.nextDouble(), random.nextDouble()},
            x ->
                new double[] {
                  Math.cos(Math.toRadians(x[0])) / 5, Math.sin(Math.toRadians(x[0])) / 5, x[1]
                });
    LocalGP model =
        situation.fit("direction,speed", situation.responses(), "periodic=direction=360");
    situation.assertHolds(model, x -> Math.abs(x[0] - 180) > 120);
    assertThat(model.predict(-10, 0.5).toString()).isEqualTo(model.predict(710, 0.5).toString());
  }

  @Test
  void aCategoryAndALevelNeverSeen() {
    Situation situation =
        situation(
            () -> new double[] {random.nextDouble(), random.nextDouble(), random.nextInt(3)},
            x ->
                new double[] {
                  x[0] / 2, x[1] / 2, x[2] == 0 ? 0.1 : 0, x[2] == 1 ? 0.1 : 0, x[2] == 2 ? 0.1 : 0
                });
    LocalGP model =
        situation.fit("heat,pressure,solvent", situation.responses(), "categories=solvent");
    situation.assertHolds(model, x -> x[2] == 1);
    assertThat(model.predict(0.5, 0.5, 1.5).status()).isEqualTo(Status.EXTRAPOLATED);
  }

  @Test
  void aCovariateBeyondItsTrainingRange() {
    ToDoubleBiFunction<double[], double[]> covariance =
        (a, b) -> FIELD.applyAsDouble(Arrays.copyOf(a, 2), Arrays.copyOf(b, 2)) + 4 * a[2] * b[2];
    double[][] valleys = Models.uniform(random, 600, 3);
    double[][] peaks =
        draw(
            300,
            () -> new double[] {random.nextDouble(), random.nextDouble(), 3 * random.nextDouble()});
    Situation situation = new Situation(random, valleys, peaks, covariance, x -> 0.1);
    LocalGP model =
        situation.fit("east,north,elevation", situation.responses(), "covariates=elevation");
    situation.assertHolds(model, x -> x[2] > 1.5);
    assertThat(model.theta().get(2)).isEqualTo(ProcessModel.INACTIVE);
  }

  @Test
  void aDenseDesignVouchesForLittleBeyondItsEdge() {
    double[][] x = Models.uniform(random, 2_500, 2);
    double[] y = Arrays.stream(x).mapToDouble(p -> Math.sin(9 * p[0]) * p[1]).toArray();
    String quick = "kernel=gaussian second-kernel=off linear-map=off method=nearest size=30";
    LocalGP dense = LocalGP.fit(x, y, Models.settings(quick));
    for (double[] corner : new double[][] {{0, 0}, {0, 1}, {1, 0}, {1, 1}}) {
      assertThat(dense.predict(corner).status()).isEqualTo(Status.OK);
    }
    // The rows are 0.02 apart.
    assertThat(dense.predict(1.03, 0.5).status()).isEqualTo(Status.OK);
    assertThat(dense.predict(1.05, 0.5).status()).isEqualTo(Status.EXTRAPOLATED);
    assertThat(dense.predict(0.5, -0.05).status()).isEqualTo(Status.EXTRAPOLATED);

    LocalGP given = LocalGP.fit(x, y, Models.settings("theta=0.1 nugget=1e-6 size=30"));
    assertThat(given.predict(1.2, 0.5).status()).as("as released").isEqualTo(Status.OK);
  }

  @Test
  void aLinearMeanBesideAStraightTransect() {
    double[][] line =
        draw(
            500,
            () -> {
              double t = random.nextDouble();
              return new double[] {0.8 * t + 1e-5 * random.nextGaussian(), 0.6 * t};
            });
    double[][] beside =
        draw(
            200,
            () -> {
              double t = random.nextDouble();
              return new double[] {0.8 * t - 0.012, 0.6 * t + 0.016};
            });
    Situation situation =
        new Situation(
            random, line, beside, DenseProcess.isotropic(Kernel.MATERN32, 0.05), x -> 0.05);
    LocalGP model = situation.fit("east,north", situation.responses(), "mean=linear");
    situation.assertHolds(model, x -> true);
    assertThat(model.predict(beside[0]).status()).isEqualTo(Status.EXTRAPOLATED);
    assertThat(model.predict(0.4, 0.3).status()).isEqualTo(Status.OK);
  }

  @Test
  void betweenDenseSurveyLines() {
    double[][] lines =
        IntStream.range(0, 1_500)
            .mapToObj(i -> new double[] {i % 150 / 149.0, Math.floorDiv(i, 150) / 9.0})
            .toArray(double[][]::new);
    Situation situation =
        new Situation(
            random,
            lines,
            draw(300, this::square),
            DenseProcess.isotropic(Kernel.MATERN32, 0.25),
            x -> 0.02);
    LocalGP model = situation.fit("east,north", situation.responses(), "");
    situation.assertHolds(model, x -> true);
    assertThat(model.findings()).anyMatch(words -> words.contains("10 lines"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "periodic=c=360 | names 'c', which is not among the inputs: a, b",
        "log-inputs=a | which has no logarithm",
        "lonlat=a,b | a latitude from -90 to 90",
        "periodic=b=1 categories=b | 'b' is named by Settings.PERIODIC and again by Settings.CATEGORIES",
        "categories=b | more than 100 levels",
        "covariates=a,b | leaves no input",
        "transform=log | cannot take the response -1.0",
        "bounds=0, | beyond Settings.BOUNDS 0.0,inf",
        "noise-sd=a | a standard deviation cannot be negative"
      })
  void aDeclarationThatTheDataContradictsNamesItsCause(String options, String message) {
    double[][] x =
        IntStream.range(0, 120).mapToObj(i -> new double[] {i - 1, 3 * i}).toArray(double[][]::new);
    double[] y = Arrays.stream(x).mapToDouble(row -> row[0]).toArray();
    assertThatThrownBy(() -> LocalGP.fit(List.of("a", "b"), x, y, Models.settings(options)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}

package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import localgp.settings.Status;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/** Quantiles and exceedance against a dense process, and the table that holds them. */
class OutputsTest {
  private static final String KERNEL =
      "kernel=matern32 theta=0.09 nugget=0.05 mean=zero quantiles=0.025,0.5,0.9 ";

  @Property(tries = 24, seed = "1")
  void quantilesAndProbabilitiesAreThoseOfADenseProcess(
      @ForAll long seed,
      @ForAll boolean patches,
      @ForAll boolean local,
      @ForAll @IntRange(max = 2) int transform) {
    Random random = new Random(seed);
    int rows = 12;
    double[][] points = Models.uniform(random, rows, 2);
    double[] z = random.doubles(rows, 0.3, 2).toArray();
    DoubleUnaryOperator inverse =
        List.<DoubleUnaryOperator>of(t -> t, Math::exp, t -> t > 0 ? t * t : 0).get(transform);
    LocalGP model =
        LocalGP.fit(
            points,
            Arrays.stream(z).map(inverse).toArray(),
            Models.settings(KERNEL + "transform=" + List.of("none", "log", "sqrt").get(transform))
                .with("method", patches ? "patch" : "max-distance")
                .with("process-variance", local ? "local" : "0.7")
                .with(Settings.ABOVE, inverse.applyAsDouble(1.1)));
    DenseProcess dense =
        new DenseProcess(DenseProcess.isotropic(Kernel.MATERN32, 0.3), points, row -> 0.05);
    double[] whitened = dense.whiten(z);
    double[] x = random.doubles(2).toArray();
    double[] posterior = dense.predict(whitened, x);
    double scale =
        Math.sqrt((posterior[1] + 0.05) * (local ? StatUtils.sumSq(whitened) / rows : 0.7));
    RealDistribution error = local ? new TDistribution(rows) : new NormalDistribution();

    Prediction ours = model.predict(x);

    assertThat(ours.quantiles())
        .containsExactly(
            DoubleStream.of(0.025, 0.5, 0.9)
                .map(p -> posterior[0] + scale * error.inverseCumulativeProbability(p))
                .map(inverse)
                .toArray(),
            within(1e-6));
    assertThat(ours.quantiles()[0]).isCloseTo(ours.lower(), within(1e-12));
    assertThat(ours.probabilityAbove())
        .isCloseTo(error.cumulativeProbability((posterior[0] - 1.1) / scale), within(1e-9));
  }

  @Example
  void aBoundHasTheProbabilityOfAllBeyondIt() {
    LocalGP model =
        LocalGP.fit(
            new double[][] {{0}, {1}},
            new double[] {0.2, 0.9},
            Models.settings(KERNEL + "process-variance=4 bounds=0,1"));
    DoubleUnaryOperator above =
        value ->
            model
                .with(Settings.defaults().with(Settings.ABOVE, value))
                .predict(50)
                .probabilityAbove();
    assertThat(DoubleStream.of(-0.1, 0, 1).map(above).toArray()).containsExactly(1, 0.5, 0);
    assertThat(model.predict(50).quantiles()).containsExactly(0, 0, 1);
  }

  @Example
  void aTableHasNothingThatWasNotAskedFor_andNaNForAMissingInput() {
    double[][] points = Models.uniform(new Random(2), 30, 2);
    LocalGP plain =
        LocalGP.fit(
            points,
            Arrays.stream(points).mapToDouble(Models::waves).toArray(),
            Models.settings("theta=1"));
    double[][] at = {{0.5, 0.5}, {Double.NaN, 0}};
    PredictionTable bare = plain.predictTable(at);
    PredictionTable full =
        plain.with(Models.settings("quantiles=0.3 above=1 gradient=true draws=3")).predictTable(at);

    assertThat(List.of(bare.quantiles()[0], bare.gradients()[0], bare.draws()[0]))
        .allMatch(values -> values.length == 0);
    assertThat(bare.probabilitiesAbove()[0]).isNaN();
    assertThat(full.means()).isEqualTo(bare.means());
    assertThat(full.statuses()).containsExactly(Status.OK, Status.MISSING_INPUT);
    assertThat(
            Stream.of(full.quantiles()[1], full.gradients()[1], full.draws()[1])
                .flatMapToDouble(Arrays::stream))
        .hasSize(6)
        .containsOnly(Double.NaN);
    assertThat(full.probabilitiesAbove()[1]).isNaN();
    assertThatThrownBy(() -> plain.with(Models.settings("nugget=1")))
        .hasMessageContaining("fixed by the fit");
  }
}

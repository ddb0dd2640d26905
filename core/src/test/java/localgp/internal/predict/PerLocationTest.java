package localgp.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import localgp.DirectSolve;
import localgp.Models;
import localgp.Pointwise;
import localgp.internal.model.Design;
import localgp.internal.search.Hiding;
import localgp.settings.Kernel;
import localgp.settings.Mean;
import localgp.settings.Status;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

class PerLocationTest {
  private static final String MATERN = "kernel=matern52 theta=0.5,2 nugget=1e-3 size=25 ";
  private final double[][] points = Models.uniform(new Random(1), 300, 2);
  private final Design design = Models.design(points, Models::waves);

  @Property(seed = "1")
  void equalsADirectSolveOnItsSubDesign(
      @ForAll Mean mean, @ForAll boolean local, @ForAll boolean latent) {
    Pointwise predictor =
        new Pointwise(
            Models.fit(
                design,
                MATERN
                    + "level=0.8 mean=%s latent=%s process-variance=%s"
                        .formatted(mean, latent, local ? "local" : "3")));
    double[] x = {0.3, 0.8};
    predictor.predict(x);

    int[] rows = predictor.rows();
    DirectSolve direct = new DirectSolve(design, Kernel.MATERN52, 2, List.of(0.5, 2.0), 1e-3);
    ToDoubleFunction<double[]> trend = trend(mean);
    RealVector y =
        new ArrayRealVector(
            IntStream.of(rows)
                .mapToDouble(row -> design.response()[row] - trend.applyAsDouble(points[row]))
                .toArray());
    double expected = trend.applyAsDouble(x) + direct.form(rows, direct.correlations(rows, x), y);
    double variance =
        (local ? direct.form(rows, y, y) / 23 : 3)
            * (direct.variance(rows, x) + (latent ? 0 : 1e-3));
    double halfWidth =
        local
            ? new TDistribution(25).inverseCumulativeProbability(0.9)
                * Math.sqrt(variance * 23 / 25)
            : new NormalDistribution().inverseCumulativeProbability(0.9) * Math.sqrt(variance);
    assertThat(predictor.mean()).isCloseTo(expected, within(1e-10));
    assertThat(predictor.variance()).isCloseTo(variance, withinPercentage(1e-6));
    assertThat(predictor.lower()).isCloseTo(expected - halfWidth, within(1e-8));
    assertThat(predictor.upper()).isCloseTo(expected + halfWidth, within(1e-8));
  }

  private ToDoubleFunction<double[]> trend(Mean mean) {
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    regression.newSampleData(design.response(), points);
    double[] beta = regression.estimateRegressionParameters();
    return switch (mean) {
      case ZERO -> x -> 0;
      case CONSTANT -> x -> Arrays.stream(design.response()).sum() / design.rows();
      case LINEAR -> x -> beta[0] + beta[1] * x[0] + beta[2] * x[1];
    };
  }

  @Example
  void leavingARowOutEqualsRemovingIt() {
    for (String candidates : List.of("all", "100")) {
      String options = MATERN + "mean=zero process-variance=local candidates=" + candidates;
      Pointwise with = new Pointwise(Models.fit(design, options));
      Pointwise without =
          new Pointwise(
              Models.fit(Models.design(Arrays.copyOf(points, 299), Models::waves), options));
      with.predictLeavingOut(299);
      without.predict(points[299]);
      assertThat(with.rows()).isEqualTo(without.rows());
      assertThat(with.mean()).isCloseTo(without.mean(), within(1e-10));
    }
  }

  @Example
  void aSeparableLocalEstimateIsAPeakOfTheDirectLikelihood() {
    Pointwise predictor =
        new Pointwise(
            Models.fit(
                design,
                MATERN
                    + "mean=zero process-variance=local local-mle=separable theta-range=0.01,500"));
    double[] x = {0.6, 0.4};
    predictor.predict(x);
    int[] rows = predictor.rows();
    List<Double> theta = Arrays.stream(predictor.theta()).boxed().toList();
    DirectSolve best = new DirectSolve(design, Kernel.MATERN52, 2, theta, 1e-3);

    for (int input = 0; input < 2; input++) {
      for (double factor : new double[] {0.97, 1.03}) {
        List<Double> other = new ArrayList<>(theta);
        other.set(input, theta.get(input) * factor);
        assertThat(
                new DirectSolve(design, Kernel.MATERN52, 2, other, 1e-3).profileLogLikelihood(rows))
            .isLessThan(best.profileLogLikelihood(rows));
      }
    }
    assertThat(predictor.unitVariance()).isCloseTo(best.variance(rows, x) + 1e-3, within(1e-10));
  }

  @Example
  void aGapHidesTheNearestRowsAndNoOthers() {
    String options = MATERN + "process-variance=local mean=zero candidates=60";
    Pointwise predictor = new Pointwise(Models.fit(design, options), Hiding.gap(25));
    for (double[] x : Models.uniform(new Random(8), 10, 2)) {
      double[][] beyond =
          Arrays.stream(points)
              .sorted(Comparator.comparingDouble(p -> Math.hypot(2 * (p[0] - x[0]), p[1] - x[1])))
              .skip(25)
              .toArray(double[][]::new);
      Pointwise expected = new Pointwise(Models.fit(Models.design(beyond, Models::waves), options));
      expected.predict(x);
      predictor.predict(x);
      assertThat(predictor.mean()).isCloseTo(expected.mean(), within(1e-9));
    }
  }

  @Example
  void aFailedLocalEstimateKeepsTheGlobalThetaAndSaysSo() {
    Pointwise predictor =
        new Pointwise(
            Models.fit(
                Models.design(points, x -> 7),
                MATERN + "process-variance=local local-mle=isotropic"));
    predictor.predict(new double[] {0.5, 0.5});
    assertThat(predictor.status()).isEqualTo(Status.MLE_FAILED);
    assertThat(predictor.theta()).containsExactly(0.5, 2);
    assertThat(predictor.mean()).isEqualTo(7);
  }
}

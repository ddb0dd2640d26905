package localgp.internal.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import localgp.settings.Transform;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class PredictiveTest {
  @Test
  void aLogarithmGivesTheLognormalsClosedForms() {
    Predictive at = new WarpedPredictive(Warp.NONE.with(Transform.LOG), 0.9);
    at.set(0.3, 0.64, Double.POSITIVE_INFINITY);
    NormalDistribution normal = new NormalDistribution();
    double mean = Math.exp(0.3 + 0.32);
    double z = (Math.log(2) - 0.3) / 0.8;
    // Baran and Lerch (2015).
    double crps =
        2 * (2 * normal.cumulativeProbability(z) - 1)
            - 2
                * mean
                * (normal.cumulativeProbability(z - 0.8)
                    + normal.cumulativeProbability(0.8 / Math.sqrt(2))
                    - 1);
    assertThat(at.mean()).isCloseTo(mean, withinPercentage(1e-8));
    assertThat(at.variance()).isCloseTo(mean * mean * Math.expm1(0.64), withinPercentage(1e-6));
    assertThat(at.upper())
        .isCloseTo(
            Math.exp(0.3 + 0.8 * normal.inverseCumulativeProbability(0.95)),
            withinPercentage(1e-8));
    assertThat(at.crps(2)).isCloseTo(crps, withinPercentage(0.1));
  }

  @Property(tries = 200, seed = "2")
  void aShiftedMeansSlopesAreItsDifferences(@ForAll long seed, @ForAll boolean root) {
    Random random = new Random(seed);
    Predictive at =
        new WarpedPredictive(new Warp(root ? Transform.SQRT : Transform.NONE, 0, 4), 0.95)
            .with(new BoundShift(2));
    double mean = random.nextDouble(-0.2, 4.2);
    double variance = random.nextDouble(0.01, 1);
    DoubleBinaryOperator meanAt =
        (m, v) -> {
          at.set(m, v, 5);
          return at.mean();
        };
    double h = 1e-7;
    double byMean =
        meanAt.applyAsDouble(mean + h, variance) - meanAt.applyAsDouble(mean - h, variance);
    double byVariance =
        meanAt.applyAsDouble(mean, variance + h) - meanAt.applyAsDouble(mean, variance - h);
    at.set(mean, variance, 5);

    assertThat(at.meanSlopes().byCentre()).isCloseTo(byMean / (2 * h), within(1e-5));
    assertThat(at.meanSlopes().byVariance()).isCloseTo(byVariance / (2 * h), within(1e-5));
  }

  @Property(tries = 200, seed = "1")
  void everyAnswerKeepsToTheBounds(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int transform) {
    Random random = new Random(seed);
    Predictive at =
        new WarpedPredictive(new Warp(List.of(Transform.values()).get(transform), 0.5, 4), 0.95);
    at.set(10 * random.nextGaussian(), Math.exp(4 * random.nextGaussian()), 3);
    assertThat(List.of(at.lower(), at.mean(), at.upper())).allMatch(y -> y >= 0.5 && y <= 4);
  }
}

package localgp.internal.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoresTest {
  private static final double NORMAL = Double.POSITIVE_INFINITY;

  @ParameterizedTest
  @CsvSource({"Infinity, 0", "Infinity, 3.1", "4, 0", "4, -2", "50, 0.7"})
  void crpsIsTheIntegralOfItsDefinition(double freedom, double error) {
    RealDistribution standard =
        freedom == NORMAL ? new NormalDistribution() : new TDistribution(freedom);
    double scale = 1.5 / Math.sqrt(standard.getNumericalVariance());
    double step = 0.002;
    double integral = 0;
    for (double offset = step / 2; offset < 60; offset += step) {
      integral += step * Math.pow(standard.cumulativeProbability((error - offset) / scale), 2);
      integral += step * Math.pow(1 - standard.cumulativeProbability((error + offset) / scale), 2);
    }
    Scores scores = new Scores(0.95);
    scores.add(10 + error, 10, 2.25, freedom);
    assertThat(scores.crps()).isCloseTo(integral, within(1e-6));
  }

  @Test
  void mergedScoresMatchAHandCalculation() {
    Scores inside = new Scores(0.95);
    inside.add(1, 0, 1, NORMAL);
    Scores outside = new Scores(0.95);
    outside.add(-3, 0, 1, NORMAL);
    Scores both = inside.merge(outside);

    assertThat(both.rows()).isEqualTo(2);
    assertThat(both.mae()).isEqualTo(2);
    assertThat(both.rmse()).isEqualTo(Math.sqrt(5));
    assertThat(both.coverage()).isEqualTo(0.5);
    assertThat(both.intervalScore()).isCloseTo(2 * 1.959964 + 20 * (3 - 1.959964), within(1e-5));
  }

  @Test
  void withNoVarianceTheCrpsIsTheAbsoluteError() {
    Scores scores = new Scores(0.95);
    scores.add(3, 3, 0, NORMAL);
    scores.add(3, 1, 0, 10);
    assertThat(scores.crps()).isEqualTo(1);
  }
}

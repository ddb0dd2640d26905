package localgp.internal.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;

/** Against plain sums over a fine grid of z. */
class LinkTest {
  private static final Link COUNTS = Warp.counts(-1).link().orElseThrow();
  private static final Link BINARY = Warp.binary(0, 1).link().orElseThrow();
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

  private static double average(double centre, double deviation, DoubleUnaryOperator function) {
    return IntStream.rangeClosed(-4_000, 4_000)
        .mapToDouble(
            k ->
                NORMAL.density(k / 400.0)
                    / 400
                    * function.applyAsDouble(centre + deviation * k / 400))
        .sum();
  }

  private static double poisson(double count, double z) {
    return Math.exp(count * z - Math.exp(z) - Gamma.logGamma(count + 1));
  }

  @Property(tries = 40, seed = "1")
  void aCountsDistributionIsPoissonsAveragedOverZ(
      @ForAll @DoubleRange(min = -4, max = 6) double centre,
      @ForAll @DoubleRange(min = 0, max = 1.5) double deviation,
      @ForAll @DoubleRange(min = -2.5, max = 2.5) double score) {
    double count = COUNTS.outcome(score, centre, deviation);
    double level = NORMAL.cumulativeProbability(score);
    assertThat(count).isEqualTo(Math.rint(count));
    assertThat(COUNTS.atMost(count, centre, deviation))
        .isGreaterThanOrEqualTo(level - 1e-12)
        .isCloseTo(
            average(centre, deviation, z -> Gamma.regularizedGammaQ(count + 1, Math.exp(z))),
            within(6e-4));
    assertThat(COUNTS.atMost(count - 1, centre, deviation)).isLessThan(level + 1e-12);
  }

  private static void assertTilts(
      Tilt tilt, double centre, double deviation, DoubleUnaryOperator likelihood) {
    double mass = average(centre, deviation, likelihood);
    double mean = average(centre, deviation, z -> z * likelihood.applyAsDouble(z)) / mass;
    double variance =
        average(centre, deviation, z -> (z - mean) * (z - mean) * likelihood.applyAsDouble(z))
            / mass;
    double before = deviation * deviation;
    assertThat(tilt.logProbability()).isCloseTo(Math.log(mass), within(0.01));
    assertThat(centre + before * tilt.pull()).isCloseTo(mean, within(0.01 * deviation));
    assertThat(before - before * before * tilt.curvature())
        .isCloseTo(variance, withinPercentage(2));
  }

  @Property(tries = 40, seed = "2")
  void anObservationMovesZAsBayesRuleDoes(
      @ForAll @DoubleRange(min = -2, max = 2) double centre,
      @ForAll @DoubleRange(min = 0.4, max = 2) double deviation,
      @ForAll @IntRange(max = 12) int count) {
    double variance = deviation * deviation;
    assertTilts(COUNTS.tilt(count, centre, variance), centre, deviation, z -> poisson(count, z));
    assertTilts(BINARY.tilt(1, centre, variance), centre, deviation, NORMAL::cumulativeProbability);
    assertTilts(
        Tilt.beyond(0.3, -1, centre, variance),
        centre,
        deviation,
        z -> Math.max(0, Math.min(1, 0.5 + (0.3 - z) * 400 / deviation)));
  }

  @Property(tries = 30, seed = "3")
  void aProbabilityHasTheMomentsOfPhi(
      @ForAll @DoubleRange(min = -5, max = 5) double centre,
      @ForAll @DoubleRange(min = 0, max = 8) double deviation) {
    double mean = average(centre, deviation, NORMAL::cumulativeProbability);
    assertThat(BINARY.mean(centre, deviation)).isCloseTo(mean, within(1e-9));
    assertThat(BINARY.latentVariance(centre, deviation))
        .isCloseTo(
            average(centre, deviation, z -> Math.pow(NORMAL.cumulativeProbability(z) - mean, 2)),
            within(1e-9));
  }

  @Test
  void theRankedScoreOfACountSumsItsSquaredDistribution() {
    double sum =
        IntStream.range(0, 400)
            .mapToDouble(
                k ->
                    average(2, 0.6, z -> Gamma.regularizedGammaQ(k + 1, Math.exp(z)))
                        - (k >= 11 ? 1 : 0))
            .map(gap -> gap * gap)
            .sum();
    assertThat(COUNTS.crps(11, 2, 0.6)).isCloseTo(sum, withinPercentage(0.5));
  }

  @Test
  void absurdPredictionsStayFinite() {
    for (double centre : new double[] {-1_100, 800}) {
      assertThat(COUNTS.outcome(1.96, centre, 20)).isFinite();
      assertThat(COUNTS.variance(centre, 20)).isFinite();
      assertThat(COUNTS.tilt(3, centre, 4).curvature()).isFinite();
      assertThat(BINARY.tilt(1, centre, 4).curvature()).isPositive();
    }
  }

  @Test
  void outcomesAreScoredByTheirTextbookFormulas() {
    OutcomeScores binary = new OutcomeScores(Warp.binary(0, 1));
    double[][] rows = {{0, 0.12}, {0, 0.45}, {1, 0.35}, {1, 0.85}};
    Arrays.stream(rows).forEach(row -> binary.add(row[0], row[1]));
    assertThat(binary.named().get("auc")).isEqualTo(0.75);
    assertThat(binary.named().get("brier"))
        .isCloseTo((0.0144 + 0.2025 + 0.4225 + 0.0225) / 4, within(1e-12));
    assertThat(binary.named().get("deviance"))
        .isCloseTo(-Math.log(0.88 * 0.55 * 0.35 * 0.85) / 2, within(1e-12));
    assertThat(binary.reliability()).hasSize(4).last().isEqualTo(new OutcomeScores.Bin(1, 0.85, 1));
    OutcomeScores counts = new OutcomeScores(Warp.counts(-1));
    counts.add(0, 0.5);
    counts.add(4, 2);
    assertThat(counts.named().get("deviance")).isCloseTo(0.5 + 4 * Math.log(2) - 2, within(1e-12));
  }
}

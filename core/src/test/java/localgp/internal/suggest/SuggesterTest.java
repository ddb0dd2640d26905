package localgp.internal.suggest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import localgp.LocalGP;
import localgp.Suggestion;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Goal;
import localgp.settings.Settings;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuggesterTest {
  private static final double THETA = 0.08;
  private static final double NUGGET = 1e-3;
  private static final double[][] NONE = {};

  private static final Settings GIVEN =
      Settings.defaults()
          .with(Map.of("kernel", "gaussian", "theta", "" + THETA, "nugget", "" + NUGGET))
          .with(Map.of("mean", "zero", "process-variance", "1"));

  private static double[][] places(int count, int inputs, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.doubles(inputs).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  private static double[] of(double[][] x, ToDoubleFunction<double[]> function) {
    return Arrays.stream(x).mapToDouble(function).toArray();
  }

  private static double bowl(double[] x) {
    return Math.pow(x[0] - 0.3, 2) + Math.pow(x[1] - 0.6, 2);
  }

  private static RealMatrix kernel(List<double[]> rows, List<double[]> columns) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(rows.size(), columns.size());
    for (int i = 0; i < rows.size(); i++) {
      for (int j = 0; j < columns.size(); j++) {
        double distance = MathArrays.distance(rows.get(i), columns.get(j));
        matrix.setEntry(i, j, Math.exp(-distance * distance / THETA));
      }
    }
    return matrix;
  }

  /** The sum of a dense GP's variances at the targets. */
  private static double summedVariance(List<double[]> runs, List<double[]> targets) {
    RealMatrix noise = MatrixUtils.createRealIdentityMatrix(runs.size()).scalarMultiply(NUGGET);
    RealMatrix cross = kernel(runs, targets);
    RealMatrix solved = new LUDecomposition(kernel(runs, runs).add(noise)).getSolver().solve(cross);
    return targets.size() - cross.transpose().multiply(solved).getTrace();
  }

  @Property(tries = 15, seed = "1")
  void theReductionIsThatOfADenseSolve(
      @ForAll @IntRange(min = 1, max = 40) int rows,
      @ForAll @IntRange(max = 10) int planned,
      @ForAll @IntRange(min = 1, max = 4) int inputs) {
    double[][] x = places(rows, inputs, 1);
    DesignIndex index = Fitter.fit(Design.ofRows(x, of(x, at -> at[0])), GIVEN).index();
    List<double[]> targets = List.of(places(50, inputs, 2));
    List<double[]> earlier = List.of(places(planned, inputs, 3));
    double[] next = places(1, inputs, 4)[0];
    Lookahead plain = new Lookahead(index, null);

    Lookahead.Outlook outlook =
        new Lookahead(
                index, Lookahead.Targets.of(targets.stream().map(plain::embed).toList(), inputs))
            .at(
                new Candidate(0, next, 0, 1, 1, NUGGET),
                earlier.stream()
                    .map(at -> new Lookahead.Planned(plain.embed(at), NUGGET))
                    .toList());

    List<double[]> runs = new ArrayList<>(List.of(x));
    runs.addAll(earlier);
    double before = summedVariance(runs, targets);
    assertThat(outlook.remaining()).isCloseTo(summedVariance(runs, List.of(next)), within(1e-8));
    runs.add(next);
    assertThat(outlook.reduction()).isCloseTo(before - summedVariance(runs, targets), within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-25, -8.1, -7.9, -1, 0, 3})
  void theImprovementIsItsIntegral(double u) {
    double sum = 0;
    double step = 1e-4;
    for (int i = 0; i < 150_000; i++) {
      double excess = (i + 0.5) * step;
      sum += step * excess * Math.exp(-(excess - u) * (excess - u) / 2) / Math.sqrt(2 * Math.PI);
    }

    assertThat(Improvement.logH(u)).isCloseTo(Math.log(sum), within(1e-4));
  }

  @Test
  void aBatchForAMapBeatsRandomOnesAndItsGainsFall() {
    double[][] x = places(12, 2, 1);
    double[][] candidates = places(300, 2, 2);
    // No place is rougher than another, so all variances count alike.
    LocalGP model = LocalGP.fit(x, new double[x.length], GIVEN);

    List<Suggestion> batch = model.suggest(15, Goal.MAP, candidates, NONE);

    assertThat(batch).allMatch(one -> Arrays.equals(one.location(), candidates[one.candidate()]));
    assertThat(batch).extracting(Suggestion::candidate).doesNotHaveDuplicates();
    assertThat(batch.get(14).gain()).isPositive().isLessThan(batch.get(0).gain() / 3);
    ToDoubleFunction<Stream<double[]>> left =
        runs -> summedVariance(Stream.concat(Arrays.stream(x), runs).toList(), List.of(candidates));
    double ours = left.applyAsDouble(batch.stream().map(Suggestion::location));
    for (int seed = 10; seed < 20; seed++) {
      assertThat(ours).isLessThan(left.applyAsDouble(Arrays.stream(places(15, 2, seed))));
    }
  }

  @Test
  void roughPlacesGetMoreRuns() {
    double[][] x = places(150, 2, 1);
    double[] y = of(x, at -> at[0] < 0.3 ? Math.sin(25 * at[0]) * Math.sin(25 * at[1]) : 0);

    List<Suggestion> batch = LocalGP.fit(x, y, Settings.defaults()).suggest(30, Goal.MAP);

    assertThat(batch.stream().filter(one -> one.location()[0] < 0.35)).hasSizeGreaterThan(20);
  }

  @ParameterizedTest
  @CsvSource({"MINIMUM, 1", "MAXIMUM, -1"})
  void aFewRoundsFindTheOptimum(Goal goal, double sign) {
    List<double[]> runs = new ArrayList<>(List.of(places(12, 2, 1)));
    for (int round = 0; round < 4; round++) {
      double[][] x = runs.toArray(double[][]::new);
      LocalGP model = LocalGP.fit(x, of(x, at -> sign * bowl(at)), Settings.defaults());
      model.suggest(2, goal).forEach(one -> runs.add(one.location()));
    }

    assertThat(runs).anyMatch(at -> bowl(at) < 1e-4);
  }

  @Test
  void aThresholdDrawsTheRunsAlongItsLine() {
    double[][] x = places(40, 2, 1);
    LocalGP model =
        LocalGP.fit(x, of(x, at -> at[0] + Math.sin(6 * at[1]) / 4), Settings.defaults());

    List<Suggestion> batch =
        model.with(Settings.defaults().with(Settings.ABOVE, 0.5)).suggest(6, Goal.THRESHOLD);

    assertThat(batch).allMatch(one -> Math.abs(one.prediction().mean() - 0.5) < 0.05);
    DoubleSummaryStatistics along =
        batch.stream().mapToDouble(one -> one.location()[1]).summaryStatistics();
    assertThat(along.getMax() - along.getMin()).isGreaterThan(0.5);
    assertThatThrownBy(() -> model.suggest(1, Goal.THRESHOLD)).hasMessageContaining("ABOVE");
  }

  @Test
  void itKeepsAwayFromFailedRuns() {
    Predicate<double[]> fails = at -> MathArrays.distance(at, new double[] {0.5, 0.5}) < 0.3;
    double[][] all = places(120, 2, 1);
    double[][] x = Arrays.stream(all).filter(fails.negate()).toArray(double[][]::new);
    double[][] failed = Arrays.stream(all).filter(fails).toArray(double[][]::new);
    LocalGP model = LocalGP.fit(x, of(x, SuggesterTest::bowl), GIVEN);
    Predicate<Suggestion> deep =
        one -> MathArrays.distance(one.location(), new double[] {0.5, 0.5}) < 0.22;

    assertThat(model.suggest(10, Goal.MAP)).anyMatch(deep);
    assertThat(model.suggest(10, Goal.MAP, null, failed)).hasSize(10).noneMatch(deep);
  }

  @Test
  void madeUpPlacesHaveKnownLevelsAndGoRoundTheCircle() {
    double[][] x = places(60, 3, 1);
    for (double[] row : x) {
      row[0] = 10 * Math.floor(3 * row[0]);
      row[1] = 60 + 240 * row[1];
      row[2] = Math.pow(10, -4 * row[2]);
    }
    Settings settings = Settings.defaults().with("categories", "x1").with("periodic", "x2=360");
    Emulator model = Fitter.fit(Design.ofRows(x, of(x, at -> at[0] + at[1])), settings);

    List<double[]> spread = new Ranges(model).spread(256, new SplittableRandom(1));

    assertThat(spread.stream().map(at -> at[0]).distinct()).containsOnly(0.0, 10.0, 20.0);
    assertThat(spread).allMatch(at -> at[1] >= 0 && at[1] < 360).anyMatch(at -> at[1] < 10);
    assertThat(spread.stream().filter(at -> at[2] < 0.01)).hasSizeBetween(100, 156);
  }

  @Test
  void candidatesMayRunOutOrLackAnInput() {
    double[][] x = places(12, 2, 1);
    LocalGP model = LocalGP.fit(x, of(x, SuggesterTest::bowl), GIVEN);
    double[][] candidates = {{0.1, Double.NaN}, {0.5, 0.5}};

    assertThat(model.suggest(3, Goal.MAP, candidates, NONE))
        .extracting(Suggestion::candidate)
        .containsExactly(1);
    assertThat(model.suggest(3, Goal.MINIMUM, NONE, NONE)).isEmpty();
    assertThatThrownBy(() -> model.suggest(0, Goal.MAP)).hasMessageContaining("from 1 to");
    assertThatThrownBy(() -> model.suggest(1, Goal.MAP, new double[1][3], NONE))
        .hasMessageContaining("has 2 inputs");
  }
}

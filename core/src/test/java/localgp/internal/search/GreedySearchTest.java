package localgp.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.DirectSolve;
import localgp.Models;
import localgp.PointLayout;
import localgp.Pointwise;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import localgp.settings.Status;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;

class GreedySearchTest {
  @Provide
  Arbitrary<Kernel> kernels() {
    return Arbitraries.of(Kernel.class).filter(kernel -> kernel != Kernel.AUTO);
  }

  @Property(tries = 1_200, seed = "1")
  void maxDistancePicksWhatExhaustivePicks(
      @ForAll long seed, @ForAll("kernels") Kernel kernel, @ForAll PointLayout layout) {
    Random random = new Random(seed);
    int inputs = 1 + random.nextInt(10);
    int rows = 1 + random.nextInt(1_500);
    Design design = Models.design(layout.points(random, rows, inputs), Models::waves);
    String options =
        "%s theta=%s nugget=%s size=%d start=%d neighbors=%d candidates=%s"
            .formatted(
                options(kernel),
                Math.pow(10, random.nextDouble(-5, 2)),
                random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(-8, 0)),
                5 + random.nextInt(36),
                1 + random.nextInt(4),
                1 + random.nextInt(12),
                random.nextBoolean() ? "all" : 40 + random.nextInt(800));
    Pointwise exhaustive = new Pointwise(Models.fit(design, options + " method=exhaustive"));
    Pointwise bounded =
        new Pointwise(Models.fit(design, options + " no-kd-tree=" + random.nextBoolean()));

    for (double[] x : layout.points(random, 3, inputs)) {
      exhaustive.predict(x);
      bounded.predict(x);
      assertSame(bounded, exhaustive, options);
      Statistics.collect(bounded.examined() < exhaustive.examined());
    }
    exhaustive.predictLeavingOut(rows / 2);
    bounded.predictLeavingOut(rows / 2);
    assertSame(bounded, exhaustive, options);
    assertThat(bounded.rows()).doesNotContain(rows / 2).doesNotHaveDuplicates();
    // The comparison means little unless the bound often rules rows out.
    Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 10));
  }

  private static void assertSame(Pointwise actual, Pointwise expected, String options) {
    assertThat(actual.rows()).as(options).isEqualTo(expected.rows());
    assertThat(actual.status()).as(options).isEqualTo(expected.status());
    assertThat(actual.mean()).isFinite().isEqualTo(expected.mean());
    assertThat(actual.variance()).isNotNegative().isEqualTo(expected.variance());
  }

  @Property(tries = 60, seed = "2")
  void eachRowLowersTheDirectlySolvedVarianceMost(
      @ForAll long seed,
      @ForAll("kernels") Kernel kernel,
      @ForAll @IntRange(min = 1, max = 4) int inputs) {
    Random random = new Random(seed);
    Design design = Models.design(Models.uniform(random, 60, inputs), Models::waves);
    Emulator model = Models.fit(design, options(kernel) + " theta=0.1 nugget=1e-3 size=10");
    DirectSolve direct = new DirectSolve(design, kernel, 1.4, model.parameters().theta(), 1e-3);
    double[] x = random.doubles(inputs).toArray();
    Pointwise predictor = new Pointwise(model);
    predictor.predict(x);
    int[] chosen = predictor.rows();

    assertThat(chosen).hasSize(10);
    for (int j = 1; j <= chosen.length; j++) {
      int[] rows = Arrays.copyOf(chosen, j);
      double variance = direct.variance(rows, x);
      for (int other = 0; other < design.rows(); other++) {
        rows[j - 1] = other;
        if (IntStream.of(rows).distinct().count() == j) {
          assertThat(direct.variance(rows, x)).isGreaterThan(variance - 1e-12);
        }
      }
    }
  }

  @Example
  void aTieGoesToTheLowestRow() {
    double[][] square = {{1, 1}, {-1, 1}, {0, 0}, {1, -1}, {-1, -1}};
    Pointwise predictor =
        new Pointwise(
            Models.fit(
                Models.design(square, Models::waves),
                options(Kernel.GAUSSIAN) + " theta=2 nugget=0.1 size=2"));
    predictor.predict(new double[] {0, 0});
    assertThat(predictor.rows()).containsExactly(2, 0);
  }

  @Example
  void stopsAtTheFirstReductionBelowTheMinimum() {
    Design design = Models.design(Models.uniform(new Random(3), 500, 2), Models::waves);
    String options = options(Kernel.MATERN52) + " theta=0.05 nugget=1e-6 size=40";
    double[] x = {0.4, 0.6};
    var stages = Models.fit(design, options).explain(x);
    int expected = 1;
    while (stages.get(expected - 1).variance() - stages.get(expected).variance() >= 1e-5) {
      expected++;
    }
    assertThat(Models.fit(design, options + " min-reduction=1e-5").explain(x))
        .isEqualTo(stages.subList(0, expected));
  }

  @Example
  void stopsSafelyWhenTheSubDesignTurnsSingular() {
    Design design = Models.design(Models.uniform(new Random(4), 400, 1), Models::waves);
    Pointwise predictor =
        new Pointwise(
            Models.fit(design, options(Kernel.GAUSSIAN) + " theta=0.5 nugget=0 start=60 size=60"));
    for (double x = 0.05; x < 1; x += 0.1) {
      predictor.predict(new double[] {x});
      assertThat(predictor.rows().length).isBetween(2, 20);
      assertThat(predictor.mean() - Models.waves(new double[] {x})).isBetween(-1e-5, 1e-5);
      assertThat(predictor.variance()).isBetween(0.0, 1e-10);
      assertThat(predictor.status()).isIn(Status.OK, Status.SINGULAR);
    }
  }

  @Example
  void saysSingularWhenOnlyCopiesAreLeft() {
    double[][] copies = {{0}, {1}, {0}, {1}, {1}};
    Pointwise predictor =
        new Pointwise(
            Models.fit(
                Models.design(copies, Models::waves),
                options(Kernel.MATERN32) + " theta=1 nugget=0"));
    predictor.predict(new double[] {0.4});
    assertThat(predictor.rows()).containsExactly(0, 1);
    assertThat(predictor.status()).isEqualTo(Status.SINGULAR);
  }

  private static String options(Kernel kernel) {
    return "process-variance=1 kernel="
        + Settings.KERNEL.format(kernel)
        + (kernel == Kernel.POWER_EXPONENTIAL ? " power=1.4" : "");
  }
}

package localgp.internal.outlier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.Models;
import localgp.internal.distribution.Scores;
import localgp.internal.fit.Fitter;
import localgp.internal.holdout.CrossValidation;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;

class ContradictionsTest {
  private static final String QUICK =
      "size=20 candidates=60 linear-map=off second-kernel=off varying-noise=off mean=constant transform=none ";
  private final Random random = new Random(1);
  private final double[][] points = Models.uniform(random, 1_500, 2);

  private List<Integer> discounted(Design design, String options) {
    return Models.fit(design, QUICK + options).parameters().process().discounted();
  }

  private Design noisy(ToDoubleFunction<double[]> extra) {
    return Models.design(
        points, x -> Models.waves(x) + 0.02 * random.nextGaussian() + extra.applyAsDouble(x));
  }

  @Test
  void cleanDataAPeakACliffAndAHeavyTailAreKept() {
    double[] top = points[0];
    double radius =
        Arrays.stream(points).mapToDouble(x -> DenseProcess.distance(x, top)).sorted().toArray()[4];
    assertThat(discounted(noisy(x -> 0), "")).isEmpty();
    assertThat(discounted(noisy(x -> DenseProcess.distance(x, top) <= radius ? 30 : 0), ""))
        .isEmpty();
    assertThat(discounted(noisy(x -> x[0] + x[1] > 1.2 ? 5 : 0), "")).isEmpty();
    TDistribution tail = new TDistribution(new org.apache.commons.math3.random.Well19937c(1), 2.5);
    assertThat(discounted(noisy(x -> 0.1 * tail.sample()), "")).isEmpty();
  }

  @Test
  void spikesAreFoundByTheirRowsUnlessTheyAreToBeKept() {
    Design design = noisy(x -> 0);
    List<Integer> spikes = List.of(3, 500, 777, 1_499);
    spikes.forEach(row -> design.response()[row] += 0.4);
    assertThat(discounted(design, "")).isEqualTo(spikes);
    assertThat(discounted(design, "outliers=keep")).isEmpty();
    assertThat(discounted(design, "theta=1")).isEmpty();
  }

  @Test
  void aWholeBlockOfMissingValueCodesIsDiscounted() {
    Design design = noisy(x -> 0);
    List<Integer> block =
        IntStream.range(0, points.length)
            .filter(row -> points[row][0] < 0.3 && points[row][1] < 0.5)
            .boxed()
            .toList();
    block.forEach(row -> design.response()[row] = -999.9);
    assertThat(discounted(design, "")).isEqualTo(block);
  }

  @Test
  void oneWrongRepeatIsDiscountedAndItsPointKept() {
    Design design =
        Models.design(
            IntStream.range(0, 900).mapToObj(i -> points[i % 90]).toArray(double[][]::new),
            x -> Models.waves(x) + 0.05 * random.nextGaussian());
    design.response()[5] = 400;
    Emulator model = Models.fit(design, QUICK);
    assertThat(model.parameters().process().discounted()).containsExactly(5);
    Scores scores =
        new CrossValidation(model, Fitter.calibratorOf(model), new int[0])
            .score(model, 0, 900, done -> {});
    assertThat(scores.rows()).isEqualTo(899);
    assertThat(scores.rmse()).isLessThan(0.1);
    assertThat(model.newPredictor().predict(points[5], 1).at(0).mean())
        .isCloseTo(Models.waves(points[5]), within(0.05));
  }

  /** It needs a few numbers for each row, where boxed rows in lists would take ten times that. */
  @Test
  void repeatsAreComparedWithoutAnObjectForEachRow() {
    int rows = 300_000;
    double[] errors = random.doubles(rows).toArray();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    long before = threads.getCurrentThreadAllocatedBytes();
    double[] typical =
        Contradictions.typicalByPoint(errors, row -> row / 3, rows / 3, new BitSet());
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;

    assertThat(typical[1]).isEqualTo(Math.min(errors[3], Math.min(errors[4], errors[5])) / 1.45);
    assertThat(allocated / rows).isLessThan(24);
  }

  @Property(tries = 30, seed = "1")
  void aPowerLawHasNoBreakButASeparatePopulationHas(@ForAll long seed) {
    Random draws = new Random(seed);
    double[] normal =
        DoubleStream.generate(draws::nextGaussian).map(Math::abs).limit(3_000).toArray();
    assertThat(TailBreak.of(draws.doubles(3_000).map(u -> 0.5 / Math.sqrt(u)).toArray()))
        .isInfinite();
    assertThat(TailBreak.of(normal)).isInfinite();
    Arrays.setAll(normal, i -> i < 30 ? 10 + draws.nextGaussian() / 2 : normal[i]);
    assertThat(TailBreak.of(normal))
        .isBetween(TailBreak.LEAST, Arrays.stream(normal, 0, 30).min().orElseThrow());
  }
}

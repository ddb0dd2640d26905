package localgp.internal.region;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import localgp.Models;
import localgp.internal.distribution.Predictive;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.RegionBlend;
import localgp.settings.BadInputException;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Regions against the same model with all its rows, and halos against brute force. */
class RegionsTest {
  private static final String GIVEN =
      "method=patch kernel=matern32 theta=0.02 nugget=0.01 process-variance=1 mean=zero size=30 adapt=off ";
  private static final int ROWS = 24_000;

  private final Random random = new Random(1);

  enum Spread {
    EVEN,
    WIDE_GAP,
    CROWDED,
    REPEATED
  }

  private double[][] points(Spread spread) {
    double[][] points = Models.uniform(random, ROWS, 2);
    for (int row = 0; row < ROWS; row++) {
      double[] x = points[row];
      if (spread == Spread.WIDE_GAP && Math.hypot(x[0] - 0.5, x[1] - 0.5) < 0.3) {
        points[row--] = random.doubles(2).toArray();
      } else if (spread == Spread.CROWDED && row % 20 > 0) {
        int cluster = row % 3;
        Arrays.setAll(
            x, axis -> 0.2 + 0.3 * cluster + 0.01 * (1 + 2 * cluster) * random.nextGaussian());
      } else if (spread == Spread.REPEATED && row >= ROWS / 8) {
        points[row] = points[row % (ROWS / 8)];
      }
    }
    return points;
  }

  private static double truth(double[] x) {
    return Math.sin(9 * x[0] * x[1]) + 0.3 * Math.cos(25 * x[0]);
  }

  private Emulator fit(double[][] points, String more) {
    return Models.fit(
        Models.design(points, x -> truth(x) + 0.1 * random.nextGaussian()), GIVEN + more);
  }

  @ParameterizedTest
  @EnumSource
  void regionsPredictAsWellAsTheWholeDesign(Spread spread) {
    Emulator model = fit(points(spread), "multiscale=on");
    CutDesign cut = new CutDesign(model, 1_500);
    double[] at = random.doubles(2 * 1_500).toArray();
    Predictions whole = CutDesign.whole(model, at);
    Predictions parts = cut.predict(at);

    assertThat(cut.cuts.count()).isBetween(14, 18);
    double[] squares = new double[2];
    double[] variances = new double[2];
    for (int i = 0; i < whole.count(); i++) {
      double truth = truth(Arrays.copyOfRange(at, 2 * i, 2 * i + 2));
      for (int which = 0; which < 2; which++) {
        Predictive own = (which == 0 ? whole : parts).at(i);
        squares[which] += (own.mean() - truth) * (own.mean() - truth);
        variances[which] += own.variance();
      }
      assertThat(parts.status(i)).isEqualTo(whole.status(i));
    }
    // Other cells give other patches, and that alone moves the error by a few percent.
    assertThat(Math.sqrt(squares[1] / squares[0])).isLessThan(1.1);
    assertThat(variances[1] / variances[0]).isCloseTo(1, within(0.05));
  }

  @ParameterizedTest
  @EnumSource
  void aRegionHoldsTheRowsNearestToItsLocationsAndFewOfTheOthers(Spread spread) {
    double[][] points = points(spread);
    Emulator model = fit(points, "multiscale=on");
    CutDesign cut = new CutDesign(model, 1_500);

    for (int trial = 0; trial < 60; trial++) {
      double[] near = points[random.nextInt(ROWS)];
      long[] held = cut.regions.get(cut.cuts.cellOf(model.embed(near), 0)).sourceRows();
      IntStream.range(0, ROWS)
          .boxed()
          .sorted(Comparator.comparingDouble(row -> MathArrays.distance(points[row], near)))
          .limit(30)
          .forEach(row -> assertThat(Arrays.binarySearch(held, row)).isNotNegative());
    }
    for (Region region : cut.regions) {
      Map<Double, Long> repeats =
          Arrays.stream(region.design().column(0))
              .boxed()
              .collect(Collectors.groupingBy(x -> x, Collectors.counting()));
      assertThat(Set.copyOf(repeats.values())).containsExactly(spread == Spread.REPEATED ? 8L : 1L);
    }
    // The repeats have only three times as many points as a halo has neighbours.
    assertThat(
            cut.regions.stream().mapToInt(region -> region.design().rows()).average().orElseThrow())
        .isLessThan(spread == Spread.REPEATED ? ROWS : ROWS / 2.0);
  }

  /** Points a hair apart, from before a band between regions to beyond it. */
  private static double[] acrossACut(Emulator model, Cuts cuts, int count) {
    double x = 0.1;
    int first = cuts.cellOf(model.embed(new double[] {x, 0.37}), 0);
    while (cuts.cellOf(model.embed(new double[] {x, 0.37}), 0) == first) {
      x += 1e-4;
    }
    double middle = x;
    return IntStream.range(0, 2 * count)
        .mapToDouble(i -> i % 2 == 0 ? middle + 0.02 * (i / (2.0 * count) - 0.5) : 0.37)
        .toArray();
  }

  @Test
  void thereIsNoSeamInTheMeanTheVarianceTheSlopeOrTheDraws() {
    Emulator model = fit(points(Spread.EVEN), "gradient=true draws=4 latent=true");
    CutDesign cut = new CutDesign(model, 1_500);
    double[] at = acrossACut(model, cut.cuts, 4_000);
    Predictions line = cut.predict(at);
    assertThat(new RegionBlend(model, cut.cuts, false, false).split(at, 4_000))
        .hasSizeGreaterThan(1);

    for (int i = 1; i + 1 < line.count(); i++) {
      double deviation = Math.sqrt(line.at(i).variance());
      double slope =
          (line.at(i + 1).mean() - line.at(i - 1).mean()) / (at[2 * i + 2] - at[2 * i - 2]);
      assertThat(line.gradient(i)[0]).isCloseTo(slope, within(0.1));
      assertThat(Math.sqrt(line.at(i + 1).variance()))
          .isCloseTo(deviation, within(0.005 * deviation));
      assertThat(line.draws(i + 1)).containsExactly(line.draws(i), within(0.05 * deviation));
    }
  }

  /** The rows of a lattice are numbered alike in every region, but must not have like noise. */
  @Test
  void drawsInDifferentRegionsAreAsUnrelatedAsInOneDesign() {
    double[][] lattice = new double[128 * 128][];
    Arrays.setAll(lattice, at -> new double[] {(at & 127) / 128.0, (at >> 7) / 128.0});
    Emulator model = fit(lattice, "draws=200 latent=true nugget=1");
    double[] at = new double[2 * 16];
    Arrays.setAll(at, i -> 0.125 + 0.25 * (i % 2 == 0 ? (i >> 1) & 3 : i >> 3));

    double ratio =
        varianceOfSum(new CutDesign(model, 1_024).predict(at))
            / varianceOfSum(CutDesign.whole(model, at));

    assertThat(ratio).isBetween(0.7, 1.4);
  }

  private static double varianceOfSum(Predictions predictions) {
    double[] sums = new double[predictions.draws(0).length];
    for (int i = 0; i < predictions.count(); i++) {
      double[] draws = predictions.draws(i);
      Arrays.setAll(sums, draw -> sums[draw] + draws[draw]);
    }
    return Moments.of(sums).variance();
  }

  @Test
  void eachOutlierIsDiscountedOnceAndInEveryHaloThatItLiesIn() {
    double[][] points = Models.uniform(random, 6_000, 2);
    double[] responses =
        Arrays.stream(points).mapToDouble(x -> truth(x) + 0.1 * random.nextGaussian()).toArray();
    long[] wrong = {17, 2_500, 4_001};
    responses[17] = -9999;
    responses[2_500] += 30;
    responses[4_001] -= 30;
    Emulator model = Models.fit(Design.ofRows(points, responses), GIVEN + "outliers=discount");
    CutDesign cut = new CutDesign(model, 1_000);

    LongStream.Builder found = LongStream.builder();
    for (int number = 0; number < cut.regions.size(); number++) {
      Region region = cut.regions.get(number);
      Arrays.stream(region.ownDiscounted(model.index().process(), cut.cuts, number)).forEach(found);
      int held = Arrays.binarySearch(region.sourceRows(), 17);
      assertThat(held < 0 || region.discounted().contains(held)).isTrue();
    }
    assertThat(found.build().sorted().toArray()).containsExactly(wrong);
  }

  @Test
  void sitesKeepTheirOffsetsInRegions() {
    double[][] sites = Models.uniform(random, 40, 2);
    double[] offsets = random.doubles(40, -0.5, 0.5).toArray();
    double[][] points = new double[800][];
    Arrays.setAll(
        points,
        row -> new double[] {sites[row % 40][0], sites[row % 40][1], Math.floorDiv(row, 40)});
    double[] responses = new double[points.length];
    Arrays.setAll(
        responses,
        row ->
            Math.sin(3 * points[row][0] + points[row][2]) * (1 + points[row][1])
                + offsets[row % 40]
                + 0.02 * random.nextGaussian());
    Emulator model =
        Models.fit(Design.ofRows(points, responses), "design=partitioned method=max-distance");
    double[] at =
        IntStream.range(0, 120).mapToDouble(i -> i % 3 < 2 ? sites[i / 3][i % 3] : 9.5).toArray();

    Predictions whole = CutDesign.whole(model, at);
    Predictions parts = new CutDesign(model, 200).predict(at);

    assertThat(model.index().process().ownInputs()).hasSize(1);
    for (int i = 0; i < whole.count(); i++) {
      assertThat(parts.at(i).mean())
          .isCloseTo(whole.at(i).mean(), within(Math.sqrt(whole.at(i).variance())));
    }
  }

  @Test
  void halosThatSwallowTheDesignAreRefusedFromTheSampleAlone() {
    Emulator model =
        Models.fit(
            Models.design(Models.uniform(random, 20_000, 16), Models::waves), GIVEN + "theta=4");
    List<double[]> rows = CutDesign.numbered(model.design());
    Sampling sampling = new Sampling(20_000_000, 16, 250_000, 1);
    Sampling.Drawn drawn = new Sampling(20_000, 16, 250, 1).draw(rows.iterator());
    Sampling.Drawn dense = new Sampling.Drawn(new ArrayList<>(), drawn.points());
    // Ten rows stand in for each, as the sample of so large a design has 200,000.
    IntStream.range(0, 10).forEach(copy -> dense.rows().addAll(rows));

    assertThatThrownBy(() -> RegionPlan.of(model, sampling, dense))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("cannot be partitioned", "16 axes", "COVARIATES");
  }
}

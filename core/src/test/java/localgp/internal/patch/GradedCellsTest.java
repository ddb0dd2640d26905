package localgp.internal.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import localgp.PointLayout;
import localgp.internal.index.KdTree;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class GradedCellsTest {
  private static GradedCells cells(double[][] points) {
    double[] flat = Arrays.stream(points).flatMapToDouble(Arrays::stream).toArray();
    return new GradedCells(new KdTree(flat, points[0].length), 8, 40);
  }

  private static Map<Integer, Double> weights(Cells.Blender blender, double[] x) {
    Map<Integer, Double> weights = new TreeMap<>();
    blender.blend(x, 0, weights::put);
    return weights;
  }

  @Property(tries = 60, seed = "1")
  void everyPointIsHeldOnce_andTheWeightsSumToOne(
      @ForAll long seed, @ForAll PointLayout layout, @ForAll @IntRange(min = 1, max = 3) int axes) {
    Random random = new Random(seed);
    double[][] points = layout.points(random, 1 + random.nextInt(600), axes);
    GradedCells cells = cells(points);
    Cells.Blender blender = cells.blender();

    assertThat(
            IntStream.range(0, cells.count())
                .flatMap(cell -> Arrays.stream(cells.members(cell)))
                .sorted()
                .toArray())
        .isEqualTo(IntStream.range(0, points.length).toArray());
    for (double[] x : layout.points(random, 40, axes)) {
      Map<Integer, Double> here = weights(blender, x);
      assertThat(here).isEqualTo(weights(cells.blender(), x)).containsKey(cells.cellOf(x, 0));
      assertThat(here.values().stream().mapToDouble(w -> w).sum()).isCloseTo(1, within(1e-12));
    }
  }

  @Property(tries = 20, seed = "1")
  void theSlopesAreThoseOfTheWeights(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int axes) {
    Random random = new Random(seed);
    double[][] points = new double[400][];
    Arrays.setAll(points, row -> random.doubles(axes).map(u -> u * u * u).toArray());
    GradedCells cells = cells(points);

    for (int trial = 0; trial < 50; trial++) {
      double[] x = random.doubles(axes, -0.2, 1.2).toArray();
      double[] moved = x.clone();
      moved[trial % axes] += 1e-9;
      Map<Integer, Double> there = weights(cells.blender(), moved);
      for (Map.Entry<Integer, Double> here : weights(cells.blender(), x).entrySet()) {
        double slope = (there.get(here.getKey()) - here.getValue()) / 1e-9;
        assertThat(cells.weightSlopes(here.getKey(), x, 0)[trial % axes])
            .isCloseTo(slope, within(1e-3 * (1 + Math.abs(slope))));
      }
    }
  }

  @Example
  void aNewClumpMovesNoFarCell() {
    Random random = new Random(1);
    double[][] points = new double[2_200][];
    Arrays.setAll(points, row -> random.doubles(2, 0, row < 2_000 ? 1 : 0.1).toArray());
    GradedCells before = cells(Arrays.copyOf(points, 2_000));
    GradedCells after = cells(points);
    double[] far = {0.6, 0.7};

    assertThat(after.count()).isGreaterThan(before.count());
    assertThat(after.region(after.cellOf(far, 0)))
        .isDeepEqualTo(before.region(before.cellOf(far, 0)));
  }
}

package localgp.internal.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import localgp.internal.index.KdTree;
import localgp.internal.saved.Fields;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CutsTest {
  private static Set<Integer> weighted(Cuts cuts, double[] point) {
    Set<Integer> cells = new TreeSet<>();
    cuts.blend(point, 0, (cell, weight) -> cells.add(cell));
    return cells;
  }

  private static List<Integer> within(Cuts cuts, double[] centre, double[] radii) {
    List<Integer> cells = new ArrayList<>();
    cuts.within(centre, radii, cells::add);
    return cells;
  }

  @Property(tries = 40, seed = "1")
  void anEllipsoidMeetsEveryCellThatHasWeightInIt(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int axes) {
    Random random = new Random(seed);
    Cuts cuts = new CellTree(new KdTree(random.doubles(600L * axes).toArray(), axes), 20, 0.5);
    double[] centre = random.doubles(axes, -0.2, 1.2).toArray();
    double[] radii = random.doubles(axes, 0, 0.4).toArray();
    List<Integer> met = within(cuts, centre, radii);

    assertThat(met).doesNotHaveDuplicates();
    for (int trial = 0; trial < 300; trial++) {
      double[] unit = random.doubles(axes, -1, 1).toArray();
      if (Arrays.stream(unit).map(u -> u * u).sum() < 1) {
        Arrays.setAll(unit, axis -> centre[axis] + radii[axis] * unit[axis]);
        assertThat(met).containsAll(weighted(cuts, unit));
      }
    }
    assertThat(within(cuts, centre, new double[axes]))
        .containsExactlyInAnyOrderElementsOf(weighted(cuts, centre));
    Arrays.fill(radii, Double.POSITIVE_INFINITY);
    assertThat(within(cuts, centre, radii)).hasSize(cuts.count());
  }

  @Property(tries = 20, seed = "2")
  void savedCutsGiveTheSameWeights(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 400) int rows) {
    Random random = new Random(seed);
    Cuts cuts = new CellTree(new KdTree(random.doubles(2L * rows).toArray(), 2), 20);
    Cuts loaded = Cuts.load(cuts.save());

    assertThat(loaded.count()).isEqualTo(cuts.count());
    double[] points = random.doubles(400).toArray();
    for (int at = 0; at < points.length; at += 2) {
      Map<Integer, Double> expected = new HashMap<>();
      Map<Integer, Double> found = new HashMap<>();
      cuts.blend(points, at, expected::put);
      loaded.blend(points, at, found::put);
      assertThat(found).isEqualTo(expected);
    }
  }

  @Example
  void listsThatAreNoTreeAreRefused() {
    for (List<Integer> axes :
        List.of(
            List.<Integer>of(),
            List.of(0, -1),
            List.of(-1, -1),
            List.of(2, -1, -1),
            List.of(-2, -1, -1))) {
      List<Double> zeros = Collections.nCopies(axes.size(), 0.0);
      Fields saved =
          new Fields().put("dimensions", 2).put("axes", axes).put("at", zeros).put("bands", zeros);
      assertThatThrownBy(() -> Cuts.load(saved)).hasMessageContaining("do not form a tree");
    }
  }
}

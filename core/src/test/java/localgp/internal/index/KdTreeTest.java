package localgp.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.PointLayout;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class KdTreeTest {
  @Property(tries = 250, seed = "1")
  void nearestRowsEqualBruteForce(
      @ForAll long seed,
      @ForAll PointLayout layout,
      @ForAll @IntRange(min = 1, max = 5_000) int rows,
      @ForAll @IntRange(min = 1, max = 10) int inputs,
      @ForAll boolean useTree,
      @ForAll boolean farFromTheOrigin) {
    Random random = new Random(seed);
    double offset = farFromTheOrigin ? 1 << 20 : 0;
    double[][] points = shift(layout.points(random, rows, inputs), offset);
    KdTree tree = tree(points);
    NearestRows nearest = new NearestRows(tree, useTree);

    // Queries of every kind in turn, since each starts from the one before.
    for (int query = 0; query < 6; query++) {
      int leftOut = query == 3 ? random.nextInt(rows) : -1;
      double[] x =
          leftOut >= 0
              ? points[tree.row(leftOut)]
              : shift(layout.points(random, 1, inputs), query == 1 ? offset + 8 : offset)[0];
      int wanted = 1 + random.nextInt(query % 2 == 0 ? 20 : rows + 5);
      nearest.find(x, wanted, leftOut);

      double[] distances = Arrays.stream(points).mapToDouble(p -> squared(p, x)).toArray();
      List<Integer> expected =
          IntStream.range(0, rows)
              .filter(row -> leftOut < 0 || row != tree.row(leftOut))
              .boxed()
              .sorted(Comparator.comparingDouble(row -> distances[row]))
              .limit(wanted)
              .toList();
      assertThat(nearest.count()).isEqualTo(expected.size());
      for (int rank = 0; rank < expected.size(); rank++) {
        int row = tree.row(nearest.position(rank));
        double gap = Math.abs(distances[row] - distances[expected.get(rank)]);
        boolean tiedToTenDigits = layout != PointLayout.GRID && gap < 3e-10 * distances[row];
        assertThat(row == expected.get(rank) || tiedToTenDigits).as("rank %d", rank).isTrue();
      }
      assertThat(IntStream.range(0, nearest.count()).map(nearest::position).distinct().count())
          .isEqualTo(expected.size());
    }
  }

  @Property(tries = 150, seed = "2")
  void frontierReportsEachRowWithinTheRadiusOnce(
      @ForAll long seed,
      @ForAll PointLayout layout,
      @ForAll @IntRange(min = 1, max = 5_000) int rows,
      @ForAll @IntRange(min = 1, max = 6) int inputs,
      @ForAll boolean useTree) {
    Random random = new Random(seed);
    double[][] points = layout.points(random, rows, inputs);
    KdTree tree = tree(points);
    Frontier frontier = new Frontier(tree, useTree, 8);
    frontier.clear();
    List<double[]> centres = new ArrayList<>();
    int[] reports = new int[rows];
    double[] leastMargin = new double[rows];
    Arrays.fill(leastMargin, Double.POSITIVE_INFINITY);

    for (int step = 0; step < 8; step++) {
      if (step % 3 != 2) {
        centres.add(layout.points(random, 1, inputs)[0]);
        frontier.addCentre(centres.get(centres.size() - 1));
      }
      double radius = random.nextInt(4 + inputs) / 16.0;
      frontier.expand(radius, position -> reports[tree.row(position)]++);
      for (int row = 0; row < rows; row++) {
        for (double[] centre : centres) {
          leastMargin[row] =
              Math.min(leastMargin[row], Math.sqrt(squared(points[row], centre)) - radius);
        }
      }
      assertThat(
              IntStream.range(0, rows)
                  .filter(
                      row ->
                          reports[row] < (leastMargin[row] <= 0 ? 1 : 0)
                              || reports[row] > (leastMargin[row] <= 1e-5 ? 1 : 0)))
          .isEmpty();
    }
  }

  private static KdTree tree(double[][] points) {
    return new KdTree(
        Arrays.stream(points).flatMapToDouble(Arrays::stream).toArray(), points[0].length);
  }

  private static double[][] shift(double[][] points, double offset) {
    return Arrays.stream(points)
        .map(point -> Arrays.stream(point).map(value -> value + offset).toArray())
        .toArray(double[][]::new);
  }

  private static double squared(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }
}

package localgp.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import localgp.internal.model.Design;

/** The synthetic problems on which the defaults were chosen. */
final class Problems {
  private static final int TEST_ROWS = 1_000;

  private Problems() {}

  static List<Supplier<Problem>> spread() {
    return List.of(
        () -> cube("1-D smooth, noisy", 1, 20_000, 0.1, x -> Math.sin(30 * x[0] * x[0])),
        () -> cube("2-D corner, exact", 2, 20_000, 0, TestFunctions::corner),
        Problems::gridWithGaps,
        Problems::clustered,
        () -> cube("4-D Matern 5/2, noisy", 4, 20_000, 0.05, field(4, 5, 0.4)),
        () -> cube("6-D kinks, exact", 6, 50_000, 0, TestFunctions::kinks),
        () -> cube("7-D piston, exact", 7, 50_000, 0, TestFunctions::piston),
        () -> cube("8-D robot arm, exact", 8, 50_000, 0, TestFunctions::robotArm),
        () -> cube("10-D Friedman, 5 inert, noisy", 10, 20_000, 1, TestFunctions::friedman),
        () -> cube("20-D Friedman, 15 inert, exact", 20, 20_000, 0, TestFunctions::friedman));
  }

  private static Problem cube(
      String name, int inputs, int rows, double noise, ToDoubleFunction<double[]> function) {
    Random random = new Random(name.hashCode());
    return new Problem(
        name,
        observe(latinHypercube(random, rows, inputs), function, noise, random),
        observe(latinHypercube(random, TEST_ROWS, inputs), function, noise, random));
  }

  /** A grid whose test cells are the high ground of another field, like clouds. */
  private static Problem gridWithGaps() {
    int side = 160;
    double[][] cells = new double[side * side][];
    Arrays.setAll(
        cells,
        i -> new double[] {i % side / (double) side, Math.floorDiv(i, side) / (double) side});
    ToDoubleFunction<double[]> cloud = field(2, 3, 0.06);
    return split(
        "2-D rough grid, gaps", cells, x -> cloud.applyAsDouble(x) > 1.1, field(2, 1, 0.2), 0.02);
  }

  private static Problem clustered() {
    Random random = new Random(3);
    double[][] centres = latinHypercube(random, 40, 3);
    double[][] points = new double[20_000 + TEST_ROWS][3];
    for (double[] point : points) {
      int cluster = random.nextInt(centres.length);
      Arrays.setAll(
          point, i -> centres[cluster][i] + random.nextGaussian() * 0.003 * (1 + cluster));
    }
    return split(
        "3-D Matern 3/2, clustered", points, x -> random.nextInt(11) == 0, field(3, 3, 0.2), 0.02);
  }

  private static Problem split(
      String name,
      double[][] points,
      Predicate<double[]> isTest,
      ToDoubleFunction<double[]> function,
      double noise) {
    Random random = new Random(name.hashCode());
    var parts = Arrays.stream(points).collect(Collectors.partitioningBy(isTest));
    return new Problem(
        name,
        observe(
            parts.getOrDefault(false, List.of()).toArray(double[][]::new), function, noise, random),
        observe(
            parts.getOrDefault(true, List.of()).toArray(double[][]::new), function, noise, random));
  }

  private static ToDoubleFunction<double[]> field(int inputs, int twiceNu, double range) {
    return TestFunctions.field(new Random(10L * inputs + twiceNu), inputs, twiceNu, range);
  }

  private static Design observe(
      double[][] points, ToDoubleFunction<double[]> function, double noise, Random random) {
    double[] response = Arrays.stream(points).parallel().mapToDouble(function).toArray();
    Arrays.setAll(response, row -> response[row] + noise * random.nextGaussian());
    return Design.ofRows(points, response);
  }

  private static double[][] latinHypercube(Random random, int rows, int inputs) {
    double[][] points = new double[rows][inputs];
    for (int input = 0; input < inputs; input++) {
      for (int row = 0; row < rows; row++) {
        int other = random.nextInt(row + 1);
        points[row][input] = points[other][input];
        points[other][input] = (row + random.nextDouble()) / rows;
      }
    }
    return points;
  }
}

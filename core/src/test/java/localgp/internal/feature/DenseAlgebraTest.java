package localgp.internal.feature;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class DenseAlgebraTest {
  private static final int ORDER = 24;

  /** Small whole numbers make every product exact, whichever BLAS works it out. */
  @Test
  void productsAreRightWhenThreadsAskAtOnce() {
    Random random = new Random(1);
    double[][] matrices = new double[5][];
    Arrays.setAll(matrices, m -> random.ints(ORDER * ORDER, -9, 10).asDoubleStream().toArray());
    double[][] squares = Arrays.stream(matrices).map(m -> square(m)).toArray(double[][]::new);

    long wrong =
        IntStream.range(0, 100_000)
            .parallel()
            .map(call -> call % matrices.length)
            .filter(m -> differ(DenseAlgebra.multiply(matrices[m], matrices[m], ORDER), squares[m]))
            .count();

    assertThat(wrong).isZero();
  }

  private static boolean differ(double[] one, double[] other) {
    return IntStream.range(0, one.length).anyMatch(i -> one[i] != other[i]);
  }

  private static double[] square(double[] matrix) {
    double[][] columns = new double[ORDER][];
    Arrays.setAll(columns, j -> Arrays.copyOfRange(matrix, j * ORDER, (j + 1) * ORDER));
    return Arrays.stream(MatrixUtils.createRealMatrix(columns).power(2).getData())
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}

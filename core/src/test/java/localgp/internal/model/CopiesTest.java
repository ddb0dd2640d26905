package localgp.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CopiesTest {
  private static Design design(double[] x, double... y) {
    return Design.ofColumns(new double[][] {x}, y);
  }

  @Property(tries = 100, seed = "1")
  void ofARepeatedFileOnlyTheFirstCounts(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int times, @ForAll boolean counts) {
    Random random = new Random(seed);
    double[] x = random.ints(120, 0, 40).asDoubleStream().toArray();
    double[] y = random.doubles(120, 0, 3).map(v -> counts ? Math.floor(v) : v).toArray();
    Design repeated =
        design(x, y).select(IntStream.range(0, 120 * times).map(r -> r % 120).toArray());

    BitSet copies = Copies.in(repeated);

    assertThat(
            IntStream.range(0, 120 * times)
                .filter(row -> !copies.get(row))
                .mapToDouble(row -> 3 * x[row % 120] + y[row % 120])
                .toArray())
        .containsExactlyInAnyOrder(
            IntStream.range(0, 120).mapToDouble(row -> 3 * x[row] + y[row]).toArray());
  }

  @Test
  void aRowThatWasPastedAgainIsACopy() {
    assertThat(Copies.in(design(new double[] {1, 2, 2, 3, 3}, 0.1, 0.2, 0.2, 0.3, 0.4)).stream())
        .containsExactly(2);
  }

  @Test
  void aSiteThatIsAlwaysDryKeepsItsWeight() {
    double[] sites = {1, 1, 1, 2, 2, 2, 3, 3, 3};
    assertThat(Copies.in(design(sites, 0, 0, 0, 0, 1.5, 0, 2.5, 0, 0.7)).stream()).isEmpty();
  }

  @Test
  void rowsWithDifferentKnownErrorsAreNoCopies() {
    Design design = design(new double[] {1, 1}, 5, 5).withNoiseSd(new double[] {0.1, 0.2});
    assertThat(Copies.in(design).stream()).isEmpty();
  }
}

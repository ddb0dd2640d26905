package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A row that was pasted in again is no further measurement. */
class CopiedRowsTest {
  private static final String QUICK =
      "latent=true size=30 candidates=100 linear-map=off second-kernel=off varying-noise=off"
          + " mean=constant transform=none kernel=matern52";

  private final Random random = new Random(3);

  private double[] measure(double[][] points) {
    return Arrays.stream(points)
        .mapToDouble(x -> Models.waves(x) + 0.3 * random.nextGaussian())
        .toArray();
  }

  /** The rows, and then the first so many of them again, until each of those is there ten times. */
  private static LocalGP fit(double[][] points, double[] y, int copied) {
    int[] rows =
        IntStream.range(0, y.length + 9 * copied)
            .map(at -> at < y.length ? at : (at - y.length) % copied)
            .toArray();
    return LocalGP.fit(
        Arrays.stream(rows).mapToObj(row -> points[row]).toArray(double[][]::new),
        Arrays.stream(rows).mapToDouble(row -> y[row]).toArray(),
        Models.settings(QUICK));
  }

  @ParameterizedTest
  @CsvSource({"400, 400", "400, 150", "200, 400"})
  void copiesLeaveTheLatentIntervalsAsTheyWere(int sites, int copied) {
    double[][] places = Models.uniform(random, sites, 2);
    double[][] points =
        IntStream.range(0, 400).mapToObj(row -> places[row % sites]).toArray(double[][]::new);
    double[] y = measure(points);
    double[][] at = Models.uniform(random, 200, 2);

    PredictionTable once = fit(points, y, 0).predictTable(at);
    PredictionTable pasted = fit(points, y, copied).predictTable(at);

    assertThat(Arrays.stream(pasted.variances()).sum())
        .isCloseTo(Arrays.stream(once.variances()).sum(), withinPercentage(15));
    assertThat(
            IntStream.range(0, at.length)
                .filter(i -> pasted.lowers()[i] < Models.waves(at[i]))
                .filter(i -> Models.waves(at[i]) < pasted.uppers()[i])
                .count())
        .isGreaterThan(175);
  }

  @Test
  void anOutliersCopiesDoNotVouchForIt() {
    double[][] points = Models.uniform(random, 400, 2);
    double[] y = measure(points);
    IntStream.range(0, 4).forEach(row -> y[row] += 9);

    assertThat(fit(points, y, 0).discountedRows()).isEqualTo(List.of(0, 1, 2, 3));
    assertThat(fit(points, y, 400).discountedRows())
        .isEqualTo(IntStream.range(0, 4_000).filter(row -> row % 400 < 4).boxed().toList());
  }
}

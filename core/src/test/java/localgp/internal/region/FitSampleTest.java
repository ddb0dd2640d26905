package localgp.internal.region;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FitSampleTest {
  private static final int SIDE = 800;
  private static final int[] BOTH = {0, 1};

  private static List<double[]> rows(IntFunction<double[]> row) {
    return IntStream.range(0, SIDE * SIDE).mapToObj(row).toList();
  }

  /** As the job takes it from a table that is read in parts of so many rows. */
  private static List<double[]> sample(
      List<double[]> rows, int partRows, List<double[]> landmarks) {
    Sampling sampling = new Sampling(rows.size(), 2, 250_000, 1);
    List<List<double[]>> parts =
        IntStream.iterate(0, from -> from < rows.size(), from -> from + partRows)
            .mapToObj(from -> rows.subList(from, Math.min(rows.size(), from + partRows)))
            .toList();
    Sampling.Drawn drawn =
        Sampling.Drawn.joined(parts.stream().map(part -> sampling.draw(part.iterator())).toList());
    FitSample fit = new FitSample(sampling, drawn.rows(), BOTH);
    List<FitSample.Neighbor> neighbors =
        parts.stream().flatMap(part -> fit.neighbors(part.iterator()).stream()).toList();
    assertThat(neighbors).hasSizeLessThan(Sampling.FIT_ROWS);
    return fit.rows(drawn.rows(), neighbors, landmarks);
  }

  @Test
  void itSeesTheFinestScaleAndTheWholeExtentHoweverTheRowsAreRead() {
    // The units differ a thousandfold, and a neighbourhood must still be round.
    List<double[]> raster =
        rows(at -> new double[] {at % SIDE, 1e3 * Math.floorDiv(at, SIDE), 0, at});
    List<double[]> sample = sample(raster, SIDE * SIDE, List.of(raster.get(0)));

    assertThat(sample).isEqualTo(sample(raster, 77_777, List.of(raster.get(0))));
    assertThat(sample).hasSizeBetween(150_000, Sampling.FIT_ROWS + 1).startsWith(raster.get(0));
    BitSet taken = new BitSet();
    sample.forEach(row -> taken.set((int) row[3]));
    long surrounded =
        taken.stream()
            .filter(
                at ->
                    at >= SIDE
                        && IntStream.of(-SIDE, -1, 1, SIDE).allMatch(step -> taken.get(at + step)))
            .count();
    assertThat(surrounded).isGreaterThan(sample.size() / 2);
    long squares =
        taken.stream().map(at -> at / SIDE / 20 * SIDE + at % SIDE / 20).distinct().count();
    assertThat(squares).isEqualTo(40 * 40);
  }

  @Test
  void theRepeatsOfAFewPointsDoNotAllComeToTheDriver() {
    List<double[]> sample =
        sample(rows(at -> new double[] {at % 3, 0, at % 7, at}), 100_000, List.of());

    assertThat(sample).hasSizeBetween(50_000, 60_000);
  }
}

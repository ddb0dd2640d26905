package localgp.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Finds the rows that are copies of others, and so no further measurements.
 *
 * <p>If each of a point's distinct rows is there a multiple of k times, only one in k is counted,
 * which leaves the point's mean as it was. But a response of few values, such as a count, repeats
 * itself by chance. Then k must hold for every point, as it does where a whole file was repeated.
 */
public final class Copies {
  /** Ties are taken for chance if over this share of the responses recur at other points. */
  private static final double RECURRING = 0.1;

  private Copies() {}

  /** The copies. Of equal rows, the first are the originals. */
  public static BitSet in(Design design) {
    int[] point = Repeats.firstRows(design);
    BitSet copies = new BitSet();
    if (IntStream.range(0, point.length).allMatch(row -> point[row] == row)) {
      return copies;
    }
    int[] first =
        Repeats.firstRows(
            Stream.concat(
                    Stream.of(Arrays.stream(point).asDoubleStream().toArray()),
                    design.columns().stream().skip(design.inputs()))
                .toArray(double[][]::new));
    int[] counts = new int[first.length];
    Arrays.stream(first).forEach(row -> counts[row]++);
    int[] multiples = new int[first.length];
    for (int row = 0; row < first.length; row++) {
      multiples[point[row]] = ArithmeticUtils.gcd(multiples[point[row]], counts[row]);
    }
    if (tieByChance(design.response(), point, first, counts)) {
      Arrays.fill(multiples, Arrays.stream(multiples).reduce(0, ArithmeticUtils::gcd));
    }
    for (int row = 0; row < first.length; row++) {
      counts[row] /= multiples[point[row]];
      copies.set(row, counts[first[row]]-- <= 0);
    }
    return copies;
  }

  /** It goes by the points whose rows differ, as only those show what a new measurement does. */
  private static boolean tieByChance(double[] response, int[] point, int[] first, int[] counts) {
    BitSet varied = new BitSet();
    IntStream.range(0, first.length)
        .filter(row -> first[row] != point[row])
        .forEach(row -> varied.set(point[row]));
    int[] distinct =
        IntStream.range(0, first.length)
            .filter(row -> first[row] == row && varied.get(point[row]))
            .toArray();
    if (distinct.length == 0) {
      return false;
    }
    int[] earliest =
        Repeats.firstRows(Arrays.stream(distinct).mapToDouble(row -> response[row]).toArray());
    long recurring =
        IntStream.range(0, distinct.length)
            .filter(at -> earliest[at] != at)
            .mapToLong(at -> counts[distinct[at]])
            .sum();
    return recurring > RECURRING * Arrays.stream(distinct).mapToLong(row -> counts[row]).sum();
  }
}

package localgp.internal.outlier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.model.Design;

/** Finds the responses that stand for a failure or a missing value, however many rows have them. */
public final class Codes {
  /** A file has at most so many codes on either side of its real values. */
  private static final int MOST = 3;

  /** So many equal responses are no chance, and so many different ones show the real range. */
  private static final int REPEATED = 3;

  private static final int VARIED = 8;

  /** A code lies this many times that range beyond it. */
  private static final double APART = 2;

  private Codes() {}

  /**
   * Values that repeat, or are spelled as codes are, and lie apart from all the others. Ascending.
   */
  public static List<Double> in(Design design) {
    double[] sorted =
        IntStream.range(0, design.rows())
            .filter(row -> design.side(row) == 0)
            .mapToDouble(row -> design.response()[row])
            .toArray();
    Arrays.parallelSort(sorted);
    List<Integer> starts = starts(sorted, 0, 1);
    List<Integer> ends = starts(sorted, sorted.length - 1, -1);
    List<Double> found = List.of();
    for (int low = 0; low < starts.size(); low++) {
      for (int high = 0; high < ends.size(); high++) {
        int from = starts.get(low);
        int to = ends.get(high);
        List<Integer> outer =
            Stream.concat(starts.stream().limit(low), ends.stream().limit(high)).toList();
        if (outer.size() > found.size()
            && outer.stream().allMatch(at -> isCode(sorted, at, from, to))) {
          found = outer.stream().map(at -> sorted[at] + 0.0).sorted().toList();
        }
      }
    }
    return found;
  }

  /** Where the outermost runs of equal values begin, seen from one end. */
  private static List<Integer> starts(double[] sorted, int end, int step) {
    return IntStream.iterate(end, at -> at >= 0 && at < sorted.length, at -> at + step)
        .filter(at -> at == end || sorted[at] != sorted[at - step])
        .limit(MOST + 1)
        .boxed()
        .toList();
  }

  /** Of the run that begins at a place, if the real values are those from one place to another. */
  private static boolean isCode(double[] sorted, int at, int from, int to) {
    double range = sorted[to] - sorted[from];
    if (!(range > 0
        && Math.max(sorted[from] - sorted[at], sorted[at] - sorted[to]) > APART * range)) {
      return false;
    }
    int last = at < from ? at + REPEATED - 1 : at - REPEATED + 1;
    boolean repeats = last >= 0 && last < sorted.length && sorted[last] == sorted[at];
    boolean varied =
        Arrays.stream(sorted, from, to + 1).distinct().skip(VARIED - 1).findAny().isPresent();
    return repeats && (varied || Extremes.isCode(sorted[at]));
  }
}

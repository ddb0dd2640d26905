package localgp.internal.summary;

import java.util.Collections;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.internal.search.SideIndex;

/** The rows that are not discounted. */
final class KeptRows {
  private static final int SAMPLE = 20_000;

  private KeptRows() {}

  static IntPredicate test(ProcessModel process) {
    return row -> Collections.binarySearch(process.discounted(), row) < 0;
  }

  /** All of a small design's. Of a large one's, a scatter that no period in the rows can match. */
  static int[] sample(Design design, ProcessModel process) {
    int step = (design.rows() - 1) / SAMPLE + 1;
    return IntStream.range(0, design.rows() / step)
        .map(i -> i * step + Math.floorMod(SideIndex.scramble(i), step))
        .filter(test(process))
        .toArray();
  }
}

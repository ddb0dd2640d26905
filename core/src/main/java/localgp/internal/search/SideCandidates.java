package localgp.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import localgp.internal.index.KdTree;
import org.jspecify.annotations.Nullable;

/** The candidates of one location that come from the {@link SideIndex}es. For one thread. */
final class SideCandidates {
  private final KdTree tree;
  private final List<SideIndex.Finder> finders;
  private final int each;
  private final int[] positions;
  private int count;

  /** Shares {@code most} candidates among the indexes. */
  SideCandidates(SearchSpace space, int most) {
    tree = space.tree();
    each = most / Math.max(1, space.sides().size());
    finders = each == 0 ? List.of() : space.sides().stream().map(SideIndex::finder).toList();
    positions = new int[each * finders.size()];
  }

  /** Finds those beyond a squared distance, within which the nearest rows are candidates anyway. */
  void find(double[] location, double beyond, @Nullable IntPredicate hidden) {
    count = 0;
    // Distances are ranked to ten digits.
    double limit = beyond * (1 + 1e-9);
    for (SideIndex.Finder finder : finders) {
      finder.find(
          location,
          each,
          hidden,
          position -> {
            if (tree.squaredDistance(position, location) > limit) {
              positions[count++] = position;
            }
          });
    }
    Arrays.sort(positions, 0, count);
    int distinct = 0;
    for (int i = 0; i < count; i++) {
      if (i == 0 || positions[i] != positions[distinct - 1]) {
        positions[distinct++] = positions[i];
      }
    }
    count = distinct;
  }

  int count() {
    return count;
  }

  int position(int index) {
    return positions[index];
  }
}

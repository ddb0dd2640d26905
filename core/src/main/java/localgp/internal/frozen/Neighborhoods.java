package localgp.internal.frozen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import localgp.internal.fit.estimate.Ascent;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.likelihood.Term;

/**
 * Chooses the terms of the conditional likelihood: a few thousand points, each with its nearest
 * neighbours in one of several random subsets of halving sizes. Neighbours from all the points
 * alone would show only the finest scale, and the fit would fail across gaps.
 */
final class Neighborhoods {

  /** The terms are shared among the subsets of at least this many points. */
  private static final int LARGE_SUBSET = 200;

  /** Smaller ones add few terms, but only they tell the process variance from the lengthscales. */
  private static final int LEAST_SUBSET = 4;

  private final List<double[]> kernels;
  private final int axes;
  private final IntUnaryOperator groups;

  /**
   * The kernels share each term's neighbours, as they differ on which points are near.
   *
   * @param kernels for each kernel, the points on its axes, in a random order
   * @param groups a point's group or -1. Every other term does without its own group.
   */
  Neighborhoods(List<double[]> kernels, int axes, IntUnaryOperator groups) {
    this.kernels = kernels;
    this.axes = axes;
    this.groups = groups;
  }

  /**
   * Each term's neighbours, and last the point that they predict.
   *
   * @param shared about how many terms the subsets share
   * @param finest how many more the largest has
   */
  List<Term> terms(int shared, int finest) {
    int points = kernels.get(0).length / axes;
    List<Integer> sizes =
        IntStream.iterate(points, size -> size >= LEAST_SUBSET, size -> size / 2).boxed().toList();
    int large =
        (int) sizes.stream().filter(size -> size >= Math.min(LARGE_SUBSET, points / 4)).count();
    return sizes.parallelStream()
        .map(size -> termsOf(size, shared / large + (size == points ? finest : 0)))
        .flatMap(List::stream)
        .toList();
  }

  private List<Term> termsOf(int size, int count) {
    List<KdTree> trees =
        kernels.stream()
            .map(points -> new KdTree(Arrays.copyOf(points, size * axes), axes))
            .toList();
    List<NearestRows> finders = trees.stream().map(tree -> new NearestRows(tree, true)).toList();
    List<Term> terms = new ArrayList<>();
    for (int t = 0; t < Math.min(count, size); t++) {
      int target = size - 1 - t;
      int group = t % 2 == 0 ? groups.applyAsInt(target) : -1;
      Set<Integer> term = new LinkedHashSet<>();
      for (int kernel = trees.size() - 1; kernel >= 0; kernel--) {
        KdTree tree = trees.get(kernel);
        NearestRows nearest = finders.get(kernel);
        int wanted = Ascent.NEIGHBORS / (kernel + 1);
        nearest.hide(
            at ->
                tree.row(at) == target || (group >= 0 && groups.applyAsInt(tree.row(at)) == group));
        nearest.find(
            Arrays.copyOfRange(kernels.get(kernel), target * axes, (target + 1) * axes),
            wanted,
            -1);
        for (int rank = 0; rank < nearest.count() && term.size() < wanted; rank++) {
          term.add(tree.row(nearest.position(rank)));
        }
      }
      term.add(target);
      terms.add(new Term(term.stream().mapToInt(point -> point).toArray(), 1));
    }
    return terms;
  }
}

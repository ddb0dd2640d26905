package localgp.internal.patch;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import localgp.internal.index.NearestRows;
import localgp.internal.model.Observations;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.Tailoring;
import localgp.internal.search.SearchSpace;
import localgp.internal.search.SideIndex;
import localgp.internal.search.SummedReduction;
import org.jspecify.annotations.Nullable;

/** Chooses the sub-design of a cell: its own points, then greedily. For one thread. */
final class CellSelector {
  /** The candidates from the side indexes for each of the nearest. A gap needs a wider view. */
  private static final double SIDE_SHARE = 0.5;

  private static final double SIDE_SHARE_IN_GAPS = 3;

  /** Far from the rows the surface is so smooth that a small difference of two patches shows. */
  private static final double GAIN_IN_GAPS = 0.25;

  private final SearchSpace space;
  private final Cells cells;
  private final PatchPlan plan;
  private final Probes probes;
  private final NearestRows nearest;
  private final List<SideIndex.Finder> sides;
  private final SummedReduction reduction;

  /** A sub-design's positions, and the number of candidates that they were chosen from. */
  @SuppressWarnings("ArrayRecordComponent") // Choices are never compared.
  record Choice(int[] positions, int examined) {}

  CellSelector(SearchSpace space, Probes probes, Cells cells, PatchPlan plan) {
    this.space = space;
    this.cells = cells;
    this.plan = plan;
    this.probes = probes;
    nearest = new NearestRows(space.tree(), true);
    sides = space.sides().stream().map(SideIndex::finder).toList();
    reduction =
        new SummedReduction(space, Math.min(plan.size(), space.tree().size()), Probes.COUNT);
  }

  /** A cell's sub-design, which has no hidden position. */
  Choice select(int cell, @Nullable IntPredicate hidden) {
    int[] members = cells.members(cell);
    nearest.hide(hidden);
    double[][] targets = probes.of(members, cells.region(cell), nearest);
    int[] own =
        Arrays.stream(members)
            .filter(
                at ->
                    (hidden == null || !hidden.test(at)) && space.noise(at) < Observations.IGNORED)
            .limit(cells.count() == 1 ? plan.size() : plan.size() * 2L / 3)
            .sorted()
            .toArray();
    boolean inGap = 2 * own.length < members.length || cells.reachesIntoGap(cell);
    double sideShare = inGap ? SIDE_SHARE_IN_GAPS : SIDE_SHARE;
    Tailoring tailoring = plan.tailoring();
    int count = plan.candidates() * (own.length == 0 && tailoring != null ? 2 : 1);
    IntStream others =
        space
            .tree()
            .bySeniority(Arrays.stream(around(targets, count, sideShare, hidden)))
            .filter(at -> Arrays.binarySearch(own, at) < 0);
    int[] candidates =
        IntStream.concat(space.tree().bySeniority(Arrays.stream(own)), others).toArray();
    double leastGain =
        tailoring == null ? 0 : tailoring.leastGain() * (own.length == 0 ? GAIN_IN_GAPS : 1);
    return new Choice(
        reduction.select(candidates, own.length, targets, leastGain), candidates.length);
  }

  /** The points nearest to the probes' centre, and those nearest to each probe, in every index. */
  private int[] around(
      double[][] targets, int count, double sideShare, @Nullable IntPredicate hidden) {
    IntStream.Builder found = IntStream.builder();
    double[] centre = new double[targets[0].length];
    Arrays.setAll(
        centre,
        axis -> Arrays.stream(targets).mapToDouble(target -> target[axis]).sum() / targets.length);
    add(centre, count * 2 / 3, sideShare, hidden, found);
    for (double[] target : targets) {
      add(target, Math.max(1, count / targets.length), sideShare, hidden, found);
    }
    return found.build().toArray();
  }

  private void add(
      double[] point,
      int count,
      double sideShare,
      @Nullable IntPredicate hidden,
      IntConsumer sink) {
    nearest.find(point, Math.max(1, count), -1);
    for (int rank = 0; rank < nearest.count(); rank++) {
      sink.accept(nearest.positionNear(rank));
    }
    for (SideIndex.Finder side : sides) {
      side.find(point, Math.max(1, (int) (count * sideShare / sides.size())), hidden, sink);
    }
  }
}

package localgp.internal.holdout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.model.Observations;
import localgp.internal.patch.CellTree;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.search.SideIndex;

/**
 * Rows that are predicted together while some points, theirs among them, are hidden. A patch is
 * built for one set of hidden points, so patches are tested by trials and not row by row.
 */
public final class Trial {
  /** A trial hides one in so many points or groups. */
  private static final int FOLDS = 6;

  /** About so many rows are wanted of all the folds. */
  private static final int ROWS = 1_800;

  private static final int LEAST_PER_CELL = 6;
  private static final int ROWS_PER_GAP = 4;

  private final IntPredicate hidden;
  private final int[] rows;

  private Trial(IntPredicate hidden, int[] rows) {
    this.hidden = hidden;
    this.rows = rows;
  }

  /** For each anchor, a few rows of its cell and fold, with all of that fold hidden. */
  public static List<Trial> ofFolds(Emulator model, int[] anchors, Groups groups) {
    DesignIndex index = model.index();
    CellTree cells = model.cells().orElseThrow();
    IntUnaryOperator foldOf =
        position -> {
          int label = groups.label(index.row(position));
          return Math.floorMod(SideIndex.scramble(label < 0 ? ~index.row(position) : label), FOLDS);
        };
    int perCell = cells.count() == 1 ? index.points() : Math.max(LEAST_PER_CELL, ROWS / anchors.length);
    List<Trial> trials = new ArrayList<>();
    for (int fold = 0; fold < FOLDS; fold++) {
      int wanted = fold;
      IntPredicate hidden = position -> foldOf.applyAsInt(position) == wanted;
      int[] rows =
          Arrays.stream(anchors)
              .map(index::position)
              .filter(hidden)
              .map(position -> cells.cellOf(pointAt(index, position), 0))
              .distinct()
              .flatMap(
                  cell ->
                      shuffled(
                              index,
                              Arrays.stream(cells.members(cell))
                                  .filter(hidden)
                                  .filter(at -> isInner(cells, index, at)))
                          .limit(perCell))
              .toArray();
      trials.add(new Trial(hidden, rows));
    }
    return trials;
  }

  /**
   * For each anchor, the rows in the middle of a gap of so many points; its group is hidden too.
   */
  public static List<Trial> ofGaps(Emulator model, int[] anchors, Groups groups, int gap) {
    DesignIndex index = model.index();
    CellTree cells = model.cells().orElseThrow();
    KdTree tree = index.space().tree();
    NearestRows nearest = new NearestRows(tree, true);
    List<Trial> trials = new ArrayList<>();
    for (int anchor : anchors) {
      double[] centre = pointAt(index, index.position(anchor));
      int label = groups.label(anchor);
      IntPredicate group = position -> label >= 0 && groups.label(index.row(position)) == label;
      nearest.hide(group);
      nearest.find(centre, gap, -1);
      double radius =
          nearest.count() == 0 ? 0 : nearest.squaredDistance(nearest.count() - 1) * (1 + 1e-9);
      int cell = cells.cellOf(centre, 0);
      IntStream middle =
          IntStream.concat(IntStream.of(index.position(anchor)), IntStream.range(0, nearest.count() / 3).map(nearest::position))
              .distinct()
              .filter(at -> cells.cellOf(pointAt(index, at), 0) == cell && isInner(cells, index, at));
      int[] rows = shuffled(index, middle).limit(ROWS_PER_GAP).toArray();
      trials.add(
          new Trial(group.or(position -> tree.squaredDistance(position, centre) <= radius), rows));
    }
    return trials;
  }

  /** The rows at some positions, in a random order, less those that are discounted. */
  private static IntStream shuffled(DesignIndex index, IntStream positions) {
    return positions
        .filter(position -> index.space().noise(position) < Observations.IGNORED)
        .map(index::row)
        .filter(row -> Collections.binarySearch(index.process().discounted(), row) < 0)
        .boxed()
        .sorted(Comparator.comparingLong(SideIndex::scramble))
        .mapToInt(row -> row);
  }

  /** Whether one patch alone predicts at a point. Others would each cost several patches. */
  private static boolean isInner(CellTree cells, DesignIndex index, int position) {
    int[] count = {0};
    cells.blend(pointAt(index, position), 0, (cell, weight) -> count[0]++);
    return count[0] == 1;
  }

  private static double[] pointAt(DesignIndex index, int position) {
    double[] point = new double[index.space().covariance().width()];
    index.space().copyPoint(position, point);
    return point;
  }

  IntPredicate hidden() {
    return hidden;
  }

  int[] rows() {
    return rows;
  }
}

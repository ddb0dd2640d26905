package localgp.internal.frozen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.holdout.Groups;
import localgp.internal.holdout.HeldOut;
import localgp.internal.holdout.Importance;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.model.Observations;
import localgp.internal.patch.Cells;
import localgp.internal.patch.Concealment;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.search.Hiding;
import localgp.internal.search.SideIndex;

/**
 * Rows that are predicted together while some points, theirs among them, are hidden. A patch is
 * built for one set of hidden points, so patches are tested by trials and not row by row.
 */
final class Trial {
  /** A trial hides one in so many points or groups. */
  private static final int FOLDS = 6;

  /** About so many rows are wanted of all the folds. */
  private static final int ROWS = 1_800;

  private static final int LEAST_PER_CELL = 6;
  private static final int ROWS_PER_GAP = 4;

  private final IntPredicate hidden;
  private final Importance.Draw rows;

  private final boolean whole;

  private Trial(IntPredicate hidden, Importance.Draw rows, boolean whole) {
    this.whole = whole;
    this.hidden = new Concealment(hidden);
    this.rows = rows;
  }

  /**
   * Trials that each hide one fold, and together build about so many patches. If that is enough for
   * every cell, they predict any rows of their folds. Otherwise they predict a few rows in each of
   * some pairs of a cell and a fold, drawn by the sizes of the pool's rows in them.
   */
  static List<Trial> ofFolds(
      Emulator model, int[] pool, Supplier<double[]> poolSizes, int pairs, Groups groups) {
    DesignIndex index = model.index();
    Cells cells = model.cells().orElseThrow();
    IntUnaryOperator foldOf =
        position -> {
          int label = groups.label(index.row(position));
          return Math.floorMod(SideIndex.scramble(label < 0 ? ~index.row(position) : label), FOLDS);
        };
    int affordable = Math.min(FOLDS, (pairs + cells.count() / 3) / cells.count());
    // One fold has too few of the groups.
    if (affordable >= (groups.any() ? FOLDS : 1)) {
      return IntStream.range(0, affordable)
          .mapToObj(
              fold -> whole(model, pool, at -> foldOf.applyAsInt(at) == fold, ROWS / affordable))
          .flatMap(List::stream)
          .toList();
    }
    double[] sizeAt = poolSizes.get();
    // For each pair, the mean size of its rows in the pool.
    Map<Integer, Double> sizes =
        IntStream.range(0, pool.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i ->
                        FOLDS * cells.cellOf(pointAt(index, index.position(pool[i])), 0)
                            + foldOf.applyAsInt(index.position(pool[i])),
                    TreeMap::new,
                    Collectors.averagingDouble(i -> sizeAt.length == 0 ? 1 : sizeAt[i])));
    Importance.Draw drawn =
        Importance.draw(
            sizes.keySet().stream().mapToInt(pair -> pair).toArray(),
            pair -> sizes.getOrDefault(pair, 0.0),
            pairs,
            0);
    int perCell = Math.max(LEAST_PER_CELL, ROWS / Math.max(1, drawn.items().length));
    List<Trial> trials = new ArrayList<>();
    for (int fold = 0; fold < FOLDS; fold++) {
      int wanted = fold;
      IntPredicate hidden = position -> foldOf.applyAsInt(position) == wanted;
      IntStream.Builder rows = IntStream.builder();
      DoubleStream.Builder weights = DoubleStream.builder();
      for (int i = 0; i < drawn.items().length; i++) {
        double weight = drawn.weights()[i];
        int[] members =
            drawn.items()[i] % FOLDS == fold ? cells.members(drawn.items()[i] / FOLDS) : new int[0];
        shuffled(
                index,
                Arrays.stream(members).filter(hidden).filter(at -> isInner(cells, index, at)))
            .limit(perCell)
            .forEach(
                row -> {
                  rows.add(row);
                  weights.add(weight);
                });
      }
      trials.add(
          new Trial(
              hidden,
              new Importance.Draw(rows.build().toArray(), weights.build().toArray()),
              false));
    }
    return trials;
  }

  /** A fold as two trials, one for each half of the cells, so that two cores share its patches. */
  private static List<Trial> whole(Emulator model, int[] pool, IntPredicate hidden, int most) {
    DesignIndex index = model.index();
    Cells cells = model.cells().orElseThrow();
    IntStream positions = Arrays.stream(pool).map(index::position).distinct().filter(hidden);
    int[] rows = shuffled(index, positions).limit(most).toArray();
    IntUnaryOperator half =
        row -> 2 * cells.cellOf(pointAt(index, index.position(row)), 0) / cells.count();
    return IntStream.range(0, 2)
        .mapToObj(
            wanted -> Arrays.stream(rows).filter(row -> half.applyAsInt(row) == wanted).toArray())
        .map(some -> new Trial(hidden, Importance.Draw.evenly(some), true))
        .toList();
  }

  /**
   * For each anchor, the rows in the middle of a gap of so many points; its group is hidden too.
   */
  static List<Trial> ofGaps(Emulator model, int[] anchors, Groups groups, int gap) {
    DesignIndex index = model.index();
    Cells cells = model.cells().orElseThrow();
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
          IntStream.concat(
                  IntStream.of(index.position(anchor)),
                  IntStream.range(0, nearest.count() / 3).map(nearest::position))
              .distinct()
              .filter(
                  at -> cells.cellOf(pointAt(index, at), 0) == cell && isInner(cells, index, at));
      int[] rows = shuffled(index, middle).limit(ROWS_PER_GAP).toArray();
      trials.add(
          new Trial(
              group.or(position -> tree.squaredDistance(position, centre) <= radius),
              Importance.Draw.evenly(rows),
              false));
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
  private static boolean isInner(Cells cells, DesignIndex index, int position) {
    int[] count = {0};
    cells.blender().blend(pointAt(index, position), 0, (cell, weight) -> count[0]++);
    return count[0] == 1;
  }

  private static double[] pointAt(DesignIndex index, int position) {
    double[] point = new double[index.space().covariance().width()];
    index.space().copyPoint(position, point);
    return point;
  }

  /** Whether it has rows at the edges of cells too, where several patches blend. */
  boolean reachesEdges() {
    return whole;
  }

  /** Predicts its rows by any method. */
  List<HeldOut> predictedBy(Emulator model, Groups groups) {
    List<HeldOut> found =
        HeldOut.of(
            model,
            rows.items(),
            groups::label,
            some -> model.newPredictor(Hiding.mask(hidden)).predictHidden(some));
    return IntStream.range(0, found.size())
        .mapToObj(i -> found.get(i).counted(found.get(i).unit(), rows.weights()[i]))
        .toList();
  }
}

package localgp.internal.holdout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import localgp.internal.patch.Cells;
import localgp.internal.predict.Emulator;
import localgp.internal.search.Hiding;
import localgp.internal.search.SearchLimits;
import localgp.settings.Method;

/** The rows of one {@link Cut} that every rival predicts. */
final class Paper {
  /** Further folds are used until they hold so many units. */
  private static final int LEAST_UNITS = 200;

  /** Hard rows are drawn from so many times as many. */
  private static final int SPARE = 6;

  /** A row may need a new patch of the full size this often, and a smaller one more often. */
  private static final double PATCHES_PER_ROW = 0.2;

  /** A search that costs more than 200 rows of 2,000 is tried on fewer rows, down to a tenth. */
  private static final double FULL_COST = 200.0 * 200 * 2_000;

  /** Larger patches than this are tried on fewer rows. */
  private static final int PATCH_ROWS = 160;

  private static final int FEATURE_METHOD_COST = 30;

  private final Cut cut;
  private final int[] rows;
  private final double[] weights;

  /** Takes some of the batches, each with its weight. */
  private Paper(Cut cut, List<List<Integer>> batches, Importance.Draw draw) {
    this.cut = cut;
    rows =
        Arrays.stream(draw.items())
            .flatMap(at -> batches.get(at).stream().mapToInt(row -> row))
            .toArray();
    weights =
        IntStream.range(0, draw.items().length)
            .mapToObj(
                i -> Collections.nCopies(batches.get(draw.items()[i]).size(), draw.weights()[i]))
            .flatMapToDouble(same -> same.stream().mapToDouble(weight -> weight))
            .toArray();
  }

  private static Paper of(Cut cut, List<List<Integer>> batches, int count) {
    return new Paper(cut, batches, Importance.Draw.evenly(IntStream.range(0, count).toArray()));
  }

  /**
   * From the first folds, for a model and its rivals. Where those have rows to spare, the ones that
   * are hard for a quick model are preferred.
   */
  static Paper toChoose(Cut cut, int[] order, int most, Emulator model) {
    int wanted = most * PATCH_ROWS / Math.max(PATCH_ROWS, model.subDesignRows());
    int used = Math.max(Cut.FOLDS / 2, foldsFor(cut, order, wanted));
    List<List<Integer>> batches =
        batches(
            cut,
            Arrays.stream(order).filter(row -> cut.foldOf(row) >= 0 && cut.foldOf(row) < used),
            SPARE * wanted,
            model);
    int count = affordable(cut, batches, wanted, model);
    int spare = Math.min(batches.size(), SPARE * count);
    List<HeldOut> tried =
        spare < 2 * count
            ? List.of()
            : of(cut, batches, spare)
                .predictedBy(Emulator.ofNearest(model.index(), Importance.NEIGHBORS));
    double[] sizes = Importance.sizes(tried);
    if (sizes.length == 0) {
      return of(cut, batches, count);
    }
    Map<Integer, Double> sizeOfRow = new HashMap<>();
    IntStream.range(0, sizes.length).forEach(i -> sizeOfRow.put(tried.get(i).row(), sizes[i]));
    IntToDoubleFunction size =
        at -> batches.get(at).stream().collect(Collectors.averagingDouble(sizeOfRow::get));
    return new Paper(
        cut, batches, Importance.draw(IntStream.range(0, spare).toArray(), size, count, 0));
  }

  /** From the last folds, with every row as likely as another. */
  static Paper toCalibrate(Cut cut, int[] order, int wanted, Emulator model) {
    int first = Cut.FOLDS - foldsFor(cut, order, wanted);
    IntStream pool =
        IntStream.range(0, order.length)
            .map(i -> order[order.length - 1 - i])
            .filter(row -> cut.foldOf(row) >= first);
    List<List<Integer>> batches = batches(cut, pool, wanted, model);
    return of(cut, batches, affordable(cut, batches, wanted, model));
  }

  private static int foldsFor(Cut cut, int[] order, int wanted) {
    long rows = Arrays.stream(order).filter(row -> cut.foldOf(row) >= 0).count();
    return (int)
        Math.ceil(
            Cut.FOLDS
                * Math.min(
                    1, Math.max((double) wanted / rows, (double) LEAST_UNITS / cut.count())));
  }

  /**
   * Rows of one cell and fold share their patches, so a few are taken together. Others stand alone.
   */
  private static List<List<Integer>> batches(
      Cut cut, IntStream pool, int mostAlone, Emulator model) {
    if (model.method() != Method.PATCH) {
      return pool.limit(mostAlone).mapToObj(List::of).toList();
    }
    Cells cells = model.cells().orElseThrow();
    Map<Integer, List<Integer>> open = new HashMap<>();
    List<List<Integer>> batches = new ArrayList<>();
    pool.forEachOrdered(
        row -> {
          int key = Cut.FOLDS * cells.cellOf(model.index().pointOf(row), 0) + cut.foldOf(row);
          List<Integer> batch = open.get(key);
          if (batch == null || batch.size() == Cut.FOLDS) {
            batch = new ArrayList<>();
            open.put(key, batch);
            batches.add(batch);
          }
          batch.add(row);
        });
    return batches;
  }

  /** How many of the batches the model can predict in good time. */
  private static int affordable(Cut cut, List<List<Integer>> batches, int wanted, Emulator model) {
    if (model.method() != Method.PATCH) {
      SearchLimits limits = SearchLimits.of(model.settings(), model.index().points());
      double cost =
          (double) limits.size()
              * limits.size()
              * limits.candidates()
              * (model.features().isPresent() ? FEATURE_METHOD_COST : 1);
      return (int) Math.min(batches.size(), wanted * Math.max(0.1, Math.min(1, FULL_COST / cost)));
    }
    Cells cells = model.cells().orElseThrow();
    double cheaper = StrictMath.pow((double) model.subDesignRows() / model.usualPatchRows(), 2);
    Cells.Blender blender = cells.blender();
    Set<Integer> needed = new HashSet<>();
    int count = 0;
    for (int rows = 0;
        count < batches.size()
            && rows < wanted
            && Math.min(needed.size(), rows) < PATCHES_PER_ROW * wanted * cheaper;
        rows += batches.get(count++).size()) {
      batches
          .get(count)
          .forEach(
              row ->
                  blender.blend(
                      model.index().pointOf(row),
                      0,
                      (cell, weight) -> needed.add(Cut.FOLDS * cell + cut.foldOf(row))));
    }
    return count;
  }

  /** The results are in the same order for every model. */
  List<HeldOut> predictedBy(Emulator model) {
    return IntStream.range(0, Cut.FOLDS)
        .parallel()
        .mapToObj(fold -> predict(model, fold))
        .flatMap(List::stream)
        .toList();
  }

  private List<HeldOut> predict(Emulator model, int fold) {
    Hiding hiding = cut.hiding(fold, model);
    // By their place, so that each core has cells of its own.
    Map<Integer, Double> own = new HashMap<>();
    IntStream.range(0, rows.length)
        .filter(i -> cut.foldOf(rows[i]) == fold)
        .forEach(i -> own.put(rows[i], weights[i]));
    int[] placed =
        own.keySet().stream()
            .sorted(Comparator.comparingInt(model.index()::position))
            .mapToInt(row -> row)
            .toArray();
    return HeldOut.of(
            model, placed, cut::unitOf, some -> model.newPredictor(hiding).predictHidden(some))
        .stream()
        .map(row -> row.counted(row.unit(), own.getOrDefault(row.row(), 0.0)))
        .sorted(Comparator.comparingInt(HeldOut::row))
        .toList();
  }
}

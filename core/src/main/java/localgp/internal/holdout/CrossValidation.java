package localgp.internal.holdout;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import localgp.internal.distribution.Scores;
import localgp.internal.model.Calibration;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.Predictor;
import localgp.internal.search.Hiding;
import localgp.internal.search.SideIndex;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Scores a model on its own training rows, each predicted without itself, its repeats and its
 * group. The covariance stays as fitted, but no row helps to calibrate its own interval: the rows
 * are cut in two halves, and each is scored under the calibration that the other gives.
 */
public final class CrossValidation implements Serializable {
  private static final long serialVersionUID = 1;

  /** A patch is built for one set of hidden rows, so patches hide groups in so many folds. */
  public static final int PATCH_FOLDS = 10;

  /** By row, its group; empty if there are none. */
  private final int[] labels;

  /** The rows by their fold, and within it by place, so that a stretch of them shares patches. */
  private final int[] order;

  private final List<Calibration> halves;
  private final boolean inFolds;
  private final @Nullable Ahead ahead;

  /** {@code labels} numbers each row's group from 0, or is empty to leave out single points. */
  public CrossValidation(Emulator model, Calibrator calibrator, int[] labels) {
    this(model, calibrator, labels, null);
  }

  /** Or as forecasts, which need a search per location. Rows with none before them do not count. */
  public CrossValidation(
      Emulator model, Calibrator calibrator, int[] labels, @Nullable Ahead ahead) {
    model.requireOwnRows("evaluate without --test");
    this.ahead = ahead;
    this.labels = labels;
    inFolds = labels.length > 0 && model.method() == Method.PATCH;
    DesignIndex index = model.index();
    int[] places = new int[index.points()];
    Arrays.setAll(places, position -> position);
    model
        .cells()
        .ifPresent(
            cells ->
                IntStream.range(0, cells.count())
                    .forEach(
                        cell ->
                            Arrays.stream(cells.members(cell)).forEach(at -> places[at] = cell)));
    long[] keys =
        IntStream.range(0, model.design().rows())
            .mapToLong(row -> (long) places[index.position(row)] << Integer.SIZE | row)
            .sorted()
            .toArray();
    order =
        IntStream.range(0, inFolds ? PATCH_FOLDS : 1)
            .flatMap(
                fold ->
                    Arrays.stream(keys).mapToInt(key -> (int) key).filter(row -> fold(row) == fold))
            .toArray();
    Calibration own = model.calibration();
    halves =
        own.measured()
            ? calibrator.calibrationsFrom(
                model, List.of(row -> half(index, row) == 1, row -> half(index, row) == 0))
            : List.of(own, own);
  }

  private static int half(DesignIndex index, int row) {
    return (int) (SideIndex.scramble(index.row(index.position(row))) >>> 63);
  }

  private int fold(int row) {
    return inFolds ? labels[row] % PATCH_FOLDS : 0;
  }

  /**
   * Scores a stretch of the rows, in this validation's own order, less the discounted ones and the
   * limits.
   */
  public Scores score(Emulator model, int from, int to, IntConsumer progress) {
    Scores scores =
        new Scores(model.settings().get(Settings.LEVEL), model.index().process().warp());
    IntPredicate predictable = ahead == null ? row -> true : ahead.predictable(model.design());
    for (int first = from, end; first < to; first = end) {
      end = first + 1;
      while (end < Math.min(to, first + model.batchRows())
          && fold(order[end]) == fold(order[first])) {
        end++;
      }
      int[] rows = Arrays.stream(order, first, end).filter(predictable).toArray();
      progress.accept(end - first - rows.length);
      Predictions predictions = predict(model, rows, progress);
      List<Predictions> byHalf = halves.stream().map(predictions::recalibrated).toList();
      for (int i = 0; i < rows.length; i++) {
        if (Collections.binarySearch(model.index().process().discounted(), rows[i]) < 0
            && model.design().side(rows[i]) == 0) {
          scores.add(
              model.design().response()[rows[i]], byHalf.get(half(model.index(), rows[i])).at(i));
        }
      }
    }
    return scores;
  }

  private Predictions predict(Emulator model, int[] rows, IntConsumer progress) {
    DesignIndex index = model.index();
    Hiding hiding =
        ahead == null ? new Groups(labels, "", List.of()).hiding(index, 0) : ahead.hiding(index);
    if (inFolds) {
      // A point's repeats may belong to several groups.
      BitSet hidden = new BitSet();
      IntStream.range(0, labels.length)
          .filter(row -> fold(row) == fold(rows[0]))
          .forEach(row -> hidden.set(index.position(row)));
      hiding = Hiding.mask(hidden::get);
    }
    Predictor predictor = model.newPredictor(hiding);
    predictor.reportTo(progress);
    return inFolds
        ? predictor.predictHidden(rows)
        : predictor.predictAhead(
            rows,
            ahead == null || ahead.input() != model.calibration().horizon().input()
                ? 0
                : ahead.step());
  }
}

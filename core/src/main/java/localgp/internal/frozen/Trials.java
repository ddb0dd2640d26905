package localgp.internal.frozen;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.holdout.Calibrator;
import localgp.internal.holdout.Gain;
import localgp.internal.holdout.Groups;
import localgp.internal.holdout.HeldOut;
import localgp.internal.holdout.Importance;
import localgp.internal.holdout.Lines;
import localgp.internal.holdout.Sites;
import localgp.internal.holdout.Situations;
import localgp.internal.input.InputMap;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.Emulator;
import localgp.internal.search.SearchLimits;
import localgp.settings.Method;

/**
 * The held-out rows that calibrate a predictor. They are predicted without their group, and then
 * across ever wider gaps: without their nearest rows too.
 */
public final class Trials {
  private static final int POOL = 40_000;
  private static final int ROWS = 1_600;
  private static final int ROWS_PER_GAP = 600;

  /** The nearest rows that are hidden, as long as that is a small share of all. */
  private static final List<Integer> GAPS = List.of(16, 256, 4_096);

  private static final int ROWS_PER_HIDDEN_ROW = 4;

  /** A search that costs more than 200 rows of 2,000 is tried on fewer rows, down to a share. */
  private static final double FULL_COST = 200.0 * 200 * 2_000;

  private static final double LEAST_SHARE = 0.1;
  private static final int FEATURE_METHOD_COST = 30;

  private static final int MOST_ANCHORS = 300;
  private static final int LEAST_ANCHORS = 48;
  private static final int GAP_ANCHORS_OFF_MAPS = 40;
  private static final int ROWS_PER_ANCHOR = 20;

  /** The anchors times the square of a patch's size stay within the square of this. */
  private static final int ANCHOR_ROWS = 3_300;

  private final int[] order;
  private final Groups groups;

  /** {@code order} lists the design's usable rows at random; the last ones are held out. */
  public Trials(int[] order, Groups groups) {
    this.order = order;
    this.groups = groups;
  }

  /** Sites, or failing that lines that lie far apart. */
  public static Groups groups(Design design, InputMap inputs) {
    return Sites.find(design, inputs).or(() -> Lines.find(design, inputs)).orElse(Groups.NONE);
  }

  private int[] last(double count) {
    return IntStream.range(0, (int) Math.min(count, order.length))
        .map(i -> order[order.length - 1 - i])
        .toArray();
  }

  /**
   * Trials on which to compare patches with others; those that calibrate, if their rows are even.
   */
  List<Trial> usualTrials(Emulator model) {
    int[] pool = last(POOL);

    return Trial.ofFolds(model, pool, () -> sizes(model, pool), anchors(model), groups);
  }

  private static double[] sizes(Emulator model, int[] pool) {
    return pool.length < 8_000
        ? new double[0]
        : Importance.sizes(
            leavingOut(
                Emulator.ofNearest(model.index(), Importance.NEIGHBORS), pool, Groups.NONE, 0));
  }

  /** Trials in gaps, where the model is a map that has no groups; otherwise none. */
  List<Trial> gapTrials(Emulator model) {
    boolean map = model.parameters().process().inputs().isMap() && !groups.any();
    int gap = GAPS.get(1);
    return map && 32 * gap < order.length
        ? Trial.ofGaps(model, last(anchors(model) / 2.0), groups, gap)
        : List.of();
  }

  /** Each anchor costs one patch, so there are fewer where patches are large. */
  private int anchors(Emulator model) {
    int most =
        Math.min(
            MOST_ANCHORS,
            ANCHOR_ROWS / model.subDesignRows() * ANCHOR_ROWS / model.subDesignRows());
    return Math.max(LEAST_ANCHORS, Math.min(most, order.length / ROWS_PER_ANCHOR));
  }

  /** {@code usual} has the rows of the model's usual trials, if they are known. */
  public Calibrator calibrator(List<HeldOut> usual) {
    return new Calibrator(groups, model -> heldOut(model, usual));
  }

  List<HeldOut> in(Emulator model, List<Trial> trials) {
    return trials.parallelStream()
        .map(trial -> trial.predictedBy(model, groups))
        .flatMap(List::stream)
        .toList();
  }

  /** By a search per location: each row without its group and a gap. */
  static List<HeldOut> leavingOut(Emulator model, int[] rows, Groups hidden, int gap) {
    return HeldOut.of(
        model,
        rows,
        hidden::label,
        some -> model.newPredictor(hidden.hiding(model.index(), gap)).predictLeavingOut(some));
  }

  /** A gain in which each row counts alone, whatever its group. */
  static Gain gain(List<HeldOut> before, List<HeldOut> after) {
    return Gain.inError(alone(before), after);
  }

  static List<HeldOut> alone(List<HeldOut> rows) {
    return rows.stream().map(row -> row.counted(-1, row.weight())).toList();
  }

  private Situations heldOut(Emulator model, List<HeldOut> usual) {
    List<List<HeldOut>> situations = new ArrayList<>();
    situations.add(
        usual.isEmpty() || usual.stream().anyMatch(row -> row.weight() != usual.get(0).weight())
            ? predict(model, groups, 0)
            : usual);
    for (int gap : GAPS) {
      if (gap * ROWS_PER_HIDDEN_ROW < Math.min(order.length, model.index().points())) {
        situations.add(predict(model, groups, gap));
      }
    }
    return new Situations(
        situations,
        groups.any() ? predict(model, Groups.NONE, 0) : List.of(),
        groups,
        model.index());
  }

  private List<HeldOut> predict(Emulator model, Groups hidden, int gap) {
    boolean usual = gap == 0 && hidden.equals(groups);
    if (model.method() != Method.PATCH) {
      return leavingOut(
              model, last((usual ? ROWS : rowsPerGap(model)) * affordable(model)), hidden, gap)
          .stream()
          .map(row -> row.counted(groups.label(row.row()), 1))
          .toList();
    }
    int most =
        gap == 0 || model.parameters().process().inputs().isMap()
            ? MOST_ANCHORS
            : GAP_ANCHORS_OFF_MAPS;
    int anchors = usual ? anchors(model) : Math.min(most, anchors(model) / 3);
    return in(
        model,
        gap == 0
            ? Trial.ofFolds(model, last(POOL), () -> new double[0], anchors, hidden)
            : Trial.ofGaps(model, last(anchors), hidden, gap));
  }

  /** Gaps are dear to find among many inputs, and matter less there. */
  private static int rowsPerGap(Emulator model) {
    ProcessModel process = model.parameters().process();
    return process.classic() || process.inputs().isMap() ? ROWS_PER_GAP : ROWS_PER_GAP / 3;
  }

  private static double affordable(Emulator model) {
    SearchLimits limits = SearchLimits.of(model.settings(), model.index().points());
    double cost =
        (double) limits.size()
            * limits.size()
            * limits.candidates()
            * (model.features().isPresent() ? FEATURE_METHOD_COST : 1);
    return Math.max(LEAST_SHARE, Math.min(1, FULL_COST / cost));
  }
}

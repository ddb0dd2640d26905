package localgp.internal.holdout;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import localgp.internal.model.Calibration;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.Emulator;
import localgp.internal.search.SearchLimits;
import localgp.settings.LocalMle;
import localgp.settings.Method;
import localgp.settings.ProcessVariance;
import localgp.settings.Settings;

/**
 * Calibrates the very predictor that ships, on its own index. Rows are predicted without their
 * group, and then across ever wider gaps: without their nearest rows too.
 */
public final class Calibrator {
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
  public Calibrator(int[] order, Groups groups) {
    this.order = order;
    this.groups = groups;
  }

  private int[] last(double count) {
    return IntStream.range(0, (int) Math.min(count, order.length))
        .map(i -> order[order.length - 1 - i])
        .toArray();
  }

  /**
   * Trials on which to compare patches with others; those that calibrate, if their rows are even.
   */
  public List<Trial> usualTrials(Emulator model) {
    int[] pool = last(Importance.POOL);

    return Trial.ofFolds(
        model, pool, () -> Importance.sizes(model::index, pool), anchors(model), groups);
  }

  /** Trials in gaps, where the model is a map that has no groups; otherwise none. */
  public List<Trial> gapTrials(Emulator model) {
    boolean map = model.parameters().process().isMap() && !groups.any();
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

  /** The model with {@link Calibration#unit}, which held-out rows are predicted with. */
  public static Emulator uncalibrated(Emulator model, boolean local) {
    return calibrated(model, Calibration.unit(local));
  }

  private static Emulator calibrated(Emulator model, Calibration calibration) {
    Parameters parameters = model.parameters();
    PatchPlan plan = parameters.patches();
    return model.with(
        model.method() == Method.PATCH && plan != null
            ? parameters.withPatches(plan.with(calibration), parameters.patchesPreferred())
            : parameters.withSearch(calibration));
  }

  /** The model with its method calibrated. {@code usual} has its usual trials' rows, if known. */
  public Emulator calibrate(Emulator model, List<HeldOut> usual) {
    Optional<Boolean> given =
        model.settings().given(Settings.PROCESS_VARIANCE).map(ProcessVariance.LOCAL::equals);
    PatchPlan plan = model.parameters().patches();
    // An adapted patch has another covariance, to which the global variance does not belong.
    boolean adapted = model.method() == Method.PATCH && plan != null && plan.adapted();
    Situations situations = heldOut(uncalibrated(model, given.orElse(true)), usual);
    boolean local = given.orElseGet(() -> adapted || situations.localIsBetter());
    // A local estimate of theta depends on which variance goes with it.
    boolean again =
        !local && given.isEmpty() && model.settings().get(Settings.LOCAL_MLE) != LocalMle.OFF;
    Situations shipped = again ? heldOut(uncalibrated(model, false), usual) : situations;
    return calibrated(model, shipped.calibration(local));
  }

  /** The model's calibration as it would be if only some rows were held out, for each choice. */
  List<Calibration> calibrationsFrom(Emulator model, List<IntPredicate> choices) {
    boolean local = model.calibration().local();
    Situations situations = heldOut(uncalibrated(model, local), List.of());
    return choices.stream().map(rows -> situations.only(rows).calibration(local)).toList();
  }

  /** The groups that rows are held out with. */
  public Groups groups() {
    return groups;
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
      return HeldOut.leavingOut(
          model, last((usual ? ROWS : rowsPerGap(model)) * affordable(model)), hidden, gap);
    }
    int most =
        gap == 0 || model.parameters().process().isMap() ? MOST_ANCHORS : GAP_ANCHORS_OFF_MAPS;
    int anchors = usual ? anchors(model) : Math.min(most, anchors(model) / 3);
    return HeldOut.in(
        model,
        gap == 0
            ? Trial.ofFolds(model, last(Importance.POOL), () -> new double[0], anchors, hidden)
            : Trial.ofGaps(model, last(anchors), hidden, gap));
  }

  /** Gaps are dear to find among many inputs, and matter less there. */
  private static int rowsPerGap(Emulator model) {
    ProcessModel process = model.parameters().process();
    return process.classic() || process.isMap() ? ROWS_PER_GAP : ROWS_PER_GAP / 3;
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

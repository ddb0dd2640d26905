package localgp.internal.holdout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.input.InputMap;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Horizon;
import localgp.internal.model.ProcessModel;
import localgp.internal.model.Repeats;
import localgp.internal.patch.CellTree;
import localgp.internal.predict.Emulator;
import localgp.settings.Method;
import localgp.settings.Settings;

/**
 * The fit's held-out rows, the same for all rivals, cut to look like the places where predictions
 * are wanted: new points, new sites or lines, new levels of a lattice, and gaps of several widths.
 * A gap is a block of the standardised inputs, in which one that hardly matters to the process
 * counts for little. Rivals are compared on the first folds, and the winner is calibrated on the
 * last.
 */
public final class Folds {
  /** The points in a gap. */
  private static final List<Integer> GAPS = List.of(16, 256, 4_096);

  /** Blocks are laid out on at most so many points. */
  private static final int LAYOUT_POINTS = 32_768;

  final Groups groups;
  final Cut points;
  final Cut usual;
  final List<Cut> gaps;
  private final boolean map;
  final int[] order;

  private Folds(Groups groups, int[] order, Cut points, Cut usual, List<Cut> gaps, boolean map) {
    this.groups = groups;
    this.order = order;
    this.points = points;
    this.usual = usual;
    this.gaps = gaps;
    this.map = map;
  }

  /** {@code order} lists at random the rows that may be predicted. */
  public static Folds of(Design design, ProcessModel process, Groups groups, int[] order) {
    InputMap inputs = process.inputs();
    Cut points = Cut.of(Repeats.firstRows(design), order);
    Cut usual =
        groups.any()
            ? Cut.of(IntStream.range(0, design.rows()).map(groups::label).toArray(), order)
            : Lattice.cut(design, inputs, points.count()).orElse(points);
    int[] some = Arrays.copyOf(order, Math.min(order.length, LAYOUT_POINTS));
    double[] weights = process.featureWeights();
    Function<int[], double[]> places =
        rows -> {
          double[] features = design.features(inputs, rows);
          Arrays.setAll(features, at -> features[at] * weights[at % weights.length]);
          return features;
        };
    KdTree tree = new KdTree(places.apply(some), weights.length);
    boolean map = inputs.isMap();
    List<Cut> gaps =
        (map ? GAPS : GAPS.subList(1, 2))
            .stream()
                .filter(gap -> gap * Cut.FOLDS / 2 <= points.count())
                .map(gap -> Math.max(4, (int) ((long) gap * some.length / points.count())))
                .distinct()
                .map(size -> new CellTree(tree, size))
                .map(
                    cells ->
                        IntStream.range(0, design.rows())
                            .parallel()
                            .map(row -> cells.cellOf(places.apply(new int[] {row}), 0)))
                .map(blocks -> Cut.of(blocks.toArray(), order))
                .map(blocks -> groups.any() ? blocks.with(usual) : blocks)
                .toList();
    return new Folds(
        groups,
        process.kinds().inTurns(design, newPointsFirst(points, order)),
        points,
        usual,
        gaps,
        map);
  }

  /** A row of each point, and then repeats if the points are too few to show the errors' spread. */
  private static int[] newPointsFirst(Cut points, int[] order) {
    BitSet seen = new BitSet();
    IntStream.Builder first = IntStream.builder();
    IntStream.Builder repeats = IntStream.builder();
    for (int row : order) {
      (seen.get(points.unitOf(row)) ? repeats : first).add(row);
      seen.set(points.unitOf(row));
    }
    return IntStream.concat(first.build(), repeats.build())
        .limit(Math.max(points.count(), Exam.LEAST_ROWS))
        .toArray();
  }

  /** Whether the rows are a map without groups, which is wanted where data is missing. */
  public boolean hasGaps() {
    return map && !groups.any() && !gaps.isEmpty();
  }

  /** For a model and its rivals, on so many rows as it can afford. */
  public Exam toChoose(Emulator model) {
    return new Exam(this, (cut, wanted) -> Paper.toChoose(cut, order, wanted, model));
  }

  public Calibrator calibrator() {
    return new Calibrator(groups, model -> situations(model, order), this::completed);
  }

  private Situations situations(Emulator model, int[] rows) {
    return new Exam(this, (cut, wanted) -> Paper.toCalibrate(cut, rows, wanted, model))
        .take(model)
        .situations();
  }

  /** Each source is calibrated on its own rows, and forecasts on forecasts. */
  private Calibration completed(Emulator model, Calibration usual) {
    ProcessModel process = model.index().process();
    int[] kinds = process.source().isPresent() ? process.kinds().of(model.design()) : new int[0];
    List<Calibration> sources =
        IntStream.range(0, kinds.length > 0 ? process.kinds().count() : 0)
            .mapToObj(kind -> Arrays.stream(order).filter(row -> kinds[row] == kind).toArray())
            .map(rows -> situations(model, rows).calibration(false, rows.length))
            .toList();
    OptionalInt time = Forecasts.time(model.design(), process, groups);
    // A patch beyond the last row would be built anew for every origin, which a search spares.
    Emulator searching =
        model.cells().isEmpty()
            ? model
            : new Emulator(
                model.index(),
                model.parameters().withSearch(model.calibration()),
                Settings.defaults()
                    .with(Settings.METHOD, Method.EXHAUSTIVE)
                    .with(Settings.SIZE, 50)
                    .with(Settings.CANDIDATES, 500));
    return usual.with(
        sources,
        time.isPresent() ? Forecasts.of(searching, time.getAsInt(), order, usual) : Horizon.NONE);
  }
}

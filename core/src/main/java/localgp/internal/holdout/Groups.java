package localgp.internal.holdout;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import localgp.internal.input.InputMap;
import localgp.internal.input.LineLabel;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.internal.model.Repeats;
import localgp.internal.predict.DesignIndex;
import localgp.internal.search.Hiding;
import org.jspecify.annotations.Nullable;

/**
 * Rows that predict each other too easily: those of one site, well or survey line. A prediction at
 * a new place has no such company, so a fair test holds out a whole group.
 */
public final class Groups {
  /** Every row stands alone. */
  public static final Groups NONE = new Groups(new int[0], "", List.of());

  private final int[] labels;
  private final String description;
  private final List<Integer> siteInputs;

  /**
   * Takes over the labels.
   *
   * @param labels by row, a number from 0, or -1 for a row in no group
   * @param description such as "40 sites"
   * @param siteInputs the inputs whose values name a group, if any do
   */
  public Groups(int[] labels, String description, List<Integer> siteInputs) {
    this.siteInputs = siteInputs;
    this.labels = labels;
    this.description = description;
  }

  /** Sites, or failing that lines, as far as the inputs show them. */
  public static Groups recognise(Design design, InputMap inputs) {
    return Sites.find(design, inputs)
        .filter(sites -> sites.holdRecords(design))
        .or(() -> Lines.find(design, inputs))
        .or(() -> Tracks.find(design, inputs))
        .orElse(NONE);
  }

  /** Whether most groups have several points. Two inputs that merely go together give few such. */
  private boolean holdRecords(Design design) {
    int[] first = Repeats.firstRows(design);
    int[] points = new int[labels.length];
    IntStream.range(0, labels.length)
        .filter(row -> first[row] == row)
        .forEach(row -> points[labels[row]]++);
    return 2 * Arrays.stream(points).filter(count -> count >= 3).count() > count();
  }

  public boolean any() {
    return labels.length > 0;
  }

  public long count() {
    return Arrays.stream(labels).distinct().count();
  }

  /**
   * How many independent rows a design of so many points is worth. A group counts for one at the
   * least, and for more as far as its held-out errors do not go together.
   */
  public double worth(List<HeldOut> rows, int points) {
    if (!any() || rows.isEmpty()) {
      return points;
    }
    double[] errors =
        rows.stream()
            .mapToDouble(
                row ->
                    Math.copySign(row.distance(), row.error())
                        / Math.sqrt(row.unitVariance() + Double.MIN_NORMAL))
            .toArray();
    Moments moments = Moments.of(errors);
    double error = HeldOut.standardError(rows, i -> moments.standardise(errors[i]));
    double each = 1 / (error * error * rows.stream().mapToInt(HeldOut::unit).distinct().count());
    return Math.min(points, count() * (each > 1 ? each : 1));
  }

  public int label(int row) {
    return any() ? labels[row] : -1;
  }

  public List<Integer> siteInputs() {
    return siteInputs;
  }

  public String description() {
    return description;
  }

  /** Whether a column has one value within each group, but for a tenth of the rows at the most. */
  public boolean fix(double[] column) {
    Map<Integer, Double> values = new HashMap<>();
    return 10
            * IntStream.range(0, labels.length)
                .filter(
                    row -> values.computeIfAbsent(labels[row], key -> column[row]) != column[row])
                .count()
        < labels.length;
  }

  /** The map whose one feature tells the rows' groups apart. */
  public InputMap lineLabels() {
    return new InputMap(List.of(new LineLabel(labels)));
  }

  /** A process that was fitted on other rows, with its lines' offsets going by these groups. */
  public ProcessModel labelling(ProcessModel process) {
    return process.withOwnInputs(
        process.ownInputs().stream()
            .map(own -> own.encodings().get(0) instanceof LineLabel ? lineLabels() : own)
            .toList());
  }

  /** The groups of a design made of these rows. */
  public Groups select(int[] rows) {
    return any()
        ? new Groups(Arrays.stream(rows).map(this::label).toArray(), description, siteInputs)
        : NONE;
  }

  /** Hides a left-out point's group, and a gap of so many further points. */
  public Hiding hiding(DesignIndex index, int gap) {
    IntFunction<@Nullable IntPredicate> group =
        leftOut -> {
          int label = labels[index.row(leftOut)];
          return label < 0 ? null : position -> labels[index.row(position)] == label;
        };
    return new Hiding(gap, null, any() ? group : null);
  }
}

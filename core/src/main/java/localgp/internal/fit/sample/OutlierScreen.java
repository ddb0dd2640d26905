package localgp.internal.fit.sample;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import localgp.internal.fit.declare.Given;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.ProcessModel;
import localgp.internal.outlier.Contradictions;
import localgp.internal.outlier.Extremes;
import localgp.settings.Outliers;
import localgp.settings.Settings;

/** Decides which rows of the design are discounted, around a first estimate of the process. */
public final class OutlierScreen {
  /** Fewer points have no tail to tell an outlier from. */
  private static final int LEAST_POINTS = 30;

  /** So many discounted rows with one value look like a code for a missing one. */
  private static final int REPEATED = 3;

  /** The second round finds an outlier that hid beside a larger one. */
  private static final int ROUNDS = 2;

  private final Design design;
  private final boolean active;
  private final List<Double> piled;
  private final BitSet suspects = new BitSet();
  private final BitSet codes = new BitSet();

  /**
   * The {@code piled} responses are codes. Only they are discounted, unless the responses are
   * {@code plain} numbers.
   */
  public OutlierScreen(Design design, Given given, List<Double> piled, boolean plain) {
    this.design = design;
    this.piled = piled;
    Outliers wish =
        given
            .settings()
            .given(Settings.OUTLIERS)
            .orElse(given.theta() ? Outliers.KEEP : Outliers.DISCOUNT);
    active = plain && wish == Outliers.DISCOUNT && design.rows() >= LEAST_POINTS;
    if (active) {
      Extremes extremes = new Extremes(design.response());
      suspects.or(extremes.suspects());
      codes.or(extremes.codes());
    }
    if (!piled.isEmpty()) {
      IntStream.range(0, design.rows()).filter(this::isPiled).forEach(codes::set);
      suspects.or(codes);
    }
  }

  private boolean isPiled(int row) {
    return piled.contains(design.response()[row] + 0.0);
  }

  /** The rows that the first estimate must do without. */
  public List<Integer> suspects() {
    return suspects.stream().boxed().toList();
  }

  /** The rows to discount. Beyond the sample, a large design is searched only if there is cause. */
  public List<Integer> discounted(ProcessModel process, Sample sample) {
    boolean large = design.rows() > Sample.MOST_ROWS;
    if (!active
        || (large
            && suspects.isEmpty()
            && Contradictions.find(sample.design(), process, suspects).isEmpty())) {
      return suspects();
    }
    BitSet found = suspects;
    for (int round = 0; round < ROUNDS; round++) {
      BitSet before = found;
      found = new BitSet();
      found.or(codes);
      Contradictions.find(design, process, before).forEach(found::set);
      if (found.equals(before)) {
        break;
      }
    }
    return found.stream().boxed().toList();
  }

  public List<Finding> findings(List<Integer> all) {
    List<Finding> findings = new ArrayList<>();
    for (double code : piled) {
      String words =
          String.format(
              Locale.ROOT,
              "%,d rows have the value %s, which lies apart from all the others. It is taken for a code of a failed run or a missing value, and they are discounted",
              Arrays.stream(design.response()).filter(y -> y == code).count(),
              spelled(code));
      findings.add(Finding.warning(words, Settings.OUTLIERS));
      if (Extremes.isCode(code)) {
        findings.add(
            new Finding(
                "In a text file, " + spelled(code) + " can be named as a missing value",
                "missing",
                0,
                true));
      }
    }
    List<Integer> discounted = all.stream().filter(row -> !isPiled(row)).toList();
    if (discounted.isEmpty()) {
      return findings;
    }
    String count =
        discounted.size() == 1
            ? "1 row is"
            : String.format(Locale.ROOT, "%,d rows are", discounted.size());
    findings.add(
        Finding.warning(
            count + " plainly contradicted by the rows nearby, and discounted", Settings.OUTLIERS));
    discounted.stream()
        .collect(
            Collectors.groupingBy(
                row -> design.response()[row], TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .filter(most -> most.getValue() >= REPEATED)
        .map(
            most ->
                String.format(
                    Locale.ROOT,
                    "%,d of them have the value %s, which may stand for a missing one",
                    most.getValue(),
                    spelled(most.getKey())))
        .ifPresent(words -> findings.add(new Finding(words, "missing", 0, true)));
    return findings;
  }

  private static String spelled(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}

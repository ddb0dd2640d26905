package localgp.internal.training;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import localgp.internal.draw.Variates;
import localgp.internal.input.Category;
import localgp.internal.variable.Variables;
import localgp.settings.Message;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** What one pass tells of a response's {@link NumberedRows}, however they are partitioned. */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] categories;
  private long rows;
  private long whole;

  /** Sums of two unrelated hashes of each whole row, which covers its position too. */
  private long firstSum;

  private long secondSum;

  /** By column, its finite values. */
  private final long[] finite;

  private double @Nullable [] firstGap;
  private double @Nullable [] firstNegative;

  /** By column, the first whole rows with its least and its greatest value. */
  private final double[][] lowest;

  private final double[][] highest;

  /** By category and level, its first whole row. One level too many is enough to be refused. */
  private final List<TreeMap<Double, double[]>> levels = new ArrayList<>();

  /**
   * The inputs of some rows that lack just the response, by a lot that follows from their position.
   */
  private final TreeMap<Long, double[]> blanks = new TreeMap<>();

  private final int inputs;

  /** Of some rows that have the variables' values before their position. */
  Census(Variables variables, int[] categories, boolean withBlanks, Iterator<double[]> numbered) {
    int width = variables.names().size();
    inputs = variables.inputs().size();
    this.categories = categories;
    finite = new long[width];
    lowest = new double[width][];
    highest = new double[width][];
    Arrays.stream(categories).forEach(unused -> levels.add(new TreeMap<>()));
    numbered.forEachRemaining(row -> add(row, variables.noiseSd() != null, withBlanks));
  }

  static boolean isWhole(double[] row) {
    for (double value : row) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  private void add(double[] row, boolean noise, boolean withBlanks) {
    rows++;
    for (int column = 0; column < finite.length; column++) {
      finite[column] += Double.isFinite(row[column]) ? 1 : 0;
    }
    double deviation = noise ? row[inputs + 1] : 0;
    if (deviation < 0 && Double.isFinite(deviation)) {
      firstNegative = earlier(firstNegative, row);
    }
    if (!isWhole(row)) {
      firstGap = earlier(firstGap, row);
      if (withBlanks && !Double.isFinite(row[inputs]) && isWhole(Arrays.copyOf(row, inputs))) {
        offerBlank(Variates.key(0, position(row)), Arrays.copyOf(row, inputs));
      }
      return;
    }
    whole++;
    long first = 1;
    long second = 2;
    for (double value : row) {
      first = Variates.key(first, Double.doubleToLongBits(value));
      second = Variates.key(second, Double.doubleToLongBits(value));
    }
    firstSum += first;
    secondSum += second;
    offer(row);
  }

  private void offerBlank(long lot, double[] point) {
    blanks.put(lot, point);
    if (blanks.size() > Gaps.MOST_BLANKS) {
      blanks.pollLastEntry();
    }
  }

  private void offer(double[] row) {
    for (int column = 0; column < finite.length; column++) {
      lowest[column] = further(lowest[column], row, column, -1);
      highest[column] = further(highest[column], row, column, 1);
    }
    for (int at = 0; at < categories.length; at++) {
      TreeMap<Double, double[]> known = levels.get(at);
      known.merge(row[categories[at]] + 0.0, row, Census::earlier);
      if (known.size() > Category.MOST_LEVELS + 1) {
        known.pollLastEntry();
      }
    }
  }

  private static double[] further(double @Nullable [] known, double[] row, int column, int sign) {
    if (known == null || known[column] == row[column]) {
      return earlier(known, row);
    }
    return sign * row[column] > sign * known[column] ? row : known;
  }

  private static double[] earlier(double @Nullable [] known, double[] row) {
    return known != null && position(known) <= position(row) ? known : row;
  }

  /** That of a numbered row in the user's table. */
  public static long position(double[] row) {
    return (long) row[row.length - 1];
  }

  /** Takes in the census of other rows, and returns this one. */
  @SuppressWarnings("CanIgnoreReturnValueSuggester")
  Census plus(Census other) {
    rows += other.rows;
    whole += other.whole;
    firstSum += other.firstSum;
    secondSum += other.secondSum;
    Arrays.setAll(finite, column -> finite[column] + other.finite[column]);
    firstGap = other.firstGap == null ? firstGap : earlier(firstGap, other.firstGap);
    firstNegative =
        other.firstNegative == null ? firstNegative : earlier(firstNegative, other.firstNegative);
    other.landmarks().forEach(this::offer);
    other.blanks.forEach(this::offerBlank);
    return this;
  }

  /** Refuses and warns as {@link TrainingData} does of rows on the driver. */
  void check(Variables variables, String knownGap, boolean strict, Consumer<Message> warn) {
    List<String> names = variables.names();

    if (firstNegative != null) {
      throw TrainingData.negativeDeviation(
          names.get(inputs + 1), position(firstNegative), firstNegative[inputs + 1]);
    }
    int empty = ArrayUtils.indexOf(finite, 0);
    if (empty >= 0) {
      throw TrainingData.noValue(names.get(empty));
    }
    if (firstGap != null) {
      int column = 0;
      while (Double.isFinite(firstGap[column])) {
        column++;
      }
      String own = TrainingData.place(names.get(column), position(firstGap));
      TrainingData.drop(dropped(), rows, knownGap.isEmpty() ? own : knownGap, strict, warn);
    }
  }

  /** The rows that have a value in a column. */
  long finite(int column) {
    return finite[column];
  }

  /** The inputs of a sample of the rows that lack just the response. */
  public List<double[]> blanks() {
    return List.copyOf(blanks.values());
  }

  /** The rows that have no gap. */
  public long whole() {
    return whole;
  }

  public long dropped() {
    return rows - whole;
  }

  /** The rows that a sample needs to have the range of every column, and every level. */
  public List<double[]> landmarks() {
    return Stream.of(
            Arrays.stream(lowest),
            Arrays.stream(highest),
            levels.stream().flatMap(known -> known.values().stream()))
        .flatMap(some -> some)
        .filter(Objects::nonNull)
        .toList();
  }

  /** Changes with the value or the position of any whole row. */
  public String checksum() {
    return whole + " " + firstSum + " " + secondSum;
  }
}

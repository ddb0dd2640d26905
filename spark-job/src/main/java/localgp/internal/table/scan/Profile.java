package localgp.internal.table.scan;

import java.io.Serializable;
import java.util.function.LongFunction;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.table.source.Cell.Spelling;
import localgp.internal.table.source.Cursor;
import org.jspecify.annotations.Nullable;

/** What one column's values are like: first within a segment, and then over the whole table. */
public final class Profile implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long EXACT_IN_A_DOUBLE = 1L << 53;
  private static final int KINDS = Kind.values().length;

  private final long[] counts = new long[KINDS];
  private final @Nullable Example[] examples = new Example[KINDS];
  private @Nullable Example infinite;
  private @Nullable Example word;
  private long limits;
  private boolean padded;
  private boolean fragile;
  private long smallest = Long.MAX_VALUE;
  private long largest = Long.MIN_VALUE;
  private double low = Double.POSITIVE_INFINITY;
  private double high = Double.NEGATIVE_INFINITY;
  private long previous;
  private long increments;
  private int segments;

  /**
   * The first value of some kind.
   *
   * @param line the lines or rows before it in its segment
   * @param text its text
   * @param place its file and line; empty until the earlier segments are counted
   */
  public record Example(long line, String text, String place) implements Serializable {}

  /** Of values that are known without a pass to be plain numbers between these. */
  public static Profile between(double one, double other) {
    Profile profile = new Profile();
    profile.low = Math.min(one, other);
    profile.high = Math.max(one, other);
    return profile;
  }

  void add(Cell cell, Cursor cursor, int column) {
    if (Double.isFinite(cell.number())) {
      low = Math.min(low, cell.number());
      high = Math.max(high, cell.number());
    }
    int kind = index(cell.kind());
    if (counts[kind]++ == 0) {
      examples[kind] = example(cursor, column);
    }
    if (cell.side() != 0) {
      limits++;
    } else if (word == null && cell.kind() == Kind.TEXT) {
      word = example(cursor, column);
    }
    if (cell.spelling() != Spelling.PLAIN) {
      padded |= cell.spelling() == Spelling.PADDED;
      fragile = true;
    }
    if (cell.kind() == Kind.INTEGER) {
      long value = cell.integer();
      increments += counts[kind] > 1 && value == previous + 1 ? 1 : 0;
      previous = value;
      smallest = Math.min(smallest, value);
      largest = Math.max(largest, value);
    } else if (infinite == null && Double.isInfinite(cell.number())) {
      infinite = example(cursor, column);
    }
  }

  @SuppressWarnings("EnumOrdinal") // Arrays by kind keep the pass over every cell cheap.
  private static int index(Kind kind) {
    return kind.ordinal();
  }

  private static Example example(Cursor cursor, int column) {
    Object value = cursor.value(column);
    String text =
        value == null
            ? ""
            : value instanceof Object[] || value instanceof byte[] ? "[...]" : value.toString();
    return new Example(cursor.line(), text.substring(0, Math.min(text.length(), 100)), "");
  }

  /** Adds the next segment, whose lines get their place from the given function. */
  void append(Profile next, LongFunction<String> place) {
    for (int kind = 0; kind < KINDS; kind++) {
      counts[kind] += next.counts[kind];
      examples[kind] = first(examples[kind], next.examples[kind], place);
    }
    infinite = first(infinite, next.infinite, place);
    word = first(word, next.word, place);
    limits += next.limits;
    low = Math.min(low, next.low);
    high = Math.max(high, next.high);
    padded |= next.padded;
    fragile |= next.fragile;
    smallest = Math.min(smallest, next.smallest);
    largest = Math.max(largest, next.largest);
    // Counting may go on from the last segment, or start again in a new file.
    boolean continues =
        segments > 0 && next.count(Kind.INTEGER) > 0 && next.smallest == previous + 1;
    increments += next.increments + (continues ? 1 : 0);
    if (next.count(Kind.INTEGER) > 0) {
      segments += continues ? 0 : 1;
      previous = next.previous;
    }
  }

  private static @Nullable Example first(
      @Nullable Example known, @Nullable Example next, LongFunction<String> place) {
    return known != null || next == null
        ? known
        : new Example(next.line, next.text, place.apply(next.line));
  }

  public long count(Kind kind) {
    return counts[index(kind)];
  }

  public long numbers() {
    return count(Kind.INTEGER) + count(Kind.NUMBER);
  }

  /** The values that are neither numbers nor missing. */
  public long others() {
    return count(Kind.TEXT) + count(Kind.TIME) + count(Kind.BOOLEAN);
  }

  public @Nullable Example example(Kind kind) {
    return examples[index(kind)];
  }

  /** How many of the texts are limits; see {@link Cell#side}. */
  public long limits() {
    return limits;
  }

  /** The first text that is no limit. */
  public @Nullable Example word() {
    return word;
  }

  /** The first missing value, or else the first infinite one. */
  public @Nullable Example gap() {
    return count(Kind.MISSING) > 0 ? example(Kind.MISSING) : infinite;
  }

  public boolean hasInfinity() {
    return infinite != null;
  }

  /** The least finite value, with times in days; infinity if there is none. */
  public double low() {
    return low;
  }

  public double high() {
    return high;
  }

  /** Whether some number has leading zeros. */
  public boolean padded() {
    return padded;
  }

  /** Whether a long or a double holds all that the text of each number says. */
  public boolean lossless() {
    return !fragile
        && (count(Kind.NUMBER) == 0
            || (largest <= EXACT_IN_A_DOUBLE && smallest >= -EXACT_IN_A_DOUBLE));
  }

  /** Whether the values count up by one from 0 or 1, as row numbers do. */
  public boolean countsRows() {
    long integers = count(Kind.INTEGER);
    return count(Kind.NUMBER) == 0
        && (smallest == 0 || smallest == 1)
        && increments >= Math.max(2, integers - segments)
        && increments > integers / 2;
  }
}

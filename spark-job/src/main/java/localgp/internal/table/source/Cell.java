package localgp.internal.table.source;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** One value seen as a number. A reader fills the same cell again and again. */
public final class Cell {
  private static final double SECONDS_PER_DAY = 86_400;

  /** What a value turned out to be. */
  public enum Kind {
    MISSING,
    INTEGER,
    NUMBER,
    /** A date, timestamp, time of day or duration, counted in days. */
    TIME,
    BOOLEAN,
    TEXT
  }

  /** How much would be lost by keeping a number and forgetting the text it was read from. */
  public enum Spelling {
    PLAIN,
    /** It may be a code, such as 12E3 or +4930123, or has more digits than a number holds. */
    FRAGILE,
    /** It has leading zeros, such as 007. */
    PADDED
  }

  private Kind kind = Kind.MISSING;
  private Spelling spelling = Spelling.PLAIN;
  private double number;
  private long integer;
  private int side;
  private double limit;

  public Kind kind() {
    return kind;
  }

  public Spelling spelling() {
    return spelling;
  }

  /** The value, or NaN where it is missing or text. */
  public double number() {
    return number;
  }

  /** The exact value of an {@link Kind#INTEGER}. */
  public long integer() {
    return integer;
  }

  public void set(Kind kind, double number, Spelling spelling) {
    this.kind = kind;
    this.number = number;
    this.spelling = spelling;
    side = 0;
  }

  /**
   * Text such as {@code <0.3}, which says that a value lies below a limit, or with the side 1 above
   * it.
   */
  public void setLimit(int itsSide, double value) {
    setText();
    side = itsSide;
    limit = value;
  }

  /** 0 unless it is a limit. */
  public int side() {
    return side;
  }

  /** The limit if it is one, and otherwise the number. */
  public double numberOrLimit() {
    return side == 0 ? number : limit;
  }

  public void setMissing() {
    set(Kind.MISSING, Double.NaN, Spelling.PLAIN);
  }

  public void setText() {
    set(Kind.TEXT, Double.NaN, Spelling.PLAIN);
  }

  public void setInteger(long value, Spelling spelling) {
    set(Kind.INTEGER, (double) value, spelling);
    integer = value;
  }

  /** Sets a time. Every format comes through here, so that equal times give equal doubles. */
  public void setTime(long seconds, int nanos) {
    set(Kind.TIME, ((double) seconds + nanos / 1e9) / SECONDS_PER_DAY, Spelling.PLAIN);
  }

  /** Sets a value of a typed file, in the form that {@link Cursor#value} gives. */
  public void setValue(@Nullable Object value, @Nullable Ticks ticks) {
    if (value == null) {
      setMissing();
    } else if (value instanceof Long count && ticks != null) {
      setTime(ticks.seconds(count), ticks.nanos(count));
    } else if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      setInteger(((Number) value).longValue(), Spelling.PLAIN);
    } else if (value instanceof Number other) {
      double real = other.doubleValue();
      set(Double.isNaN(real) ? Kind.MISSING : Kind.NUMBER, real, Spelling.PLAIN);
    } else if (value instanceof String text) {
      Notation.STANDARD.read(text, this);
    } else if (value instanceof Boolean flag) {
      set(Kind.BOOLEAN, flag ? 1 : 0, Spelling.PLAIN);
    } else if (RowValues.infinity(value) != 0) {
      set(Kind.TIME, RowValues.infinity(value) * Double.POSITIVE_INFINITY, Spelling.PLAIN);
    } else if (value instanceof LocalDate date) {
      setTime(date.toEpochDay() * 86_400, 0);
    } else if (value instanceof LocalDateTime time) {
      setValue(time.toInstant(ZoneOffset.UTC), null);
    } else if (value instanceof Instant time) {
      setTime(time.getEpochSecond(), time.getNano());
    } else {
      setText();
    }
  }
}

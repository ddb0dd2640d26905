package localgp.internal.table.source;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * One column's values in some rows, each null until it is set. Doubles and longs are not boxed, and
 * other values are as {@link Cursor#value} gives them. A list may be set as a {@code double[]},
 * which is boxed only when it is read.
 */
public final class ColumnValues implements Serializable {
  private static final long serialVersionUID = 1;

  private final boolean doubles;
  private final boolean boxed;
  private final boolean[] present;
  private final long[] bits;
  private final @Nullable Object[] objects;

  public ColumnValues(DataType type, int rows) {
    doubles = type.equals(DataTypes.DoubleType);
    boxed = !doubles && !type.equals(DataTypes.LongType);
    present = new boolean[rows];
    bits = new long[boxed ? 0 : rows];
    objects = new Object[boxed ? rows : 0];
  }

  public boolean holdsDoubles() {
    return doubles;
  }

  public boolean isNull(int row) {
    return !present[row];
  }

  public double getDouble(int row) {
    return Double.longBitsToDouble(bits[row]);
  }

  public long getLong(int row) {
    return bits[row];
  }

  public @Nullable Object get(int row) {
    if (!present[row]) {
      return null;
    } else if (doubles) {
      return getDouble(row);
    } else if (boxed && objects[row] instanceof double[] list) {
      return Arrays.stream(list).boxed().toArray();
    }
    return boxed ? objects[row] : Long.valueOf(bits[row]);
  }

  /** A row's number, or that at a place in its list; NaN if it has none. */
  public double number(int row, int place) {
    if (boxed && present[row] && objects[row] instanceof double[] list) {
      return list[place];
    }
    Object value = get(row);
    Object own = value instanceof Object[] list ? list[place] : value;
    return own instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  public void setDouble(int row, double value) {
    setLong(row, Double.doubleToRawLongBits(value));
  }

  public void setLong(int row, long value) {
    bits[row] = value;
    present[row] = true;
  }

  /** Sets the rows from {@code from} up to {@code to} of a column of doubles. */
  public void fill(int from, int to, double value) {
    Arrays.fill(bits, from, to, Double.doubleToRawLongBits(value));
    Arrays.fill(present, from, to, true);
  }

  /** The end of the run of rows that have the very object of row {@code from}, or are null too. */
  @SuppressWarnings("ReferenceEquality") // Equal objects only make a run shorter.
  public int runEnd(int from, int rows) {
    int to = from + 1;
    while (boxed && to < rows && objects[to] == objects[from] && present[to] == present[from]) {
      to++;
    }
    return to;
  }

  /** A narrower number is widened to a column of doubles or longs. */
  public void set(int row, @Nullable Object value) {
    if (value == null) {
      present[row] = false;
    } else if (boxed) {
      objects[row] = value;
      present[row] = true;
    } else if (doubles) {
      setDouble(row, ((Number) value).doubleValue());
    } else {
      setLong(row, ((Number) value).longValue());
    }
  }

  /** Takes a value from a column of the same type. */
  public void copy(int row, ColumnValues from, int fromRow) {
    present[row] = from.present[fromRow];
    if (boxed) {
      objects[row] = from.objects[fromRow];
    } else {
      bits[row] = from.bits[fromRow];
    }
  }
}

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

  public void setDouble(int row, double value) {
    setLong(row, Double.doubleToRawLongBits(value));
  }

  public void setLong(int row, long value) {
    bits[row] = value;
    present[row] = true;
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

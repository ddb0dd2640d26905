package localgp.internal.table.source;

import java.io.Serializable;

/** Makes a value of a cursor's current row, on an executor. */
public interface RowReader<R> extends Serializable {
  /** The cell is scratch, and the index is the row's in its table. */
  R read(Cursor cursor, Cell cell, long rowIndex);

  /** Reads every opened column as a number. NaN stands for what is missing or is text. */
  static RowReader<double[]> numbers(int width) {
    return (cursor, cell, rowIndex) -> {
      double[] row = new double[width];
      for (int column = 0; column < width; column++) {
        cursor.read(column, cell);
        row[column] = cell.number();
      }
      return row;
    };
  }
}

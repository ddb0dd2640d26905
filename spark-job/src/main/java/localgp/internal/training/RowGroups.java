package localgp.internal.training;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.table.FileTable;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.RowReader;
import localgp.internal.variable.Levels;
import localgp.settings.BadInputException;
import org.apache.commons.codec.digest.MurmurHash3;

/**
 * Numbers the training rows from 0, so that rows with the same values in some columns have the same
 * number. It follows from a hash of the values, and so not from the order of the rows.
 */
public final class RowGroups {
  private RowGroups() {}

  /** By any columns of the table that the data was read from. */
  public static int[] of(Table table, List<String> names, TrainingData data) {
    int[] columns =
        names.stream().mapToInt(name -> table.find(name, "--group")).distinct().toArray();
    int width = columns.length;
    RowReader<double[]> reader = (cursor, cell, row) -> new double[] {key(cursor, width, cell)};
    if (table instanceof FileTable rasters && table.georeference().isPresent()) {
      return number(
          TrainingColumns.of(rasters.only(data.sourceRows()::runs), columns, 1, reader)[0]);
    }
    double[] keys = TrainingColumns.of(table, columns, 1, reader)[0];
    return number(
        IntStream.range(0, data.design().rows())
            .mapToDouble(row -> keys[data.sourceRow(row)])
            .toArray());
  }

  /** By inputs, which are all that a saved model has. */
  public static int[] of(List<String> names, TrainingData data) {
    List<double[]> columns = names.stream().map(name -> input(name, data)).toList();
    ByteBuffer values = ByteBuffer.allocate(columns.size() * Double.BYTES);
    double[] keys = new double[data.design().rows()];
    for (int row = 0; row < keys.length; row++) {
      values.clear();
      for (double[] column : columns) {
        values.putDouble(column[row] + 0.0);
      }
      keys[row] = hash(values.array());
    }
    return number(keys);
  }

  private static double[] input(String name, TrainingData data) {
    int[] found = Names.find(data.inputs(), name);
    if (found.length != 1) {
      throw BadInputException.of(
          "{group} names %s, but a saved model holds only its inputs: %s. Pass {train} to group by"
              + " another column.",
          Names.quote(name), Names.list(data.inputs()));
    }
    return data.design().column(found[0]);
  }

  private static double key(Cursor cursor, int width, Cell cell) {
    StringBuilder text = new StringBuilder();
    for (int column = 0; column < width; column++) {
      String level = Levels.level(cursor, column, cell);
      boolean number = Double.isFinite(cell.number()) && cell.spelling() == Cell.Spelling.PLAIN;
      // 1 and 1.0 are one group, but two ids with more digits than a double holds are not.
      text.append(number && Math.abs(cell.number()) < 0x1p53 ? "" + (cell.number() + 0.0) : level);
      text.append('\0');
    }
    return hash(text.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** The 53 bits that a double holds exactly. */
  private static double hash(byte[] bytes) {
    return (double) (MurmurHash3.hash128x64(bytes)[0] >>> 11);
  }

  private static int[] number(double[] keys) {
    double[] sorted = keys.clone();
    Arrays.sort(sorted);
    double[] distinct =
        IntStream.range(0, sorted.length)
            .filter(at -> at == 0 || sorted[at] != sorted[at - 1])
            .mapToDouble(at -> sorted[at])
            .toArray();
    return Arrays.stream(keys).mapToInt(key -> Arrays.binarySearch(distinct, key)).toArray();
  }
}

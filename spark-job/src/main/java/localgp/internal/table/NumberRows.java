package localgp.internal.table;

import java.util.Arrays;
import java.util.List;
import localgp.internal.table.scan.RowIndex;
import localgp.internal.table.scan.Slice;
import localgp.internal.table.source.Cell;
import org.apache.spark.api.java.JavaRDD;

/** Some columns of a table as numbers, for sums that need no other column and no query plan. */
public final class NumberRows {
  private final Table table;
  private final int[] columns;
  private final RowIndex index;

  public NumberRows(Table table, List<String> names) {
    this.table = table;
    columns = table.find(names, null);
    index = table.index(columns);
  }

  /** Whether one of the named columns holds times, which are counted in days. */
  public boolean holdsTimes(int position) {
    return table.profile(columns[position]).count(Cell.Kind.TIME) > 0;
  }

  /** NaN stands for what is missing or is text. */
  public JavaRDD<double[]> rows() {
    int[] wanted = columns;
    List<Slice> slices = index.slices(0, index.rows());
    return table.tasks().flatMap(slices, (slice, conf) -> slice.read(conf, wanted, reader(wanted)));
  }

  private static Slice.RowReader<double[]> reader(int[] wanted) {
    Cell cell = new Cell();
    return (cursor, rowIndex) -> {
      double[] row = new double[wanted.length];
      Arrays.setAll(
          row,
          column -> {
            cursor.read(column, cell);
            return cell.number();
          });
      return row;
    };
  }
}

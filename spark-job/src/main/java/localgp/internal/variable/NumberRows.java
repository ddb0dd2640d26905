package localgp.internal.variable;

import java.util.List;
import localgp.internal.table.Table;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.RowReader;
import org.apache.spark.api.java.JavaRDD;

/** Some columns of a table as numbers, for sums that need no other column and no query plan. */
public final class NumberRows {
  private final Table table;
  private final int[] columns;
  private final long count;

  public NumberRows(Table table, List<String> names) {
    this.table = table;
    columns = table.find(names, null);
    count = table.count(columns);
  }

  /** Whether one of the named columns holds times, which are counted in days. */
  public boolean holdsTimes(int position) {
    return table.profile(columns[position]).count(Cell.Kind.TIME) > 0;
  }

  /** NaN stands for what is missing or is text. */
  public JavaRDD<double[]> rows() {
    return table.read(0, count, columns, RowReader.numbers(columns.length)).rdd();
  }
}

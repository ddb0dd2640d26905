package localgp.internal.variable;

import java.util.List;
import java.util.stream.Stream;
import localgp.internal.table.Table;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.RowReader;
import org.apache.spark.api.java.JavaRDD;

/** Some columns of a table as numbers, for sums that need no other column and no query plan. */
public final class NumberRows {
  private final Table table;
  private final int[] columns;
  private final int width;
  private final long count;

  private final Recording last;

  public NumberRows(Table table, List<String> names) {
    this(table, names, Recording.PLAIN);
  }

  /** Of which the last may be a response that is written so. */
  public NumberRows(Table table, List<String> names, Recording last) {
    this.table = table;
    this.last = last;
    String sides = last.declared() ? last.sides() : null;
    columns =
        table.find(
            Stream.concat(names.stream(), Stream.ofNullable(sides).filter(table::has)).toList(),
            null);
    width = names.size();
    count = table.count(columns);
  }

  /** Whether one of the named columns holds times, which are counted in days. */
  public boolean holdsTimes(int position) {
    return table.profile(columns[position]).count(Cell.Kind.TIME) > 0;
  }

  /** NaN stands for what is missing or is text. */
  public JavaRDD<double[]> rows() {
    RowReader<double[]> numbers = RowReader.numbers(width);
    ResponseColumn response =
        new ResponseColumn(last, width - 1, columns.length > width ? width : -1);
    RowReader<double[]> reader =
        (cursor, cell, rowIndex) -> {
          double[] row = numbers.read(cursor, cell, rowIndex);
          row[response.column()] = response.read(cursor, cell);
          return row;
        };
    return table.read(0, count, columns, last.equals(Recording.PLAIN) ? numbers : reader).rdd();
  }
}

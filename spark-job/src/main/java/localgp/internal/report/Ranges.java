package localgp.internal.report;

import java.util.Arrays;

/** The first pass: the range of each column, from which the bins are laid out. */
final class Ranges implements Aggregate<Ranges> {
  private static final long serialVersionUID = 1;

  private final Range[] columns;
  private final Range logDeviation = new Range();

  Ranges(int width) {
    columns = new Range[width];
    Arrays.setAll(columns, column -> new Range());
  }

  @Override
  public void add(double[] row) {
    for (int column = 0; column < columns.length; column++) {
      columns[column].add(row[column]);
    }
    logDeviation.add(logDeviation(row));
  }

  @Override
  public void merge(Ranges other) {
    for (int column = 0; column < columns.length; column++) {
      columns[column].merge(other.columns[column]);
    }
    logDeviation.merge(other.logDeviation);
  }

  /** The number of rows with a prediction. */
  long rows() {
    return columns[RowPlaces.PREDICTION].count();
  }

  /** An empty range for a column that the rows lack. */
  Range of(int column) {
    return column < columns.length ? columns[column] : new Range();
  }

  /** Of the rows whose variance is above 0. */
  Range logDeviation() {
    return logDeviation;
  }

  static double logDeviation(double[] row) {
    return Math.log(row[RowPlaces.VARIANCE]) / 2;
  }
}

package localgp.internal.report;

import java.io.Serializable;
import org.apache.spark.api.java.JavaRDD;

/** A summary of rows whose size does not depend on their number. */
interface Aggregate<A extends Aggregate<A>> extends Serializable {
  /** Takes in a row of the {@link RowPlaces}, which it must not keep. */
  void add(double[] row);

  void merge(A other);

  /** Sums up the rows that have a prediction, on the executors. */
  static <A extends Aggregate<A>> A over(JavaRDD<double[]> rows, A empty) {
    return rows.treeAggregate(
        empty,
        (sum, row) -> {
          if (RowPlaces.isPredicted(row)) {
            sum.add(row);
          }
          return sum;
        },
        (sum, other) -> {
          sum.merge(other);
          return sum;
        });
  }
}

package localgp.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.engine.OutputColumn;

/** The places of a result's numbers in the array that the aggregates see for each row. */
final class RowPlaces {
  static final int PREDICTION = 0;
  static final int VARIANCE = 1;
  static final int LOWER = 2;
  static final int UPPER = 3;

  private static final List<String> OUTPUTS =
      Stream.of(OutputColumn.MEAN, OutputColumn.VARIANCE, OutputColumn.LOWER, OutputColumn.UPPER)
          .map(OutputColumn::name)
          .toList();

  private RowPlaces() {}

  static int input(int input) {
    return OUTPUTS.size() + input;
  }

  /** The true response follows the inputs, if the result has it. */
  static int observed(int inputs) {
    return input(inputs);
  }

  static List<String> columns(List<String> inputs, String suffix) {
    List<String> columns = new ArrayList<>(OUTPUTS);
    columns.replaceAll(name -> name + suffix);
    columns.addAll(inputs);
    return columns;
  }

  static boolean isPredicted(double[] row) {
    return Double.isFinite(row[PREDICTION]) && Double.isFinite(row[VARIANCE]);
  }
}

package localgp.internal.engine;

import java.util.List;
import localgp.internal.cluster.Block;
import localgp.internal.distribution.Predictive;
import localgp.internal.predict.Diagnostics;
import localgp.internal.predict.Predictions;
import localgp.internal.table.SourceRows;
import localgp.internal.table.source.ColumnValues;
import localgp.settings.Status;

/** Steps through a batch's predictions, and shows each in turn to the output columns. */
final class Predicted {
  private final Predictions predictions;
  private final SourceRows sourceRows;
  private int place;
  private Status status = Status.OK;
  private double observed;

  Predicted(Predictions predictions, SourceRows sourceRows) {
    this.predictions = predictions;
    this.sourceRows = sourceRows;
  }

  /** The columns' values in the batch's next block. */
  List<ColumnValues> read(Block<?> block, List<OutputColumn> columns) {
    List<ColumnValues> values = OutputColumn.blank(columns, block.rows());
    double[] responses = block.responses();
    for (int row = 0; row < block.rows(); row++, place++) {
      status = predictions.status(place);
      observed = responses.length > 0 ? responses[row] : Double.NaN;
      for (int at = 0; at < columns.size(); at++) {
        OutputColumn column = columns.get(at);
        if (status != Status.MISSING_INPUT || !column.nullable()) {
          column.setter().set(values.get(at), row, this);
        }
      }
    }
    return values;
  }

  Predictive distribution() {
    return predictions.at(place);
  }

  Status status() {
    return status;
  }

  /** The location's own response, or NaN. */
  double observed() {
    return observed;
  }

  Diagnostics diagnostics() {
    return predictions.diagnostics(place).orElseThrow();
  }

  /** The sub-design's rows, numbered as in the user's table. */
  Object[] subDesignRows() {
    return diagnostics().rows().stream().map(sourceRows::of).toArray();
  }
}

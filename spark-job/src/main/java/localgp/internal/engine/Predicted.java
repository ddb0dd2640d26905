package localgp.internal.engine;

import java.util.List;
import localgp.internal.cluster.Block;
import localgp.internal.distribution.Predictive;
import localgp.internal.predict.Diagnostics;
import localgp.internal.predict.Predictions;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.training.SourceRows;
import localgp.settings.Status;
import org.jspecify.annotations.Nullable;

/** Steps through a batch's predictions, and shows each in turn to the output columns. */
final class Predicted {
  private final List<Predictions> responses;
  private final List<SourceRows> sourceRows;
  private int first;

  // The location and the response that the columns are looking at.
  private int place;
  private int response;
  private Predictions predictions;
  private Status status = Status.OK;
  private double observed;
  private double @Nullable [] gradient;

  /** Both are by response. */
  Predicted(List<Predictions> responses, List<SourceRows> sourceRows) {
    this.responses = responses;
    this.sourceRows = sourceRows;
    predictions = responses.get(0);
  }

  /** The columns' values in the batch's next block. */
  List<ColumnValues> read(Block<?> block, List<OutputColumn> columns) {
    List<ColumnValues> values = OutputColumn.blank(columns, block.rows());
    for (int from = 0, to = 0; from < columns.size(); from = to) {
      response = columns.get(from).response();
      predictions = responses.get(response);
      while (to < columns.size() && columns.get(to).response() == response) {
        to++;
      }
      fill(
          block,
          columns.subList(from, to).toArray(OutputColumn[]::new),
          values.subList(from, to).toArray(ColumnValues[]::new));
    }
    first += block.rows();
    return values;
  }

  private void fill(Block<?> block, OutputColumn[] columns, ColumnValues[] values) {
    double[] known = block.responses();
    boolean scored = OutputColumn.score(List.of(columns));
    for (int row = 0; row < block.rows(); row++) {
      place = first + row;
      status = predictions.status(place);
      // Whoever fills gaps has said that the rows without a response are gaps, and no failures.
      status = status == Status.AMONG_FAILURES && known.length > 0 ? Status.OK : status;
      observed = known.length > 0 ? known[row * responses.size() + response] : Double.NaN;
      gradient = null;
      boolean kept = !scored && Double.isFinite(observed);
      for (int at = 0; at < columns.length; at++) {
        if (kept) {
          columns[at].kept().set(values[at], row, this);
        } else if (status != Status.MISSING_INPUT || !columns[at].nullable()) {
          columns[at].setter().set(values[at], row, this);
        }
      }
    }
  }

  Predictive distribution() {
    return predictions.at(place);
  }

  double quantile(int number) {
    return predictions.quantile(place, number);
  }

  double[] gradient() {
    gradient = gradient == null ? predictions.gradient(place) : gradient;
    return gradient;
  }

  double[] draws() {
    return predictions.draws(place);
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
    return diagnostics().rows().stream().map(sourceRows.get(response)::of).toArray();
  }
}

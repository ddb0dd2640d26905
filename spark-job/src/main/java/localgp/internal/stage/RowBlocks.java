package localgp.internal.stage;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.Lazy;
import localgp.internal.engine.PredictedRows.Result;
import localgp.internal.store.SavedModel;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.ValueSize;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Packs a DataFrame's rows into blocks of so many inputs, and unpacks them with predictions.
 *
 * @param kept the positions of the responses, if the rows keep their own
 */
public record RowBlocks(InputColumns inputs, int width, List<Integer> kept)
    implements Serializable {
  public static BooleanParam fill(Params stage) {
    return new BooleanParam(
        stage, "fill", "Where a row has the response, keep it. Predict only where it is missing.");
  }

  /** Finds and checks the columns that a model needs. */
  static RowBlocks of(Params stage, StructType schema, SavedModel model) {
    List<String> responses =
        !(Boolean) stage.getOrDefault(fill(stage)) ? List.of() : model.responses();
    return new RowBlocks(
        InputColumns.of(stage, schema).locating(model),
        model.data().inputs().size(),
        responses.stream().map(name -> InputColumns.findNumeric(schema, name, "fill")).toList());
  }

  Iterator<Block<List<Row>>> pack(Iterator<Row> rows) {
    return new Lazy<>(() -> rows.hasNext() ? next(rows) : null);
  }

  private Block<List<Row>> next(Iterator<Row> rows) {
    List<Row> own = new ArrayList<>();
    long bytes = 0;
    while (own.size() < Block.MOST_ROWS && bytes < Block.MOST_BYTES && rows.hasNext()) {
      Row row = rows.next();
      own.add(row);
      bytes += bytes(row);
    }
    double[] points = new double[own.size() * width];
    for (int at = 0; at < own.size(); at++) {
      System.arraycopy(inputs.read(own.get(at), width), 0, points, at * width, width);
    }
    double[] responses = new double[own.size() * kept.size()];
    Arrays.setAll(
        responses,
        at -> InputColumns.number(own.get(at / kept.size()).get(kept.get(at % kept.size()))));
    return new Block<>(0, own.size(), points, responses, own, bytes).onlyGaps();
  }

  private static long bytes(Row row) {
    long bytes = ValueSize.of(row);
    for (int at = 0; at < row.length(); at++) {
      if (row.get(at) instanceof Vector vector) {
        bytes += (long) (Double.BYTES + Integer.BYTES) * vector.numActives();
      }
    }
    return bytes;
  }

  /** Each row, with its values in the output columns after its own. */
  static Iterator<Row> unpack(Iterator<Result<List<Row>>> results) {
    return Lazy.flatMap(
        results,
        result ->
            Lazy.map(
                IntStream.range(0, result.block().rows()).iterator(),
                at -> after(result.block().own().get(at), result.values(), at)));
  }

  private static Row after(Row row, List<ColumnValues> values, int place) {
    int own = row.length();
    @Nullable Object[] cells = new Object[own + values.size()];
    Arrays.setAll(cells, at -> at < own ? row.get(at) : values.get(at - own).get(place));
    return RowFactory.create(cells);
  }
}

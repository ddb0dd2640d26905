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
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.ValueSize;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/** Packs a DataFrame's rows into blocks of so many inputs, and unpacks them with predictions. */
record RowBlocks(InputColumns inputs, int width) implements Serializable {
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
    return new Block<>(0, own.size(), points, new double[0], own, bytes);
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

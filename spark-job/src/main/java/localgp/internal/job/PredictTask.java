package localgp.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.PredictedRows.Result;
import localgp.internal.publish.ChunkStore;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/** Streams one chunk's predictions into its file, on an executor. */
record PredictTask(
    PerExecutor<SerializableConfiguration> hadoop,
    Parts parts,
    List<OutputColumn> outputs,
    ChunkPlan plan,
    ChunkStore store)
    implements EvenChunks.Task<Result<List<ColumnValues>>, Integer> {

  /** The locations' own columns, their index, and the output columns. */
  static StructType schema(StructType carried, List<OutputColumn> columns) {
    return OutputColumn.after(carried.add("row_index", DataTypes.LongType, false), columns);
  }

  @Override
  public Integer run(int chunk, Iterator<Result<List<ColumnValues>>> results) throws IOException {
    Configuration conf = hadoop.value().value();
    store.write(chunk, conf, file -> write(results, parts.open(file, conf, plan, chunk)));
    return chunk;
  }

  private ObjectNode write(Iterator<Result<List<ColumnValues>>> results, RowSink sink)
      throws IOException {
    int[] statuses =
        IntStream.range(0, outputs.size())
            .filter(at -> outputs.get(at).stem().equals(OutputColumn.STATUS.stem()))
            .toArray();
    ChunkTally tally = new ChunkTally(statuses.length);
    try (sink) {
      while (results.hasNext()) {
        Result<List<ColumnValues>> result = results.next();
        int rows = result.block().rows();
        List<ColumnValues> columns = new ArrayList<>(result.block().own());
        columns.add(indexes(result.block().first(), rows));
        columns.addAll(result.values());
        for (int response = 0; response < statuses.length; response++) {
          tally.add(response, result.values().get(statuses[response]), rows);
        }
        sink.write(columns, rows);
      }
    }
    return tally.toJson();
  }

  private static ColumnValues indexes(long first, int rows) {
    ColumnValues indexes = new ColumnValues(DataTypes.LongType, rows);
    for (int row = 0; row < rows; row++) {
      indexes.setLong(row, first + row);
    }
    return indexes;
  }
}

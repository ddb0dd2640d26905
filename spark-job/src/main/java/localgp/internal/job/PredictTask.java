package localgp.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.PredictedRows;
import localgp.internal.publish.ChunkStore;
import localgp.internal.table.CatalystValues;
import localgp.internal.table.OutputFormat;
import localgp.internal.table.source.RowSink;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Streams one chunk of locations through the model and into its file, on an executor.
 *
 * @param carried the locations' own columns, which their index and their inputs follow
 */
record PredictTask(
    PerExecutor<IndexedModel> model,
    PerExecutor<SerializableConfiguration> hadoop,
    StructType carried,
    List<OutputColumn> columns,
    OutputFormat format,
    ChunkStore store,
    Meter meter)
    implements EvenChunks.Task<Integer> {

  /** The schema of the output. */
  static StructType schema(StructType carried, List<OutputColumn> columns) {
    return OutputColumn.after(carried.add("row_index", DataTypes.LongType, false), columns);
  }

  /** For rows of locations, whose inputs follow their index. */
  static PredictedRows.Reader<UnsafeRow> reader(int index) {
    return new PredictedRows.Reader<>(
        row -> row.getArray(index + 1).toDoubleArray(), row -> 2 * row.getSizeInBytes());
  }

  @Override
  public Integer run(int chunk, Iterator<UnsafeRow> rows) throws IOException {
    Configuration conf = hadoop.value().value();
    store.write(chunk, conf, file -> write(rows, file, conf));
    return chunk;
  }

  private ObjectNode write(Iterator<UnsafeRow> rows, Path file, Configuration conf)
      throws IOException {
    ChunkTally tally = new ChunkTally();
    StructType schema = schema(carried, columns);
    StructField[] own = Arrays.copyOf(schema.fields(), carried.size() + 1);
    List<UnaryOperator<@Nullable Object>> converters =
        Arrays.stream(own).map(field -> CatalystValues.converter(field.dataType())).toList();
    var results =
        new PredictedRows<>(model.value(), columns, rows, reader(carried.size()), meter::add);
    try (RowSink sink = format.open(file, conf, schema)) {
      while (results.hasNext()) {
        PredictedRows.Result<UnsafeRow> result = results.next();
        tally.add(result.status());
        sink.write(
            result.after(
                own.length,
                at -> converters.get(at).apply(result.row().get(at, own[at].dataType()))));
      }
    }
    return tally.toJson();
  }
}

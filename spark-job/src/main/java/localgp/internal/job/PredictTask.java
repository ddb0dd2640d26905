package localgp.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.LocalPredictor;
import localgp.internal.publish.ChunkStore;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.cluster.SpatialBatch;
import localgp.internal.table.OutputFormat;
import localgp.internal.table.SourceRows;
import localgp.internal.table.source.RowSink;
import localgp.settings.Settings;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import scala.Function1;

/**
 * Streams one chunk of locations through the search and into its file, on an executor.
 *
 * @param carried the locations' own columns, which their index and their inputs follow
 */
record PredictTask(
    PerExecutor<Emulator> model,
    PerExecutor<SourceRows> sourceRows,
    PerExecutor<SerializableConfiguration> hadoop,
    StructType carried,
    PredictionColumns columns,
    OutputFormat format,
    ChunkStore store,
    Meter meter)
    implements EvenChunks.Task<Integer> {

  /** About what a value takes once it is boxed and held in a row. */
  private static final int BOXED_BYTES = 24;

  @Override
  public Integer run(int chunk, Iterator<UnsafeRow> rows) throws IOException {
    Configuration conf = hadoop.value().value();
    store.write(chunk, conf, file -> write(rows, file, conf));
    return chunk;
  }

  private ObjectNode write(Iterator<UnsafeRow> rows, Path file, Configuration conf)
      throws IOException {
    ChunkTally tally = new ChunkTally();
    StructType schema = columns.after(carried);
    try (RowSink sink = format.writer(schema).open(file, conf)) {
      for (Iterator<Row> results = predict(rows, schema.size(), tally); results.hasNext(); ) {
        sink.write(results.next());
      }
    }
    return tally.toJson();
  }

  private Iterator<Row> predict(Iterator<UnsafeRow> rows, int width, ChunkTally tally) {
    Emulator emulator = model.value();
    SourceRows source = sourceRows.value();
    int own = carried.size();
    List<Function1<Object, Object>> converters =
        IntStream.range(0, own)
            .mapToObj(
                at -> CatalystTypeConverters.createToScalaConverter(carried.apply(at).dataType()))
            .toList();
    int values = width + (columns.diagnostics() ? emulator.settings().get(Settings.SIZE) : 0);
    return new SpatialBatch<>(
        emulator,
        rows,
        new SpatialBatch.Steps<UnsafeRow, Row>(
            row -> row.getArray(own + 1).toDoubleArray(),
            row -> 2 * row.getSizeInBytes() + BOXED_BYTES * values,
            (UnsafeRow row, LocalPredictor result) -> {
              @Nullable Object[] cells = new Object[width];
              for (int at = 0; at < own; at++) {
                cells[at] = converters.get(at).apply(row.get(at, carried.apply(at).dataType()));
              }
              columns.fill(cells, own, row.getLong(own), result, source);
              tally.add(result.status());
              return RowFactory.create(cells);
            },
            meter::add));
  }
}

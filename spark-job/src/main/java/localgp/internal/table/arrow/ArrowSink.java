package localgp.internal.table.arrow;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.util.List;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider.MapDictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Writes one Arrow IPC file, which is also Feather 2, without compression. */
public final class ArrowSink implements RowSink {
  private static final int BATCH_BYTES = 4 << 20;

  private final OutputStream stream;
  private final StructField[] fields;
  private final BufferAllocator allocator = new RootAllocator();
  private final VectorSchemaRoot batch;
  private final List<FieldVector> vectors;
  private final ArrowFileWriter writer;
  private int rows;
  private long bytes;

  public ArrowSink(OutputStream out, StructType schema) throws IOException {
    stream = new BufferedOutputStream(out, 1 << 16);
    fields = schema.fields();
    batch = VectorSchemaRoot.create(VectorWriter.schema(schema), allocator);
    vectors = batch.getFieldVectors();
    writer = new ArrowFileWriter(batch, new MapDictionaryProvider(), Channels.newChannel(stream));
    writer.start();
  }

  @Override
  public void write(List<ColumnValues> columns, int count) throws IOException {
    if (rows == 0) {
      batch.allocateNew();
    }
    for (int at = 0; at < fields.length; at++) {
      bytes += VectorWriter.setColumn(fields[at], vectors.get(at), rows, columns.get(at), count);
    }
    rows += count;
    if (bytes >= BATCH_BYTES) {
      writeBatch();
    }
  }

  private void writeBatch() throws IOException {
    batch.setRowCount(rows);
    rows = 0;
    bytes = 0;
    writer.writeBatch();
  }

  @Override
  public void close() throws IOException {
    try (allocator;
        batch;
        stream) {
      if (rows > 0) {
        writeBatch();
      }
      writer.end();
    }
  }
}

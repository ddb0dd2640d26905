package localgp.internal.table.parquet;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import localgp.internal.table.source.Ticks;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Writes a file that has only doubles, floats, longs and text a column at a time. The library's
 * writer goes value by value, which takes a good part of the time that a patch needs to predict the
 * row.
 */
final class FlatWriter implements RowSink {
  private static final Set<DataType> TYPES =
      Set.of(DataTypes.DoubleType, DataTypes.FloatType, DataTypes.LongType, DataTypes.StringType);

  private final ParquetFileWriter file;
  private final List<FlatColumn> columns;
  private final Map<String, String> footer;
  private long rows;

  static boolean takes(StructType schema) {
    return Arrays.stream(schema.fields())
        .allMatch(field -> TYPES.contains(field.dataType()) && Ticks.of(field) == null);
  }

  FlatWriter(OutputFile out, MessageType type, Map<String, String> footer) throws IOException {
    this.footer = footer;
    columns = type.getColumns().stream().map(FlatColumn::new).toList();
    file =
        new ParquetFileWriter(
            out,
            type,
            ParquetFileWriter.Mode.OVERWRITE,
            ParquetSink.ROW_GROUP_BYTES,
            /* maxPaddingSize= */ 0,
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
            /* pageWriteChecksumEnabled= */ true);
    file.start();
  }

  @Override
  public void write(List<ColumnValues> values, int count) throws IOException {
    long bytes = 0;
    for (int at = 0; at < columns.size(); at++) {
      columns.get(at).add(values.get(at), count);
      bytes += columns.get(at).bytes();
    }
    rows += count;
    if (bytes >= ParquetSink.ROW_GROUP_BYTES) {
      endRowGroup();
    }
  }

  private void endRowGroup() throws IOException {
    long count = rows;
    // If this fails, closing must not try again and hide the cause.
    rows = 0;
    file.startBlock(count);
    for (FlatColumn column : columns) {
      column.writeTo(file, count);
    }
    file.endBlock();
  }

  @Override
  public void close() throws IOException {
    if (rows > 0) {
      endRowGroup();
    }
    file.end(footer);
  }
}

package localgp.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import localgp.internal.table.arrow.ArrowSink;
import localgp.internal.table.parquet.ParquetSink;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.RowSink;
import localgp.internal.table.text.CsvSink;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;

/** Opens output files of one format and schema. It is made on the driver and used anywhere. */
public final class PartWriter implements Serializable {
  private static final long serialVersionUID = 1;

  private final OutputFormat format;
  private final StructType schema;

  PartWriter(OutputFormat format, StructType schema) {
    this.format = format;
    this.schema = schema;
  }

  /** Creates or replaces a file. With no rows written, it still holds the columns. */
  public RowSink open(Path path, Configuration conf) throws IOException {
    FSDataOutputStream stream = FileInput.fileSystem(path, conf).create(path, true);
    try {
      return switch (format) {
        case PARQUET -> new ParquetSink(stream, schema, conf);
        case CSV -> new CsvSink(stream, schema);
        case ARROW -> new ArrowSink(stream, schema);
      };
    } catch (IOException | RuntimeException e) {
      try (Closeable unused = stream) {
        throw e;
      }
    }
  }
}

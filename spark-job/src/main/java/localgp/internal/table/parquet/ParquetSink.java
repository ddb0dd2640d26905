package localgp.internal.table.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import localgp.internal.table.arrow.EmbeddedSchema;
import localgp.internal.table.meta.GeoMetadata;
import localgp.internal.table.meta.SparkMetadata;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RowSink;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.spark.sql.types.StructType;

/** Writes one Parquet file, compressed with Snappy. */
public final class ParquetSink implements RowSink {
  /** A row group is held in memory until it is full. */
  static final long ROW_GROUP_BYTES = 32 << 20;

  private final FSDataOutputStream stream;
  private final OpenFile file;
  private final boolean intervals;
  private final RowSink writer;

  public ParquetSink(FSDataOutputStream stream, StructType schema, Configuration conf)
      throws IOException {
    this.stream = stream;
    this.file = new OpenFile(stream);
    this.intervals =
        Arrays.stream(schema.fields())
            .flatMap(RichType::within)
            .anyMatch(field -> RichType.is(field, RichType.Kind.INTERVAL));
    Map<String, String> footer = new TreeMap<>(WriterCalendar.entries());
    footer.putAll(EmbeddedSchema.entries(schema));
    footer.putAll(GeoMetadata.entries(schema));
    footer.putAll(SparkMetadata.entries(schema));
    List<Encoder> fields = Encoder.of(schema);
    this.writer =
        FlatWriter.takes(schema)
            ? new FlatWriter(file, Encoder.message(fields), footer)
            : new RecordWriter(file, fields, footer, conf);
  }

  @Override
  public void write(List<ColumnValues> columns, int rows) throws IOException {
    writer.write(columns, rows);
  }

  @Override
  public void close() throws IOException {
    try (stream) {
      if (intervals) {
        ByteArrayOutputStream end = new ByteArrayOutputStream();
        file.target = end;
        writer.close();
        Footer.writeWithIntervals(end.toByteArray(), stream);
      } else {
        writer.close();
      }
    }
  }

  /** A stream whose last bytes can be sent elsewhere. Its owner closes it. */
  private static final class OpenFile extends PositionOutputStream implements OutputFile {
    private OutputStream target;
    private long position;

    OpenFile(OutputStream target) {
      this.target = target;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int one) throws IOException {
      target.write(one);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      target.write(bytes, offset, length);
      position += length;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}

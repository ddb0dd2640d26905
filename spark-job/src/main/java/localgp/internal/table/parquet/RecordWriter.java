package localgp.internal.table.parquet;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.RecordConsumer;
import org.jspecify.annotations.Nullable;

/** Writes columns of any types a row at a time, through the library's writer. */
final class RecordWriter implements RowSink {
  private final ParquetWriter<Place> writer;

  private record Place(List<ColumnValues> columns, int row) {}

  RecordWriter(
      OutputFile file, List<Encoder> fields, Map<String, String> footer, Configuration conf)
      throws IOException {
    writer =
        new Builder(file, fields, footer)
            .withConf(conf)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ParquetSink.ROW_GROUP_BYTES)
            .build();
  }

  @Override
  public void write(List<ColumnValues> columns, int rows) throws IOException {
    for (int row = 0; row < rows; row++) {
      writer.write(new Place(columns, row));
    }
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }

  private static final class Builder extends ParquetWriter.Builder<Place, Builder> {
    private final List<Encoder> fields;
    private final Map<String, String> footer;

    Builder(OutputFile file, List<Encoder> fields, Map<String, String> footer) {
      super(file);
      this.fields = fields;
      this.footer = footer;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<Place> getWriteSupport(Configuration conf) {
      return new WriteSupport<>() {
        private @Nullable RecordConsumer consumer;

        @Override
        public WriteContext init(Configuration unused) {
          return new WriteContext(Encoder.message(fields), footer);
        }

        @Override
        public void prepareForWrite(RecordConsumer next) {
          consumer = next;
        }

        @Override
        public void write(Place place) {
          RecordConsumer out = Objects.requireNonNull(consumer);
          out.startMessage();
          Encoder.writeFields(out, fields, place.columns, place.row);
          out.endMessage();
        }
      };
    }
  }
}

package localgp.internal.table.parquet;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import localgp.internal.table.source.SourceFile;
import localgp.internal.table.source.TypedSegment;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The row groups of a Parquet file from {@code first} up to {@code end}. */
record ParquetSegment(SourceFile file, int first, int end) implements TypedSegment.Stored {

  @Override
  public TypedSegment.Values open(Configuration conf, int[] columns) throws IOException {
    return new Rows(new ParquetFile(file, conf), columns);
  }

  private final class Rows extends RecordMaterializer<Boolean> implements TypedSegment.Values {
    private final ParquetFileReader reader;
    private final MessageColumnIO layout;
    private final GroupConverter root;
    private @Nullable Object[] values = {};
    private @Nullable RecordReader<Boolean> records;
    private int group = first;
    private long left;

    Rows(ParquetFile parquet, int[] columns) {
      reader = parquet.reader();
      FileMetaData footer = reader.getFooter().getFileMetaData();
      List<Type> types = Arrays.stream(columns).mapToObj(footer.getSchema()::getType).toList();
      List<Decoder> decoders =
          types.stream().map(type -> Objects.requireNonNull(parquet.decoder(type))).toList();
      MessageType wanted = new MessageType("wanted", types);
      reader.setRequestedSchema(wanted);
      layout = new ColumnIOFactory(footer.getCreatedBy()).getColumnIO(wanted, footer.getSchema());
      root = Decoder.fields(types, decoders, fields -> values = fields);
    }

    @Override
    public boolean next() throws IOException {
      while (left == 0) {
        if (group == end) {
          return false;
        }
        left = reader.getRowGroups().get(group).getRowCount();
        if (left > 0 && !layout.getLeaves().isEmpty()) {
          records = layout.getRecordReader(reader.readRowGroup(group), this);
        }
        group++;
      }
      if (records != null) {
        records.read();
      }
      left--;
      return true;
    }

    @Override
    public Boolean getCurrentRecord() {
      return true;
    }

    @Override
    public GroupConverter getRootConverter() {
      return root;
    }

    @Override
    public @Nullable Object value(int column) {
      return values[column];
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}

package localgp.internal.table.parquet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import localgp.internal.table.arrow.EmbeddedSchema;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import localgp.internal.table.source.Ticks;
import localgp.internal.table.source.TypedSegment;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * Reads a Parquet file's footer. Spark's own source would refuse nanosecond timestamps, take one
 * file's types for all, and reorder the files.
 */
public final class ParquetFile {
  private ParquetFile() {}

  /** The columns of a file, and segments of whole row groups of about the given size. */
  public static Contents inspect(SourceFile file, Configuration conf, long segmentBytes)
      throws IOException {
    try (ParquetFileReader reader = open(file, conf)) {
      List<Column> columns = new ArrayList<>();
      FileMetaData footer = reader.getFooter().getFileMetaData();
      Map<String, Ticks> durations = EmbeddedSchema.durations(footer.getKeyValueMetaData());
      for (Type type : footer.getSchema().getFields()) {
        Decoder decoder = Decoder.of(type);
        StructField field = decoder == null ? null : decoder.field();
        Ticks unit = durations.get(type.getName());
        boolean duration =
            unit != null && field != null && field.dataType().equals(DataTypes.LongType);
        columns.add(Column.typed(type.getName(), duration ? unit.field(type.getName()) : field));
      }
      List<TypedSegment.Stored> segments = new ArrayList<>();
      List<BlockMetaData> groups = reader.getRowGroups();
      int first = 0;
      long bytes = 0;
      for (int group = 0; group < groups.size(); group++) {
        requireCodec(file, groups.get(group));
        bytes += groups.get(group).getTotalByteSize();
        if (bytes >= segmentBytes || group + 1 == groups.size()) {
          segments.add(new ParquetSegment(file, first, group + 1));
          first = group + 1;
          bytes = 0;
        }
      }
      return Contents.typed("Parquet", columns, segments);
    }
  }

  private static void requireCodec(SourceFile file, BlockMetaData group) {
    for (ColumnChunkMetaData column : group.getColumns()) {
      CompressionCodecName codec = column.getCodec();
      if (codec == CompressionCodecName.BROTLI || codec == CompressionCodecName.LZO) {
        throw new BadInputException(
            file.label()
                + " is compressed with Brotli or LZO, which Spark lacks. Export it with Snappy,"
                + " Zstandard, gzip or LZ4.");
      }
    }
  }

  static ParquetFileReader open(SourceFile file, Configuration conf) throws IOException {
    return ParquetFileReader.open(
        new Bytes(file, conf),
        HadoopReadOptions.builder(conf).usePageChecksumVerification(true).build());
  }

  private record Bytes(SourceFile file, Configuration conf) implements InputFile {
    @Override
    public long getLength() {
      return file.size();
    }

    @Override
    public SeekableInputStream newStream() {
      FileInput in = FileInput.open(file, conf);
      return new DelegatingSeekableInputStream(in) {
        @Override
        public long getPos() {
          return in.position();
        }

        @Override
        public void seek(long position) throws IOException {
          in.seek(position);
        }
      };
    }

    @Override
    public String toString() {
      return "it";
    }
  }
}

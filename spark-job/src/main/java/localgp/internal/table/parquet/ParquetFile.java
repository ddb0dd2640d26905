package localgp.internal.table.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.table.arrow.EmbeddedSchema;
import localgp.internal.table.meta.FileMetadata;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import localgp.internal.table.source.TypedSegment;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * An open Parquet file. Spark's own source would refuse nanosecond timestamps, take one file's
 * types for all, and reorder the files.
 */
public final class ParquetFile implements Closeable {
  private final Footer footer;
  private final ParquetFileReader reader;
  private final MessageType schema;
  private final Map<String, String> entries;
  private final PrimitiveDecoder leaves;

  ParquetFile(SourceFile file, Configuration conf) throws IOException {
    FileInput in = FileInput.open(file, conf);
    try {
      footer = new Footer(file, in);
      reader =
          ParquetFileReader.open(
              footer.over(in),
              HadoopReadOptions.builder(conf).usePageChecksumVerification(true).build());
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
    schema = reader.getFileMetaData().getSchema();
    entries = reader.getFileMetaData().getKeyValueMetaData();
    leaves = new PrimitiveDecoder(footer.newerTypes(schema), entries);
  }

  /** The columns of a file, and segments of whole row groups of about the given size. */
  public static Contents inspect(SourceFile file, Configuration conf, long segmentBytes)
      throws IOException {
    try (ParquetFile parquet = new ParquetFile(file, conf)) {
      List<TypedSegment.Stored> segments = new ArrayList<>();
      List<Long> rows = new ArrayList<>();
      List<BlockMetaData> groups = parquet.reader.getRowGroups();
      int first = 0;
      long bytes = 0;
      for (int group = 0; group < groups.size(); group++) {
        requireCodec(file, groups.get(group));
        bytes += groups.get(group).getTotalByteSize();
        if (bytes >= segmentBytes || group + 1 == groups.size()) {
          segments.add(new ParquetSegment(file, first, group + 1));
          rows.add(
              groups.subList(first, group + 1).stream()
                  .mapToLong(BlockMetaData::getRowCount)
                  .sum());
          first = group + 1;
          bytes = 0;
        }
      }
      return new FileMetadata(file, parquet.entries)
          .contents("Parquet", parquet.columns(), segments, () -> rows);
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

  private List<Column> columns() {
    EmbeddedSchema arrow = new EmbeddedSchema(entries);
    List<Column> columns = new ArrayList<>();
    List<ColumnDescriptor> primitives = schema.getColumns();
    int first = 0;
    for (Type type : schema.getFields()) {
      int end = first + (int) Footer.within(type).filter(Type::isPrimitive).count();
      Optional<String> problem =
          Stream.concat(
                  IntStream.range(first, end).mapToObj(leaf -> problem(leaf, primitives.get(leaf))),
                  Footer.within(type).map(this::problem))
              .flatMap(Optional::stream)
              .findFirst();
      Decoder decoder = decoder(type);
      if (problem.isPresent()) {
        columns.add(Column.unreadable(type.getName(), problem.get()));
      } else if (decoder == null) {
        columns.add(Column.typed(type.getName(), null));
      } else {
        StructField field = arrow.describe(decoder.field());
        columns.add(
            holdsOnlyNulls(type, first)
                ? new Column(field, Column.Form.NULLS, "")
                : Column.typed(type.getName(), field));
      }
      first = end;
    }
    return columns;
  }

  private Stream<ColumnChunkMetaData> chunks(int leaf) {
    return reader.getRowGroups().stream().map(group -> group.getColumns().get(leaf));
  }

  private boolean holdsOnlyNulls(Type type, int leaf) {
    return type.isPrimitive()
        && !type.isRepetition(Type.Repetition.REPEATED)
        && chunks(leaf)
            .allMatch(
                chunk ->
                    chunk.getStatistics() != null
                        && chunk.getStatistics().getNumNulls() == chunk.getValueCount());
  }

  private Optional<String> problem(Type type) {
    return Optional.ofNullable(leaves.newerType(type))
        .filter(newer -> !newer.isKnown())
        .map(newer -> "has a logical type (number " + newer.id() + ") that is newer than localgp");
  }

  private Optional<String> problem(int leaf, ColumnDescriptor column) {
    if (footer.isEncrypted(leaf)) {
      return Optional.of("is encrypted");
    }
    boolean split =
        chunks(leaf).anyMatch(chunk -> chunk.getEncodings().contains(Encoding.BYTE_STREAM_SPLIT));
    return split && !readsSplitBytes(column)
        ? Optional.of("has the encoding BYTE_STREAM_SPLIT, which for its type needs Spark 4")
        : Optional.empty();
  }

  private static boolean readsSplitBytes(ColumnDescriptor column) {
    try {
      return Encoding.BYTE_STREAM_SPLIT.getValuesReader(column, ValuesType.VALUES) != null;
    } catch (ParquetDecodingException notOfThisType) {
      return false;
    }
  }

  /** The decoder of one of its columns, or null if Spark has no type for it. */
  @Nullable Decoder decoder(Type column) {
    return Decoder.of(column, leaves);
  }

  ParquetFileReader reader() {
    return reader;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}

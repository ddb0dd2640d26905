package localgp.internal.table.arrow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import localgp.internal.table.arrow.Messages.Header;
import localgp.internal.table.meta.FileMetadata;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.hadoop.conf.Configuration;

/** Finds the schema and the batches of an Arrow IPC file or stream, without reading any rows. */
public final class ArrowFile {
  /** What a file starts and ends with. A stream has no such mark. */
  public static final String MAGIC = "ARROW1";

  private final SourceFile file;
  private final long segmentBytes;
  private final List<ArrowSegment> segments = new ArrayList<>();
  private final List<Long> dictionaries = new ArrayList<>();
  private final List<Long> pending = new ArrayList<>();
  private long pendingBytes;

  private ArrowFile(SourceFile file, long segmentBytes) {
    this.file = file;
    this.segmentBytes = segmentBytes;
  }

  /** The columns of a file, and segments of whole batches of about the given size. */
  public static Contents inspect(SourceFile file, Configuration conf, long segmentBytes)
      throws IOException {
    try (Messages messages = new Messages(file, conf)) {
      List<Column> columns = new ArrayList<>();
      Schema schema = schema(file, messages);
      for (Field field : schema.getFields()) {

        columns.add(
            Column.typed(field.getName(), VectorReader.field(field))
                .described(plain -> Extensions.describe(plain, field)));
      }
      ArrowFile index = new ArrowFile(file, segmentBytes);
      if (hasMagic(messages, 0)) {
        index.readFooter(footer(file, messages));
      } else {
        index.walkStream(messages);
      }
      index.closeSegment();
      return new FileMetadata(file, schema.getCustomMetadata())
          .contents("Arrow", columns, List.copyOf(index.segments), () -> index.rows(messages));
    }
  }

  private List<Long> rows(Messages messages) throws IOException {
    List<Long> rows = new ArrayList<>();
    for (ArrowSegment segment : segments) {
      rows.add(segment.rows(messages));
    }
    return rows;
  }

  static Schema schema(SourceFile file, Messages messages) throws IOException {
    org.apache.arrow.flatbuf.Schema stored;
    if (hasMagic(messages, 0)) {
      stored = footer(file, messages).schema();
    } else {
      Header first = messages.header(0);
      if (first == null || first.message().headerType() != MessageHeader.Schema) {
        throw new IOException("it does not start with a schema");
      }
      stored = new org.apache.arrow.flatbuf.Schema();
      first.message().header(stored);
    }
    if (stored.endianness() != Endianness.Little) {
      throw new BadInputException(file.label() + " is big-endian Arrow. Export it as Parquet.");
    }
    Supplier<ArrowType> refusal =
        () -> {
          throw new BadInputException(
              file.label()
                  + " has a column whose type this Spark's Arrow library does not know, such as Polars'"
                  + " string views. Export it as Parquet, or use Spark 4.");
        };
    return new Schema(
        StoredFields.of(stored, refusal),
        StoredFields.metadata(stored.customMetadataLength(), stored::customMetadata));
  }

  private static boolean hasMagic(Messages messages, long offset) throws IOException {
    return ISO_8859_1.decode(messages.bytes(offset, MAGIC.length())).toString().equals(MAGIC);
  }

  private static Footer footer(SourceFile file, Messages messages) throws IOException {
    long end = file.size() - MAGIC.length() - Integer.BYTES;
    if (!hasMagic(messages, end + Integer.BYTES)) {
      throw new EOFException();
    }
    int length = messages.bytes(end, Integer.BYTES).getInt();
    return Footer.getRootAsFooter(messages.bytes(end - length, length));
  }

  private void readFooter(Footer footer) {
    for (int at = 0; at < footer.dictionariesLength(); at++) {
      addDictionary(footer.dictionaries(at).offset());
    }
    for (int at = 0; at < footer.recordBatchesLength(); at++) {
      addBatch(footer.recordBatches(at).offset(), footer.recordBatches(at).bodyLength());
    }
  }

  private void walkStream(Messages messages) throws IOException {
    long offset = 0;
    for (Header next = messages.header(0); next != null; next = messages.header(offset)) {
      if (next.message().headerType() == MessageHeader.DictionaryBatch) {
        addDictionary(offset);
      } else if (next.message().headerType() == MessageHeader.RecordBatch) {
        addBatch(offset, next.message().bodyLength());
      }
      offset = next.end();
    }
    if (file.size() - offset > Long.BYTES) {
      throw new IOException("there is more after the end of its stream");
    }
  }

  private void addDictionary(long offset) {
    dictionaries.add(offset);
    pending.add(offset);
  }

  private void addBatch(long offset, long bytes) {
    pending.add(offset);
    pendingBytes += Math.max(1, bytes);
    if (pendingBytes >= segmentBytes) {
      closeSegment();
    }
  }

  /** A later segment replays every dictionary before it, as each may extend the last. */
  private void closeSegment() {
    if (pendingBytes > 0) {
      segments.add(new ArrowSegment(file, List.copyOf(pending)));
    }
    pending.clear();
    pending.addAll(dictionaries);
    pendingBytes = 0;
  }
}

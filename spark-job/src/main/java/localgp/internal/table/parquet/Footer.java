package localgp.internal.table.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.Quoted;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/**
 * A Parquet file's footer, less what would make the library fail on the whole file for the sake of
 * one column: newer types and encryption. What is taken out is kept here.
 */
final class Footer {
  private static final String MAGIC = "PAR1";

  /** The footer is followed by its length and the magic. */
  private static final int TRAILER = 8;

  private final Map<Integer, NewerType> newer = new HashMap<>();
  private final Set<Integer> encrypted = new HashSet<>();
  private final long start;
  private byte[] tail;

  Footer(SourceFile file, FileInput in) throws IOException {
    in.seek(Math.max(0, file.size() - TRAILER));
    int length = length(in.readNBytes(TRAILER));
    start = file.size() - TRAILER - length;
    if (length <= 0 || start < MAGIC.length()) {
      throw new EOFException();
    }
    in.seek(start);
    tail = in.readNBytes(length + TRAILER);
    FileMetaData parsed = Util.readFileMetaData(new ByteArrayInputStream(tail));
    requireDistinctNames(parsed.getSchema().iterator(), file);
    if (parsed.getSchema().stream().anyMatch(NewerType::isNewer)
        || parsed.isSetEncryption_algorithm()) {
      takeNewerTypes(parsed.getSchema(), NewerType.scan(new ByteArrayInputStream(tail)));
      takeEncryption(parsed);
      tail = tail(parsed);
    }
  }

  /** The length of the footer that some bytes end with, or 0 if they end with none. */
  private static int length(byte[] end) {
    int at = end.length - TRAILER;
    return at >= 0 && new String(end, at + Integer.BYTES, MAGIC.length(), US_ASCII).equals(MAGIC)
        ? ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN).getInt(at)
        : 0;
  }

  private static byte[] tail(FileMetaData footer) throws IOException {
    // An order that the library does not know was read as an empty union, which cannot be written.
    if (footer.isSetColumn_orders()
        && !footer.getColumn_orders().stream().allMatch(ColumnOrder::isSet)) {
      footer.unsetColumn_orders();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, bytes);
    bytes.write(
        ByteBuffer.allocate(TRAILER)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(bytes.size())
            .put(MAGIC.getBytes(US_ASCII))
            .array());
    return bytes.toByteArray();
  }

  /** Checks the next element of a schema, which lists them depth first, and returns its name. */
  private static String requireDistinctNames(Iterator<SchemaElement> elements, SourceFile file) {
    SchemaElement group = elements.next();
    Set<String> names = new HashSet<>();
    for (int child = 0; child < group.getNum_children(); child++) {
      String name = requireDistinctNames(elements, file);
      if (!names.add(name)) {
        throw new BadInputException(
            String.format(
                "%s has more than one column %s, and Parquet finds its columns by name. Export it with distinct names.",
                file.label(), Quoted.of(name)));
      }
    }
    return group.getName();
  }

  private void takeNewerTypes(List<SchemaElement> schema, Map<Integer, NewerType> types) {
    for (int at = 0; at < schema.size(); at++) {
      SchemaElement element = schema.get(at);
      if (NewerType.isNewer(element)) {
        element.unsetLogicalType();
        // A converted type is what the writer wants older readers to see.
        if (!element.isSetConverted_type()) {
          newer.put(at, types.get(at));
        }
      }
    }
  }

  private void takeEncryption(FileMetaData footer) {
    footer.unsetEncryption_algorithm();
    for (RowGroup group : footer.getRow_groups()) {
      for (int leaf = 0; leaf < group.getColumnsSize(); leaf++) {
        if (group.getColumns().get(leaf).isSetCrypto_metadata()) {
          group.getColumns().get(leaf).unsetCrypto_metadata();
          encrypted.add(leaf);
        }
      }
    }
  }

  /** The newer types, by the fields of the library's schema that have lost them. */
  IdentityHashMap<Type, NewerType> newerTypes(MessageType schema) {
    IdentityHashMap<Type, NewerType> types = new IdentityHashMap<>();
    List<Type> elements = within(schema).toList();
    newer.forEach((at, type) -> types.put(elements.get(at), type));
    return types;
  }

  /** A field and all that it holds, depth first. */
  static Stream<Type> within(Type type) {
    return type.isPrimitive()
        ? Stream.of(type)
        : Stream.concat(
            Stream.of(type), type.asGroupType().getFields().stream().flatMap(Footer::within));
  }

  /** Whether the primitive column at a position is encrypted. */
  boolean isEncrypted(int leaf) {
    return encrypted.contains(leaf);
  }

  /** The file that this is the footer of, as the library may see it. Its one stream is given. */
  InputFile over(FileInput in) {
    return new SplicedFile(in, start, tail);
  }

  /**
   * Mends the last bytes of a file that is being written. The library gives an interval the logical
   * type of a column of nulls, and other readers take it at its word.
   */
  static void writeWithIntervals(byte[] end, OutputStream out) throws IOException {
    int start = end.length - TRAILER - length(end);
    FileMetaData footer =
        Util.readFileMetaData(new ByteArrayInputStream(end, start, end.length - start));
    footer.getSchema().stream().filter(NewerType::isNewer).forEach(SchemaElement::unsetLogicalType);
    out.write(end, 0, start);
    out.write(tail(footer));
  }
}

package localgp.internal.table.raster;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.FieldType;
import mil.nga.tiff.util.TiffConstants;

/** Makes the start of a little-endian TIFF or BigTIFF of one image: all but its samples. */
final class DirectoryWriter {
  /** The size of an offset or a count. */
  private final int word;

  private final SortedMap<Integer, Values> fields = new TreeMap<>();

  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Values(int type, byte[] bytes) {}

  DirectoryWriter(boolean big) {
    word = big ? Long.BYTES : Integer.BYTES;
  }

  void shorts(FieldTagType tag, long... values) {
    ByteBuffer bytes = add(tag, FieldType.SHORT.getValue(), values.length);
    Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
  }

  void integer(FieldTagType tag, int value) {
    add(tag, FieldType.LONG.getValue(), 1).putInt(value);
  }

  /** Positions or lengths in the file. */
  void offsets(FieldTagType tag, long[] values) {
    int type = word == Long.BYTES ? Field.LONG8 : FieldType.LONG.getValue();
    ByteBuffer bytes = add(tag, type, values.length);
    Arrays.stream(values).forEach(value -> putWord(bytes, value));
  }

  void doubles(FieldTagType tag, double... values) {
    add(tag, FieldType.DOUBLE.getValue(), values.length).asDoubleBuffer().put(values);
  }

  void text(FieldTagType tag, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    add(tag, FieldType.ASCII.getValue(), bytes.length + 1).put(bytes);
  }

  private ByteBuffer add(FieldTagType tag, int type, int count) {
    byte[] bytes = new byte[count * Field.bytesOf(type)];
    fields.put(tag.getId(), new Values(type, bytes));
    return ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
  }

  private void putWord(ByteBuffer bytes, long value) {
    if (word == Long.BYTES) {
      bytes.putLong(value);
    } else {
      bytes.putInt((int) value);
    }
  }

  /** The length of {@link #toBytes}. It depends on how many values there are, but not on them. */
  int size() {
    return valuesStart()
        + fields.values().stream()
            .mapToInt(values -> values.bytes.length)
            .filter(length -> length > word)
            .map(DirectoryWriter::aligned)
            .sum();
  }

  private int valuesStart() {
    int count = word == Long.BYTES ? Long.BYTES : Short.BYTES;
    return aligned(2 * word + count + fields.size() * (4 + 2 * word) + word);
  }

  private static int aligned(int length) {
    return (length + Long.BYTES - 1) / Long.BYTES * Long.BYTES;
  }

  byte[] toBytes() {
    byte[] all = new byte[size()];
    ByteBuffer out = ByteBuffer.wrap(all).order(LITTLE_ENDIAN);
    out.put(TiffConstants.BYTE_ORDER_LITTLE_ENDIAN.getBytes(UTF_8));
    if (word == Long.BYTES) {
      out.putShort((short) Directory.BIG_TIFF).putInt(word).putLong(2L * word);
      out.putLong(fields.size());
    } else {
      out.putShort((short) TiffConstants.FILE_IDENTIFIER).putInt(2 * word);
      out.putShort((short) fields.size());
    }
    int next = valuesStart();
    for (var field : fields.entrySet()) {
      int type = field.getValue().type;
      byte[] bytes = field.getValue().bytes;
      out.putShort(field.getKey().shortValue()).putShort((short) type);
      putWord(out, bytes.length / Field.bytesOf(type));
      if (bytes.length <= word) {
        out.put(Arrays.copyOf(bytes, word));
      } else {
        putWord(out, next);
        out.put(next, bytes);
        next += aligned(bytes.length);
      }
    }
    return all;
  }
}

package localgp.internal.table.raster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import mil.nga.tiff.FieldTagType;

/** The tags of one image in a TIFF or a BigTIFF. */
final class Directory {
  /** What follows the byte order in a BigTIFF, where a TIFF has 42. */
  static final int BIG_TIFF = 43;

  /** Overviews and masks come within the first few. */
  private static final int MOST_IMAGES = 100;

  private final TiffInput in;
  private final boolean bigEndian;
  private final Map<FieldTagType, Field> fields = new EnumMap<>(FieldTagType.class);
  private final long next;

  /** The file's images, in their order. */
  static List<Directory> all(TiffInput in) throws IOException {
    boolean bigEndian = in.bytes(0, 1)[0] == 'M';
    ByteOrder order = Field.order(bigEndian);
    int word = in.buffer(2, 2, order).getShort() == BIG_TIFF ? Long.BYTES : Integer.BYTES;
    List<Directory> all = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    long position = unsigned(in.buffer(word, word, order), word);
    while (position != 0 && all.size() < MOST_IMAGES && seen.add(position)) {
      Directory directory = new Directory(in, position, bigEndian, word);
      all.add(directory);
      position = directory.next;
    }
    if (all.isEmpty()) {
      throw new IOException("it holds no image");
    }
    return all;
  }

  /** A word is the size of an offset or a count. Values that fit in one stand in for the offset. */
  private Directory(TiffInput in, long position, boolean bigEndian, int word) throws IOException {
    this.in = in;
    this.bigEndian = bigEndian;
    ByteOrder order = Field.order(bigEndian);
    int head = word == Long.BYTES ? Long.BYTES : Short.BYTES;
    ByteBuffer counted = in.buffer(position, head, order);
    long entries = head == Long.BYTES ? counted.getLong() : counted.getChar();
    if (entries < 0 || entries > Character.MAX_VALUE) {
      throw new IOException("it claims " + entries + " tags");
    }
    ByteBuffer bytes = in.buffer(position + head, entries * (4 + 2L * word) + word, order);
    for (long entry = 0; entry < entries; entry++) {
      FieldTagType tag = FieldTagType.getById(bytes.getChar());
      int type = bytes.getChar();
      long count = unsigned(bytes, word);
      long inline = position + head + bytes.position();
      long offset = unsigned(bytes, word);
      if (tag != null && count > 0) {
        boolean fits = count <= word && count * Field.bytesOf(type) <= word;
        fields.put(tag, new Field(type, count, fits ? inline : offset, bigEndian));
      }
    }
    next = unsigned(bytes, word);
  }

  private static long unsigned(ByteBuffer bytes, int word) {
    return word == Long.BYTES ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt());
  }

  boolean bigEndian() {
    return bigEndian;
  }

  boolean has(FieldTagType tag) {
    return fields.containsKey(tag);
  }

  Field field(FieldTagType tag) throws IOException {
    Field field = fields.get(tag);
    if (field == null) {
      throw new IOException("it lacks the tag " + tag);
    }
    return field;
  }

  /** The tag's first value. */
  long integer(FieldTagType tag, long otherwise) throws IOException {
    return has(tag) ? field(tag).integers(in, 0, 1)[0] : otherwise;
  }

  /** A width or a height. */
  int size(FieldTagType tag) throws IOException {
    long size = field(tag).integers(in, 0, 1)[0];
    if (size < 1 || size > Integer.MAX_VALUE) {
      throw new IOException("its " + tag + " is " + size);
    }
    return (int) size;
  }

  /** None, if the tag is absent; and so for the others. */
  long[] integers(FieldTagType tag) throws IOException {
    return has(tag) ? field(tag).integers(in, 0, field(tag).count()) : new long[0];
  }

  double[] doubles(FieldTagType tag) throws IOException {
    return has(tag) ? field(tag).doubles(in) : new double[0];
  }

  byte[] bytes(FieldTagType tag) throws IOException {
    return has(tag) ? field(tag).bytes(in) : new byte[0];
  }

  String text(FieldTagType tag) throws IOException {
    String text = new String(bytes(tag), UTF_8);
    return text.indexOf('\0') < 0 ? text : text.substring(0, text.indexOf('\0'));
  }
}

package localgp.internal.table.raster;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import mil.nga.tiff.FieldType;

/**
 * Where one tag's values are. They stay in the file until they are asked for, since the offsets of
 * a large raster's blocks are many.
 *
 * @param type TIFF's number for their type
 */
record Field(int type, long count, long position, boolean bigEndian) implements Serializable {
  /** BigTIFF's unsigned 64-bit type. */
  static final int LONG8 = 16;

  /** The size of one value, or 0 for a type that is not known. */
  static int bytesOf(int type) {
    if (type >= 1 && type <= FieldType.values().length) {
      return FieldType.getFieldType(type).getBytes();
    }
    return type == LONG8 ? Long.BYTES : 0;
  }

  static ByteOrder order(boolean bigEndian) {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** So many unsigned values, from the one numbered {@code first}. */
  long[] integers(TiffInput in, long first, long number) throws IOException {
    ByteBuffer bytes = read(in, first, number);
    long[] values = new long[(int) number];
    for (int at = 0; at < values.length; at++) {
      values[at] =
          switch (bytesOf(type)) {
            case Byte.BYTES -> Byte.toUnsignedLong(bytes.get());
            case Short.BYTES -> Short.toUnsignedLong(bytes.getShort());
            case Integer.BYTES -> Integer.toUnsignedLong(bytes.getInt());
            default -> bytes.getLong();
          };
    }
    return values;
  }

  double[] doubles(TiffInput in) throws IOException {
    if (type != FieldType.DOUBLE.getValue()) {
      throw new IOException("its georeferencing is not stored as doubles");
    }
    ByteBuffer bytes = read(in, 0, count);
    double[] values = new double[(int) count];
    bytes.asDoubleBuffer().get(values);
    return values;
  }

  byte[] bytes(TiffInput in) throws IOException {
    return in.bytes(position, count);
  }

  private ByteBuffer read(TiffInput in, long first, long number) throws IOException {
    int size = bytesOf(type);
    if (size == 0 || number < 0 || number > Integer.MAX_VALUE || first + number > count) {
      throw new IOException("a tag has too few values, or values of an unknown type");
    }
    return in.buffer(position + first * size, number * size, order(bigEndian));
  }
}

package localgp.internal.table.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import localgp.internal.table.source.ColumnValues;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.xerial.snappy.Snappy;

/**
 * One optional column of doubles, floats, longs or text in the row group being written. Its pages
 * are of Parquet's version 1: a bit for each row that says whether it has a value, and the plain
 * values.
 */
final class FlatColumn {
  /** A page ends with the block that reaches the library's own limits. */
  private static final int PAGE_ROWS = 20_000;

  private static final int PAGE_BYTES = 1 << 20;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private record Page(int rows, int size, BytesInput compressed, Statistics<?> statistics) {}

  private final ColumnDescriptor descriptor;
  private final PrimitiveTypeName type;
  private final List<Page> pages = new ArrayList<>();
  private long pageBytes;

  // The page being filled.
  private final BitSet nulls = new BitSet();
  private ByteBuffer values = little(new byte[0]);
  private Statistics<?> statistics;
  private int rows;

  // A page before and after it is compressed.
  private byte[] plain = {};
  private byte[] packed = {};

  FlatColumn(ColumnDescriptor descriptor) {
    this.descriptor = descriptor;
    type = descriptor.getPrimitiveType().getPrimitiveTypeName();
    statistics = Statistics.createStats(descriptor.getPrimitiveType());
  }

  private static ByteBuffer little(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  void add(ColumnValues column, int count) throws IOException {
    for (int row = 0; row < count; row++) {
      if (column.isNull(row)) {
        nulls.set(rows + row);
      }
    }
    switch (type) {
      case BINARY -> addText(column, count);
      case FLOAT -> addFloats(column, count);
      default -> addNumbers(column, count);
    }
    rows += count;
    if (rows >= PAGE_ROWS || values.position() >= PAGE_BYTES) {
      endPage();
    }
  }

  @SuppressWarnings("ByteBufferBackingArray") // It wraps a whole array.
  private void addNumbers(ColumnValues column, int count) {
    reserve(count * Long.BYTES);
    byte[] page = values.array();
    int end = values.position();
    boolean doubles = column.holdsDoubles();
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int row = 0; row < count; row++) {
      if (!column.isNull(row)) {
        long bits = doubles ? Double.doubleToLongBits(column.getDouble(row)) : column.getLong(row);
        long rank = doubles ? ranked(bits) : bits;
        LONGS.set(page, end, bits);
        end += Long.BYTES;
        least = Math.min(least, rank);
        most = Math.max(most, rank);
      }
    }
    values.position(end);
    if (least <= most && doubles) {
      statistics.updateStats(Double.longBitsToDouble(ranked(least)));
      statistics.updateStats(Double.longBitsToDouble(ranked(most)));
    } else if (least <= most) {
      statistics.updateStats(least);
      statistics.updateStats(most);
    }
  }

  private void addFloats(ColumnValues column, int count) {
    reserve(count * Float.BYTES);
    for (int row = 0; row < count; row++) {
      if (column.get(row) instanceof Float value) {
        values.putFloat(value);
        statistics.updateStats(value.floatValue());
      }
    }
  }

  /** Turns doubles' bits into longs that are in the order of {@link Double#compare}, and back. */
  private static long ranked(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  /** A run of one text, such as a status, is encoded once. */
  @SuppressWarnings("ByteBufferBackingArray") // It wraps a whole array.
  private void addText(ColumnValues column, int count) {
    for (int from = 0, to; from < count; from = to) {
      to = column.runEnd(from, count);
      if (column.get(from) instanceof String value) {
        byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
        statistics.updateStats(Binary.fromConstantByteArray(bytes));
        int one = Integer.BYTES + bytes.length;
        int all = Math.multiplyExact(one, to - from);
        reserve(all);
        int start = values.position();
        byte[] page = values.putInt(bytes.length).put(bytes).array();
        for (int done = one; done < all; done *= 2) {
          System.arraycopy(page, start, page, start + done, Math.min(done, all - done));
        }
        values.position(start + all);
      }
    }
  }

  private void reserve(int bytes) {
    if (values.remaining() < bytes) {
      int larger = Math.addExact(values.capacity(), Math.max(bytes, values.capacity()));
      values = little(new byte[larger]).put(values.flip());
    }
  }

  private void endPage() throws IOException {
    byte[] levels = levels();
    int size = Integer.BYTES + levels.length + values.position();
    if (plain.length < size) {
      plain = new byte[size];
      packed = new byte[Snappy.maxCompressedLength(size)];
    }
    little(plain).putInt(levels.length).put(levels).put(values.flip());
    byte[] compressed = Arrays.copyOf(packed, Snappy.compress(plain, 0, size, packed, 0));
    statistics.incrementNumNulls(nulls.cardinality());
    pages.add(new Page(rows, size, BytesInput.from(compressed), statistics));
    pageBytes += compressed.length;
    statistics = Statistics.createStats(descriptor.getPrimitiveType());
    values.clear();
    nulls.clear();
    rows = 0;
  }

  /** One run of the hybrid encoding: a repeated 1 if no value is null, and otherwise every bit. */
  private byte[] levels() throws IOException {
    if (nulls.isEmpty()) {
      return run(rows << 1, new byte[] {1});
    }
    BitSet present = (BitSet) nulls.clone();
    present.flip(0, rows);
    int bytes = (rows + Byte.SIZE - 1) / Byte.SIZE;
    return run(bytes << 1 | 1, Arrays.copyOf(present.toByteArray(), bytes));
  }

  private static byte[] run(int header, byte[] body) throws IOException {
    ByteArrayOutputStream run = new ByteArrayOutputStream();
    BytesUtils.writeUnsignedVarInt(header, run);
    run.write(body);
    return run.toByteArray();
  }

  /** The bytes that are yet to be written. */
  long bytes() {
    return pageBytes + values.position();
  }

  /** Writes the row group's column of so many rows, and begins the next. */
  void writeTo(ParquetFileWriter file, long groupRows) throws IOException {
    if (rows > 0) {
      endPage();
    }
    file.startColumn(descriptor, groupRows, CompressionCodecName.SNAPPY);
    for (Page page : pages) {
      file.writeDataPage(
          page.rows,
          page.size,
          page.compressed,
          page.statistics,
          page.rows,
          Encoding.RLE,
          Encoding.RLE,
          Encoding.PLAIN);
    }
    file.endColumn();
    pages.clear();
    pageBytes = 0;
  }
}

package localgp.internal.table.sql;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import localgp.internal.cluster.Lazy;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/** Consecutive rows and then their checksum, as a plain array that any serializer can store. */
final class Page {
  private static final int BYTES = 1 << 20;
  private static final int CHECKSUM_BYTES = 2 * Long.BYTES;

  private Page() {}

  /** No page is empty. */
  static Iterator<byte[]> cut(Iterator<Row> rows, List<StructField> fields) {
    RowCodec codec = RowCodec.ofRows(fields);
    DataOutputBuffer out = new DataOutputBuffer();
    return new Lazy<>(() -> rows.hasNext() ? fill(rows, codec, out.reset()) : null);
  }

  private static byte[] fill(Iterator<Row> rows, RowCodec codec, DataOutputBuffer out) {
    Checksum checksum = Checksum.EMPTY;
    try {
      while (out.getLength() < BYTES && rows.hasNext()) {
        int start = out.getLength();
        codec.writer().write(out, rows.next());
        int length = out.getLength() - start;
        checksum = checksum.plus(MurmurHash3.hash128x64(out.getData(), start, length, 0)[0]);
      }
      out.writeLong(checksum.rows());
      out.writeLong(checksum.hash());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Arrays.copyOf(out.getData(), out.getLength());
  }

  static Checksum checksum(byte[] page) {
    ByteBuffer end = ByteBuffer.wrap(page, page.length - CHECKSUM_BYTES, CHECKSUM_BYTES);
    return new Checksum(end.getLong(), end.getLong());
  }
}

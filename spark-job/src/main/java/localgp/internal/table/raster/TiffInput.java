package localgp.internal.table.raster;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import org.apache.hadoop.conf.Configuration;

/** Reads runs of a file's bytes. Small ones share a page, as a seek on an object store is slow. */
final class TiffInput implements Closeable {
  private static final int PAGE = 1 << 15;
  private static final int LONGEST_RUN = 1 << 29;

  private final FileInput in;
  private final long size;
  private byte[] page = {};
  private long pageStart;

  TiffInput(SourceFile file, Configuration conf) {
    in = FileInput.open(file, conf);
    size = file.size();
  }

  /** The bytes, in an array of their own. */
  byte[] bytes(long position, long length) throws IOException {
    if (position < 0 || length < 0 || length > size - position) {
      throw new EOFException("it points beyond its end");
    } else if (length > LONGEST_RUN) {
      throw new IOException("a part of it claims " + length + " bytes");
    }
    byte[] bytes = new byte[(int) length];
    int done = 0;
    if (position >= pageStart && position < pageStart + page.length) {
      done = (int) Math.min(length, pageStart + page.length - position);
      System.arraycopy(page, (int) (position - pageStart), bytes, 0, done);
    }
    int rest = bytes.length - done;
    if (rest >= PAGE) {
      fill(position + done, bytes, done);
    } else if (rest > 0) {
      pageStart = position + done;
      page = new byte[(int) Math.min(PAGE, size - pageStart)];
      fill(pageStart, page, 0);
      System.arraycopy(page, 0, bytes, done, rest);
    }
    return bytes;
  }

  ByteBuffer buffer(long position, long length, ByteOrder order) throws IOException {
    return ByteBuffer.wrap(bytes(position, length)).order(order);
  }

  private void fill(long position, byte[] bytes, int from) throws IOException {
    in.seek(position);
    if (in.readNBytes(bytes, from, bytes.length - from) < bytes.length - from) {
      throw new EOFException();
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

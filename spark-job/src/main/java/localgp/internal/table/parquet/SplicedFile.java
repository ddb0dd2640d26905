package localgp.internal.table.parquet;

import java.io.IOException;
import java.io.InputStream;
import localgp.internal.table.source.FileInput;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/** An open file up to an offset, and then some bytes from memory. It can be read once. */
final class SplicedFile extends InputStream implements InputFile {
  private final FileInput head;
  private final long headLength;
  private final byte[] tail;
  private long position;

  SplicedFile(FileInput head, long headLength, byte[] tail) {
    this.head = head;
    this.headLength = headLength;
    this.tail = tail;
  }

  @Override
  public long getLength() {
    return headLength + tail.length;
  }

  @Override
  public SeekableInputStream newStream() {
    return new DelegatingSeekableInputStream(this) {
      @Override
      public long getPos() {
        return position;
      }

      @Override
      public void seek(long target) {
        position = target;
      }
    };
  }

  @Override
  public int read() throws IOException {
    if (position >= headLength) {
      return position < getLength() ? tail[(int) (position++ - headLength)] & 0xff : -1;
    }
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count;
    if (position < headLength) {
      if (head.position() != position) {
        head.seek(position);
      }
      count = head.read(bytes, offset, (int) Math.min(length, headLength - position));
    } else if (position < getLength()) {
      count = (int) Math.min(length, getLength() - position);
      System.arraycopy(tail, (int) (position - headLength), bytes, offset, count);
    } else {
      return length == 0 ? 0 : -1;
    }
    position += Math.max(0, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    head.close();
  }

  /** What the library's messages call it. */
  @Override
  public String toString() {
    return "it";
  }
}

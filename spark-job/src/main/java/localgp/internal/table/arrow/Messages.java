package localgp.internal.table.arrow;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ReadChannel;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Random access to the messages of an Arrow IPC file or stream. */
final class Messages implements AutoCloseable {
  private final FileInput in;
  private final long size;

  Messages(SourceFile file, Configuration conf) {
    this.in = FileInput.open(file, conf);
    this.size = file.size();
  }

  /** A message's metadata, and the offset of its body. */
  record Header(Message message, long body) {
    long end() {
      return body + message.bodyLength();
    }
  }

  /** The message at an offset, or null at the end of the stream. */
  @Nullable Header header(long offset) throws IOException {
    if (offset == size) {
      return null;
    }
    int length = bytes(offset, Integer.BYTES).getInt();
    long start = offset + Integer.BYTES;
    if (length == MessageSerializer.IPC_CONTINUATION_TOKEN) {
      length = bytes(start, Integer.BYTES).getInt();
      start += Integer.BYTES;
    }
    if (length == 0) {
      return null;
    }
    Header header = new Header(Message.getRootAsMessage(bytes(start, length)), start + length);
    requireWithin(header.body, header.message.bodyLength());
    return header;
  }

  /** A message's body, which the caller releases. */
  ArrowBuf body(Header header, BufferAllocator allocator) throws IOException {
    in.seek(header.body);
    return MessageSerializer.readMessageBody(
        new ReadChannel(Channels.newChannel(in)), header.message.bodyLength(), allocator);
  }

  ByteBuffer bytes(long offset, int length) throws IOException {
    requireWithin(offset, length);
    in.seek(offset);
    return ByteBuffer.wrap(in.readNBytes(length)).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void requireWithin(long offset, long length) throws EOFException {
    if (offset < 0 || length < 0 || length > size - offset) {
      throw new EOFException();
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

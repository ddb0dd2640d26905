package localgp.internal.table.arrow;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.compression.AbstractCompressionCodec;
import org.apache.arrow.vector.compression.CompressionCodec;
import org.apache.arrow.vector.compression.CompressionUtil;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;

/**
 * Arrow's two codecs, from libraries that every supported Spark ships. Only the newest ships
 * arrow-compression, and lz4-java rejects the dependent blocks that pyarrow and R write.
 */
final class Decompression implements CompressionCodec.Factory {

  @Override
  public CompressionCodec createCodec(CodecType type) {
    return type == CodecType.NO_COMPRESSION ? NoCompressionCodec.INSTANCE : new Codec(type);
  }

  /** Part of the interface in the Arrow libraries of Spark 4. */
  public CompressionCodec createCodec(CodecType type, int level) {
    return createCodec(type);
  }

  private static final class Codec extends AbstractCompressionCodec {
    private final CodecType type;

    Codec(CodecType type) {
      this.type = type;
    }

    @Override
    public CodecType getCodecType() {
      return type;
    }

    @Override
    protected ArrowBuf doCompress(BufferAllocator allocator, ArrowBuf plain) {
      throw new UnsupportedOperationException("Arrow output is not compressed");
    }

    @Override
    protected ArrowBuf doDecompress(BufferAllocator allocator, ArrowBuf compressed) {
      long length = readUncompressedLength(compressed);
      long prefix = CompressionUtil.SIZE_OF_UNCOMPRESSED_LENGTH;
      byte[] frame = new byte[Math.toIntExact(compressed.writerIndex() - prefix)];
      compressed.getBytes(prefix, frame);
      // The bytes come first, so that a damaged length cannot claim all the memory.
      byte[] plain;
      try (InputStream in = open(new ByteArrayInputStream(frame))) {
        plain = in.readNBytes(Math.toIntExact(length));
        if (plain.length < length) {
          throw new EOFException("a compressed buffer ends too early");
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
      ArrowBuf buffer = allocator.buffer(length);
      buffer.writeBytes(plain);
      return buffer;
    }

    private InputStream open(InputStream frame) throws IOException {
      return type == CodecType.ZSTD
          ? new ZstdInputStreamNoFinalizer(frame)
          : new FramedLZ4CompressorInputStream(frame);
    }
  }
}

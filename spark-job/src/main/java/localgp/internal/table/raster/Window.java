package localgp.internal.table.raster;

import static mil.nga.tiff.util.TiffConstants.PLANAR_CONFIGURATION_CHUNKY;
import static mil.nga.tiff.util.TiffConstants.PREDICTOR_FLOATINGPOINT;
import static mil.nga.tiff.util.TiffConstants.PREDICTOR_HORIZONTAL;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import mil.nga.tiff.compression.Predictor;
import org.jspecify.annotations.Nullable;

/**
 * Some decoded lines of one plane of an image, which slide down a range of it. They lie within one
 * row of blocks, and no other block is read.
 */
final class Window {
  /** For all of an image's planes. A row of tiles that needs more is decoded more than once. */
  static final long MOST_BYTES = 64 << 20;

  private final Image image;
  private final TiffInput in;
  private final int end;
  private final int lineBytes;
  private final int bands;
  private final int mostLines;
  private final int firstRow;
  private final long[] offsets;
  private final long[] lengths;

  /** From left to right; null where a sparse file leaves a block out. */
  private final @Nullable ByteBuffer[] blocks;

  private int first;
  private int lines;

  /** For the lines from {@code from} up to {@code end}. */
  Window(Image image, int plane, int from, int end, TiffInput in, long mostBytes)
      throws IOException {
    this.image = image;
    this.in = in;
    this.end = end;
    lineBytes = image.lineBytes();
    bands = image.bandsInPlane();
    blocks = new ByteBuffer[image.across()];
    mostLines = (int) Math.max(1, mostBytes / ((long) lineBytes * blocks.length * image.planes));
    firstRow = from / image.blockHeight;
    long firstBlock = ((long) plane * image.down() + firstRow) * blocks.length;
    long count = ((end - 1) / image.blockHeight - firstRow + 1L) * blocks.length;
    offsets = image.offsets.integers(in, firstBlock, count);
    lengths = image.lengths.integers(in, firstBlock, count);
  }

  /** Lines are visited downwards. */
  void moveTo(int line) throws IOException {
    if (line < first + lines) {
      return;
    }
    int above = line % image.blockHeight;
    first = line;
    lines = Math.min(mostLines, Math.min(image.blockHeight - above, end - line));
    Arrays.fill(blocks, null);
    int block = (line / image.blockHeight - firstRow) * blocks.length;
    for (int at = 0; at < blocks.length; at++, block++) {
      if (lengths[block] != 0) {
        blocks[at] = restore(read(offsets[block], lengths[block], (long) above * lineBytes));
      }
    }
  }

  /** Whether the cell is in a block that the file leaves out. */
  boolean isAbsent(int column) {
    return blocks[column / image.blockWidth] == null;
  }

  /** As {@link SampleType#read} gives it, or 0 if it is absent. The band counts in the plane. */
  long sample(int line, int column, int band) {
    ByteBuffer block = blocks[column / image.blockWidth];
    int index = (column % image.blockWidth) * bands + band;
    return block == null ? 0 : image.type.read(block, (line - first) * lineBytes, index);
  }

  private byte[] read(long offset, long length, long skipped) throws IOException {
    int wanted = lines * lineBytes;
    if (image.compression == Compression.NONE) {
      requireWhole(length >= skipped + wanted);
      return in.bytes(offset + skipped, wanted);
    }
    try (InputStream decoded = image.compression.open(in.bytes(offset, length))) {
      byte[] bytes = new byte[wanted];
      for (long left = skipped; left > 0; left -= wanted) {
        decoded.readNBytes(bytes, 0, (int) Math.min(left, wanted));
      }
      requireWhole(decoded.readNBytes(bytes, 0, wanted) == wanted);
      // Deflate verifies its checksum on reaching the block's end, past a tile's padding.
      boolean last = first + lines == image.height || (first + lines) % image.blockHeight == 0;
      if (last && image.compression == Compression.DEFLATE) {
        decoded.readNBytes((int) ((long) image.blockHeight * lineBytes - skipped - wanted) + 1);
      }
      return bytes;
    }
  }

  private static void requireWhole(boolean whole) throws EOFException {
    if (!whole) {
      throw new EOFException("a block has too few cells");
    }
  }

  /** Undoes the predictor. */
  private ByteBuffer restore(byte[] bytes) {
    if (image.predictor == PREDICTOR_FLOATINGPOINT) {
      byte[] restored =
          Predictor.decode(
              bytes,
              PREDICTOR_FLOATINGPOINT,
              image.blockWidth,
              lines,
              Collections.nCopies(bands, image.type.bits()),
              PLANAR_CONFIGURATION_CHUNKY);
      return ByteBuffer.wrap(restored).order(ByteOrder.LITTLE_ENDIAN);
    }
    ByteBuffer block = ByteBuffer.wrap(bytes).order(Field.order(image.bigEndian));
    if (image.predictor == PREDICTOR_HORIZONTAL) {
      for (int start = 0; start < bytes.length; start += lineBytes) {
        accumulate(block, start);
      }
    }
    return block;
  }

  /** Adds its left neighbour to each sample. mil.nga:tiff lacks big-endian and 64-bit samples. */
  private void accumulate(ByteBuffer block, int start) {
    int size = image.type.bits() / Byte.SIZE;
    for (int left = start, at = start + bands * size; at < start + lineBytes; ) {
      switch (size) {
        case Byte.BYTES -> block.put(at, (byte) (block.get(at) + block.get(left)));
        case Short.BYTES -> block.putShort(at, (short) (block.getShort(at) + block.getShort(left)));
        case Integer.BYTES -> block.putInt(at, block.getInt(at) + block.getInt(left));
        default -> block.putLong(at, block.getLong(at) + block.getLong(left));
      }
      left += size;
      at += size;
    }
  }
}

package localgp.internal.table.raster;

import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.Deflater;

/**
 * Compresses strips of floats as TIFF's Deflate with predictor 3: each line is split into planes of
 * its samples' first bytes, second bytes and so on, and each byte is taken from the one before it.
 *
 * <p>A prediction's last planes are noise. To search them would take most of the time, in writing
 * and in reading, and save nothing. So they go into the stream as they are.
 */
final class StripPacker implements AutoCloseable {
  /** A shorter plane does not repay a block of its own. */
  private static final int LEAST_STORED = 256;

  /** Of random bytes, 1 in 16 is so near the one before it. A plane with under 1 in 6 is noise. */
  private static final int NEAR = 8;

  private static final int ORDERLY = 6;

  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
  private final int width;
  private final int sampleBytes;
  private final byte[] planes;
  private final byte[] packed = new byte[1 << 16];
  private boolean storing;

  /** For lines of so many samples, of so many bytes each. */
  StripPacker(int width, int sampleBytes) {
    this.width = width;
    this.sampleBytes = sampleBytes;
    planes = new byte[width * sampleBytes];
  }

  /** Writes the first bytes of an array, which are whole lines of big-endian samples. */
  long pack(byte[] lines, int length, OutputStream out) throws IOException {
    deflater.reset();
    for (int first = 0; first < length; first += planes.length) {
      predict(lines, first);
      for (int from = 0; from < planes.length; from += width) {
        if (storing != isNoise(from)) {
          storing = !storing;
          // The level changes within the next call, which must have no input of the new kind.
          deflater.setLevel(storing ? Deflater.NO_COMPRESSION : Deflater.BEST_SPEED);
          drain(out);
        }
        deflater.setInput(planes, from, width);
        drain(out);
      }
    }
    deflater.finish();
    while (!deflater.finished()) {
      drain(out);
    }
    return deflater.getBytesWritten();
  }

  private void predict(byte[] lines, int first) {
    byte before = 0;
    for (int plane = 0, at = 0; plane < sampleBytes; plane++) {
      for (int cell = 0; cell < width; cell++) {
        byte own = lines[first + cell * sampleBytes + plane];
        planes[at++] = (byte) (own - before);
        before = own;
      }
    }
  }

  private boolean isNoise(int from) {
    int near = 0;
    for (int at = from + 1; at < from + width; at++) {
      near += ((planes[at] - planes[at - 1] + NEAR) & 0xff) < 2 * NEAR ? 1 : 0;
    }
    return width >= LEAST_STORED && near < width / ORDERLY;
  }

  private void drain(OutputStream out) throws IOException {
    int count;
    do {
      count = deflater.deflate(packed);
      out.write(packed, 0, count);
    } while (count == packed.length || !(deflater.needsInput() || deflater.finished()));
  }

  @Override
  public void close() {
    deflater.end();
  }
}

package localgp.internal.table.raster;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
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

  private static final int MOST_LEVELS = 16;

  /** A strip of one value, as those of statuses and of no data mostly are, is compressed once. */
  private record Level(long bits, int cells) {}

  private final Map<Level, byte[]> levels = new HashMap<>();
  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
  private final int width;
  private final int sampleBytes;
  private final long[] samples;
  private final byte[] planes;
  private final byte[] packed = new byte[1 << 16];
  private boolean storing;

  /** For lines of so many samples, of so many bytes each. */
  StripPacker(int width, int sampleBytes) {
    this.width = width;
    this.sampleBytes = sampleBytes;
    samples = new long[width];
    planes = new byte[width * sampleBytes];
  }

  /** Writes the first values of an array, which are whole lines, and returns the bytes written. */
  int pack(double[] values, int count, OutputStream out) throws IOException {
    long bits = Double.doubleToRawLongBits(values[0]);
    int same = 1;
    while (same < count && Double.doubleToRawLongBits(values[same]) == bits) {
      same++;
    }
    if (same < count) {
      return deflate(values, count, out);
    }
    Level level = new Level(bits, count);
    if (!levels.containsKey(level)) {
      if (levels.size() == MOST_LEVELS) {
        levels.clear();
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      deflate(values, count, bytes);
      levels.put(level, bytes.toByteArray());
    }
    byte[] known = Objects.requireNonNull(levels.get(level));
    out.write(known);
    return known.length;
  }

  private int deflate(double[] values, int count, OutputStream out) throws IOException {
    deflater.reset();
    for (int first = 0; first < count; first += width) {
      predict(values, first);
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
    return Math.toIntExact(deflater.getBytesWritten());
  }

  private void predict(double[] values, int first) {
    for (int cell = 0; cell < width; cell++) {
      double value = values[first + cell];
      samples[cell] =
          sampleBytes == Float.BYTES
              ? Float.floatToRawIntBits((float) value)
              : Double.doubleToRawLongBits(value);
    }
    byte before = 0;
    for (int plane = 0; plane < sampleBytes; plane++) {
      before = predictPlane(plane * width, Byte.SIZE * (sampleBytes - 1 - plane), before);
    }
  }

  /** Returns the plane's last byte, which the next plane's first is taken from. */
  private byte predictPlane(int start, int shift, byte first) {
    byte before = first;
    for (int cell = 0; cell < samples.length; cell++) {
      byte own = (byte) (samples[cell] >>> shift);
      planes[start + cell] = (byte) (own - before);
      before = own;
    }
    return before;
  }

  private boolean isNoise(int from) {
    int step = Math.max(1, width / LEAST_STORED);
    int near = 0;
    for (int at = from + 1; at < from + width; at += step) {
      near += ((planes[at] - planes[at - 1] + NEAR) & 0xff) < 2 * NEAR ? 1 : 0;
    }
    return width >= LEAST_STORED && near < width / step / ORDERLY;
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

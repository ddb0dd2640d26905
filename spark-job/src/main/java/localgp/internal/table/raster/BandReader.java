package localgp.internal.table.raster;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongPredicate;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.table.source.Cell.Spelling;
import localgp.internal.table.source.FileInput;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Reads the bands of one file, down some of its lines. A block is read only once a value in its
 * lines is asked for, so passing over cells is nearly free.
 */
final class BandReader implements Closeable {
  private final Raster raster;
  private final Image image;
  private final NoData noData;
  private final int from;
  private final int to;
  private final long windowBytes;
  private final TiffInput in;

  /** By band: its own no-data value, and its part of the joint ones. */
  private final List<Optional<LongPredicate>> own = new ArrayList<>();

  private final List<LongPredicate> joint = new ArrayList<>();

  /** One for each plane, and then the mask's. */
  private final @Nullable Window[] windows;

  BandReader(Raster raster, int from, int to, Configuration conf, long windowBytes)
      throws IOException {
    this.raster = raster;
    this.from = from;
    this.to = to;
    this.windowBytes = windowBytes;
    image = raster.image();
    noData = raster.noData();
    for (String value : noData.values()) {
      own.add(image.type.equalTo(value, true));
    }
    for (String value : noData.joint()) {
      joint.add(image.type.equalTo(value, false).orElse(sample -> false));
    }
    windows = new Window[image.planes + 1];
    in = new TiffInput(raster.file(), conf);
  }

  void read(int index, int line, int column, Cell cell) {
    try {
      long sample = sample(index, line, column);
      double number = image.type.toDouble(sample);
      Band band = raster.bands().get(index);
      if (Double.isNaN(number)
          || absentUntil(index, line, column) > column
          || isMasked(index, line, column, sample)) {
        cell.setMissing();
      } else if (raster.holdsIntegers(band)) {
        cell.setInteger(sample, Spelling.PLAIN);
        if (image.type.exceedsLong() && sample < 0) {
          cell.set(Kind.NUMBER, number, Spelling.PLAIN);
        }
      } else {
        double value = band.isScaled() ? number * band.scale() + band.offset() : number;
        cell.set(Kind.NUMBER, value, Spelling.PLAIN);
      }
    } catch (IOException | RuntimeException e) {
      throw FileInput.blame(raster.file().label(), e);
    }
  }

  /** The value that {@link #read} put in a cell, as a table has it. */
  @Nullable Object value(int index, Cell cell) {
    if (cell.kind() == Kind.MISSING) {
      return null;
    } else if (!raster.holdsIntegers(raster.bands().get(index))) {
      return cell.number();
    }
    return image.type.exceedsLong() ? SampleType.unsigned(cell.integer()) : (Object) cell.integer();
  }

  /** The column up to which a sparse file leaves out the band's data; the same one if it has it. */
  int absentUntil(int band, int line, int column) throws IOException {
    boolean absent = !noData.values().get(band).isEmpty() && windowOf(band, line).isAbsent(column);
    return absent
        ? (int) Math.min(image.width, (column / image.blockWidth + 1L) * image.blockWidth)
        : column;
  }

  private boolean isMasked(int band, int line, int column, long sample) throws IOException {
    Image mask = noData.mask();
    if (mask != null && window(image.planes, mask, 0, line).sample(line, column, 0) == 0) {
      return true;
    } else if (!joint.isEmpty()) {
      for (int each = 0; each < image.bands; each++) {
        if (!joint.get(each).test(sample(each, line, column))) {
          return false;
        }
      }
      return true;
    } else if (own.get(band).isPresent()) {
      return own.get(band).get().test(sample);
    }
    return noData.alpha() && band < image.bands - 1 && sample(image.bands - 1, line, column) == 0;
  }

  private long sample(int band, int line, int column) throws IOException {
    return windowOf(band, line).sample(line, column, image.planes == 1 ? band : 0);
  }

  private Window windowOf(int band, int line) throws IOException {
    int plane = image.planes == 1 ? 0 : band;
    return window(plane, image, plane, line);
  }

  private Window window(int slot, Image of, int plane, int line) throws IOException {
    if (windows[slot] == null) {
      windows[slot] = new Window(of, plane, from, to, in, windowBytes);
    }
    Window window = Objects.requireNonNull(windows[slot]);
    window.moveTo(line);
    return window;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

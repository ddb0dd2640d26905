package localgp.internal.table.raster;

import java.io.IOException;
import java.util.Objects;
import java.util.function.LongPredicate;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.table.source.Cell.Spelling;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.ScannedSpan;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Steps through some lines of a raster. A block is read only once a value in its lines is asked
 * for, so passing over cells is nearly free.
 */
final class CellCursor implements Cursor {
  /** A centre may pass a pole by this share of a cell, through rounding in the file's frame. */
  private static final double POLE_TOLERANCE = 1e-3;

  private final Raster raster;
  private final Image image;
  private final int from;
  private final int to;
  private final int[] columns;
  private final long windowBytes;
  private final LongPredicate isNoData;
  private final double beyondPole;
  private final Cell scratch = new Cell();
  private final TiffInput in;

  /** One for each plane, and then the mask's. */
  private final @Nullable Window[] windows;

  private int line;
  private int column = -1;

  CellCursor(Raster raster, int from, int to, int[] columns, Configuration conf, long windowBytes)
      throws IOException {
    this.raster = raster;
    this.from = from;
    this.to = to;
    this.columns = columns;
    this.windowBytes = windowBytes;
    image = raster.image();
    isNoData = image.type.equalTo(raster.noData());
    boolean degrees = raster.crs() != null && raster.crs().isGeographic();
    beyondPole = degrees ? 90 + POLE_TOLERANCE * Math.abs(raster.frame().y().perLine()) : 0;
    windows = new Window[image.planes + 1];
    line = from;
    in = new TiffInput(raster.file(), conf);
  }

  @Override
  public boolean next() {
    if (line < to && ++column == image.width) {
      column = 0;
      line++;
    }
    return line < to;
  }

  @Override
  public void read(int opened, Cell cell) {
    int position = columns[opened];
    if (position == 0) {
      cell.set(Kind.NUMBER, raster.frame().x().at(column, line), Spelling.PLAIN);
    } else if (position == 1) {
      double y = raster.frame().y().at(column, line);
      boolean pole = Math.abs(y) > 90 && Math.abs(y) < beyondPole;
      cell.set(Kind.NUMBER, pole ? Math.copySign(90, y) : y, Spelling.PLAIN);
    } else {
      try {
        readBand(position - Raster.COORDINATES.size(), cell);
      } catch (IOException | RuntimeException e) {
        throw FileInput.blame(raster.file().label(), e);
      }
    }
  }

  private void readBand(int index, Cell cell) throws IOException {
    Window window = windowOf(index);
    long sample = window.sample(line, column, image.planes == 1 ? index : 0);
    double number = image.type.toDouble(sample);
    Band band = raster.bands().get(index);
    if (Double.isNaN(number)
        || (!raster.noData().isEmpty() && (window.isAbsent(column) || isNoData.test(sample)))
        || isMasked(index)) {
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
  }

  private boolean isMasked(int band) throws IOException {
    Image mask = raster.mask();
    if (mask != null) {
      return window(image.planes, mask, 0).sample(line, column, 0) == 0;
    }
    int last = image.bands - 1;
    return raster.alpha()
        && band != last
        && windowOf(last).sample(line, column, image.planes == 1 ? last : 0) == 0;
  }

  private Window windowOf(int band) throws IOException {
    int plane = image.planes == 1 ? 0 : band;
    return window(plane, image, plane);
  }

  private Window window(int slot, Image of, int plane) throws IOException {
    if (windows[slot] == null) {
      windows[slot] = new Window(of, plane, from, to, in, windowBytes);
    }
    Window window = Objects.requireNonNull(windows[slot]);
    window.moveTo(line);
    return window;
  }

  @Override
  public @Nullable Object value(int opened) {
    read(opened, scratch);
    int band = columns[opened] - Raster.COORDINATES.size();
    if (scratch.kind() == Kind.MISSING) {
      return null;
    } else if (band < 0 || !raster.holdsIntegers(raster.bands().get(band))) {
      return scratch.number();
    }
    return image.type.exceedsLong()
        ? SampleType.unsigned(scratch.integer())
        : (Object) scratch.integer();
  }

  @Override
  public long line() {
    return (long) (line - from) * image.width + column;
  }

  @Override
  public ScannedSpan span() {
    return new ScannedSpan(0, 0, line(), -1);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

package localgp.internal.table.raster;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.table.source.Cell.Spelling;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.ScannedSpan;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Steps through the cells of a {@link RasterSegment}. It opens only the files that it needs. */
final class CellCursor implements Cursor {
  /** A centre may pass a pole by this share of a cell, through rounding in the file's frame. */
  private static final double POLE_TOLERANCE = 1e-3;

  private final RasterSegment segment;
  private final Frame frame;
  private final double beyondPole;
  private final Cell scratch = new Cell();

  /** By layer. */
  private final @Nullable BandReader[] files;

  /** By opened column: its layer and its band there; or -1 and the number of a coordinate. */
  private final int[] layers;

  private final int[] bands;

  private int run;
  private long cell = -1;
  private int line;
  private int column;

  CellCursor(RasterSegment segment, int[] columns, Configuration conf, long windowBytes)
      throws IOException {
    this.segment = segment;
    frame = segment.frame();
    Crs crs = segment.crs();
    boolean degrees = crs != null && crs.isGeographic();
    beyondPole = degrees ? 90 + POLE_TOLERANCE * Math.abs(frame.y().perLine()) : 0;
    List<Raster> rasters = segment.layers;
    files = new BandReader[rasters.size()];
    layers = new int[columns.length];
    bands = columns.clone();
    for (int at = 0; at < columns.length; at++) {
      layers[at] = -1;
      for (int size = Raster.COORDINATES.size(); bands[at] >= size; ) {
        bands[at] -= size;
        size = rasters.get(++layers[at]).bands().size();
      }
    }
    int[] needed = Arrays.stream(layers).filter(layer -> layer >= 0).distinct().toArray();
    try {
      for (int layer : needed) {
        files[layer] =
            new BandReader(
                rasters.get(layer), segment.from, segment.to, conf, windowBytes / needed.length);
      }
    } catch (IOException | RuntimeException e) {
      IOUtils.closeQuietly(files);
      throw e;
    }
  }

  @Override
  public boolean next() {
    long[] runs = segment.runs;
    while (run < runs.length && cell + 1 >= runs[run + 1]) {
      run += 2;
    }
    if (run == runs.length) {
      cell = segment.cells();
      return false;
    }
    if (cell >= runs[run] && column + 1 < frame.width()) {
      cell++;
      column++;
    } else {
      cell = Math.max(cell + 1, runs[run]);
      line = segment.from + (int) (cell / frame.width());
      column = (int) (cell % frame.width());
    }
    return true;
  }

  /** Moves to the next cell at which one of the opened bands has a value. */
  boolean nextWithData() throws IOException {
    while (next()) {
      int absentUntil = frame.width();
      for (int opened = 0; opened < bands.length; opened++) {
        read(opened, scratch);
        if (scratch.kind() != Kind.MISSING) {
          return true;
        }
        absentUntil = Math.min(absentUntil, file(opened).absentUntil(bands[opened], line, column));
      }
      int skipped = Math.max(0, absentUntil - column - 1);
      cell += skipped;
      column += skipped;
    }
    return false;
  }

  @Override
  public void read(int opened, Cell into) {
    if (layers[opened] >= 0) {
      file(opened).read(bands[opened], line, column, into);
    } else if (bands[opened] == 0) {
      into.set(Kind.NUMBER, frame.x().at(column, line), Spelling.PLAIN);
    } else {
      double y = frame.y().at(column, line);
      boolean pole = Math.abs(y) > 90 && Math.abs(y) < beyondPole;
      into.set(Kind.NUMBER, pole ? Math.copySign(90, y) : y, Spelling.PLAIN);
    }
  }

  private BandReader file(int opened) {
    return Objects.requireNonNull(files[layers[opened]]);
  }

  @Override
  public @Nullable Object value(int opened) {
    read(opened, scratch);
    return layers[opened] < 0
        ? (Object) scratch.number()
        : file(opened).value(bands[opened], scratch);
  }

  @Override
  public long line() {
    return cell;
  }

  @Override
  public ScannedSpan span() {
    return new ScannedSpan(0, 0, line(), -1);
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(files);
  }
}

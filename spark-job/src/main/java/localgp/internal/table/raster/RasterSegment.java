package localgp.internal.table.raster;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileSegment;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Some whole lines of a raster, or of several over the same cells. Its columns are the two
 * coordinates, and then the bands of each.
 *
 * <p>Its cells are numbered from 0. <i>Runs</i> are ascending pairs of such numbers: a first cell,
 * and the one after the last.
 */
public final class RasterSegment implements FileSegment {
  private static final long serialVersionUID = 2;

  final List<Raster> layers;
  final int from;
  final int to;

  /** The cells that are its rows. */
  final long[] runs;

  RasterSegment(List<Raster> layers, int from, int to) {
    this(layers, from, to, new long[] {0, (long) (to - from) * layers.get(0).frame().width()});
  }

  private RasterSegment(List<Raster> layers, int from, int to, long[] runs) {
    this.layers = layers;
    this.from = from;
    this.to = to;
    this.runs = runs;
  }

  /** That of the whole raster. */
  public Frame frame() {
    return layers.get(0).frame();
  }

  public @Nullable Crs crs() {
    return layers.stream().map(Raster::crs).filter(Objects::nonNull).findFirst().orElse(null);
  }

  /** What files beside the rasters say of them. */
  public String overrides() {
    return layers.stream().map(Raster::overrides).collect(joining());
  }

  public long cells() {
    return (long) (to - from) * frame().width();
  }

  /** With only these runs of cells as its rows. */
  public RasterSegment only(long[] chosen) {
    return new RasterSegment(layers, from, to, chosen);
  }

  /** The runs of cells at which any of these columns has a value. */
  public long[] runsWithData(Configuration conf, int[] columns) throws IOException {
    LongStream.Builder found = LongStream.builder();
    long end = -1;
    try (CellCursor cursor = new CellCursor(this, columns, conf, Window.MOST_BYTES)) {
      while (cursor.nextWithData()) {
        if (cursor.line() != end) {
          found.add(end).add(cursor.line());
        }
        end = cursor.line() + 1;
      }
    }
    return found.add(end).build().skip(1).toArray();
  }

  @Override
  public Cursor open(Configuration conf, int[] columns) throws IOException {
    return open(conf, columns, Window.MOST_BYTES);
  }

  Cursor open(Configuration conf, int[] columns, long windowBytes) throws IOException {
    return new CellCursor(this, columns, conf, windowBytes);
  }
}

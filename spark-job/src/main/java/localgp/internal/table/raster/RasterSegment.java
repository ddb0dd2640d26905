package localgp.internal.table.raster;

import java.io.IOException;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileSegment;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Some whole lines of a raster. Its columns are the two coordinates, and then the bands. */
public final class RasterSegment implements FileSegment {
  private static final long serialVersionUID = 1;

  private final Raster raster;
  private final int from;
  private final int to;

  RasterSegment(Raster raster, int from, int to) {
    this.raster = raster;
    this.from = from;
    this.to = to;
  }

  /** That of the whole raster. */
  public Frame frame() {
    return raster.frame();
  }

  public @Nullable Crs crs() {
    return raster.crs();
  }

  @Override
  public Cursor open(Configuration conf, int[] columns) throws IOException {
    return open(conf, columns, Window.MOST_BYTES);
  }

  Cursor open(Configuration conf, int[] columns, long windowBytes) throws IOException {
    return new CellCursor(raster, from, to, columns, conf, windowBytes);
  }
}

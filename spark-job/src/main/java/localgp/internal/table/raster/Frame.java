package localgp.internal.table.raster;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import mil.nga.tiff.FieldTagType;

/**
 * Where a raster's cells are.
 *
 * @param x the first coordinate: east, or longitude
 */
public record Frame(int width, int height, Axis x, Axis y) implements Serializable {
  /**
   * One coordinate, as it changes over the raster.
   *
   * @param corner its value at the outer corner of the first cell
   */
  public record Axis(double corner, double perColumn, double perLine) implements Serializable {
    /** Its value at a cell's centre. */
    double at(int column, int line) {
      return perColumn * (column + 0.5) + perLine * (line + 0.5) + corner;
    }

    private Axis moved(double columns, double lines) {
      return new Axis(corner + (perColumn * columns + perLine * lines), perColumn, perLine);
    }
  }

  /** The frame that the tags give, if any. With {@code points}, they place the cells' centres. */
  static Optional<Frame> of(Directory tags, Image image, boolean points) throws IOException {
    double[] scale = tags.doubles(FieldTagType.ModelPixelScale);
    double[] tie = tags.doubles(FieldTagType.ModelTiepoint);
    double[] matrix = tags.doubles(FieldTagType.ModelTransformation);
    Axis x;
    Axis y;
    if (scale.length >= 2 && tie.length >= 6 && scale[0] != 0 && scale[1] != 0) {
      x = new Axis(tie[3], scale[0], 0).moved(-tie[0], 0);
      // GDAL takes a negative scale for a slip, and writes south-up rasters with a matrix.
      y = new Axis(tie[4], 0, -Math.abs(scale[1])).moved(0, -tie[1]);
    } else if (matrix.length == 16) {
      x = new Axis(matrix[3], matrix[0], matrix[1]);
      y = new Axis(matrix[7], matrix[4], matrix[5]);
    } else if (tie.length > 0) {
      throw new Unsupported(
          "is placed by ground control points", "Put it on a grid: gdalwarp IN.tif OUT.tif");
    } else {
      return Optional.empty();
    }
    double back = points ? -0.5 : 0;
    return Optional.of(checked(image, x.moved(back, back), y.moved(back, back)));
  }

  static Frame checked(Image image, Axis x, Axis y) throws IOException {
    Frame frame = new Frame(image.width, image.height, x, y);
    if (!frame.transform().stream().allMatch(Double::isFinite)
        || x.perColumn * y.perLine == x.perLine * y.perColumn) {
      throw new IOException("its cells have no place or no area");
    }
    return frame;
  }

  /** Whether it has the same cells, to a hundredth of one. */
  public boolean coincides(Frame other) {
    double cell = Math.min(Math.hypot(x.perColumn, y.perColumn), Math.hypot(x.perLine, y.perLine));
    boolean same = width == other.width && height == other.height;
    for (int[] corner : new int[][] {{0, 0}, {width, 0}, {0, height}}) {
      double east = x.at(corner[0], corner[1]) - other.x.at(corner[0], corner[1]);
      double north = y.at(corner[0], corner[1]) - other.y.at(corner[0], corner[1]);
      same &= Math.hypot(east, north) < 0.01 * cell;
    }
    return same;
  }

  public long cells() {
    return (long) width * height;
  }

  /** The frame whose coordinates count columns and lines. */
  static Frame unplaced(Image image) {
    return new Frame(image.width, image.height, new Axis(0, 1, 0), new Axis(0, 0, 1));
  }

  /** The part that has so many lines, from the one numbered {@code first}. */
  Frame lines(int first, int count) {
    return new Frame(width, count, x.moved(0, first), y.moved(0, first));
  }

  /** GDAL's six numbers. */
  public List<Double> transform() {
    return List.of(x.corner, x.perColumn, x.perLine, y.corner, y.perColumn, y.perLine);
  }

  void describe(DirectoryWriter tags) {
    if (x.perLine == 0 && y.perColumn == 0 && x.perColumn > 0 && y.perLine < 0) {
      tags.doubles(FieldTagType.ModelPixelScale, x.perColumn, -y.perLine, 0);
      tags.doubles(FieldTagType.ModelTiepoint, 0, 0, 0, x.corner, y.corner, 0);
    } else {
      double[] rows = {x.perColumn, x.perLine, 0, x.corner, y.perColumn, y.perLine, 0, y.corner};
      double[] matrix = Arrays.copyOf(rows, 16);
      matrix[15] = 1;
      tags.doubles(FieldTagType.ModelTransformation, matrix);
    }
  }
}

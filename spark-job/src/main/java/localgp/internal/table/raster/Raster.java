package localgp.internal.table.raster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.SourceFile;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * All that an executor needs to read a GeoTIFF's cells.
 *
 * @param mask an image that is 0 at the cells without data
 * @param alpha whether the last band is 0 at the cells where the others have no data
 * @param noData the sample that stands for no value, as GDAL spells it; empty if there is none
 */
record Raster(
    SourceFile file,
    Frame frame,
    @Nullable Crs crs,
    Image image,
    List<Band> bands,
    @Nullable Image mask,
    boolean alpha,
    String noData)
    implements Serializable {
  /** The columns before the bands. */
  static final List<String> COORDINATES = List.of("x", "y");

  List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    COORDINATES.forEach(name -> columns.add(column(name, DataTypes.DoubleType)));
    bands.forEach(band -> columns.add(column(band.name(), typeOf(band))));
    return columns;
  }

  private static Column column(String name, DataType type) {
    return Column.typed(name, DataTypes.createStructField(name, type, true));
  }

  private DataType typeOf(Band band) {
    if (!holdsIntegers(band)) {
      return DataTypes.DoubleType;
    }
    return image.type.exceedsLong() ? DataTypes.createDecimalType(20, 0) : DataTypes.LongType;
  }

  boolean holdsIntegers(Band band) {
    return !image.type.real() && !band.isScaled();
  }
}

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
 * @param overrides what its .aux.xml file sets, which a fingerprint must cover; or empty
 */
record Raster(
    SourceFile file,
    Frame frame,
    @Nullable Crs crs,
    Image image,
    List<Band> bands,
    NoData noData,
    String overrides)
    implements Serializable {
  /** The columns before the bands. */
  static final List<String> COORDINATES = List.of("x", "y");

  /** Those of rasters over the same cells. */
  static List<Column> columns(List<Raster> layers) {
    List<Column> columns = new ArrayList<>();
    COORDINATES.forEach(name -> columns.add(column(name, DataTypes.DoubleType)));
    for (Raster layer : layers) {
      layer.bands.forEach(band -> columns.add(column(band.name(), layer.typeOf(band))));
    }
    return columns;
  }

  Raster with(List<Band> others) {
    return new Raster(file, frame, crs, image, others, noData, overrides);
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

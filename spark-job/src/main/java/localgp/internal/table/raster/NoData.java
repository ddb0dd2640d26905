package localgp.internal.table.raster;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import mil.nga.tiff.FieldTagType;
import org.jspecify.annotations.Nullable;

/**
 * How a raster marks the cells that have no data. Values are as GDAL spells them.
 *
 * <p>As in GDAL, the first of these that a band has applies: the joint values, a value of its own
 * that a sample can equal, and the alpha band. A mask applies as well, in place of the alpha band.
 *
 * @param joint a value for each band, which mark the cells that have them all; or none
 * @param values each band's own value, which is empty if it has none
 * @param alpha whether the last band is 0 at the cells where the others have no data
 * @param mask an image that is 0 at the cells without data
 */
record NoData(List<String> joint, List<String> values, boolean alpha, @Nullable Image mask)
    implements Serializable {
  /** The item of GDAL's metadata that has the joint values. */
  static final String OF_ALL_BANDS = "NODATA_VALUES";

  static NoData of(
      Directory tags,
      Image image,
      @Nullable Image mask,
      Map<String, String> metadata,
      Auxiliary auxiliary)
      throws IOException {
    String listed = auxiliary.get(OF_ALL_BANDS).orElse(metadata.getOrDefault(OF_ALL_BANDS, ""));
    List<String> words = listed.isEmpty() ? List.of() : List.of(listed.split("\\s+", -1));
    List<String> joint = words.size() == image.bands ? words : List.of();
    String tag = tags.text(FieldTagType.GDAL_NODATA).strip();
    return new NoData(
        joint,
        IntStream.range(0, image.bands)
            .mapToObj(band -> auxiliary.get(Auxiliary.NO_DATA, band).orElse(tag))
            .toList(),
        mask == null && joint.isEmpty() && endsWithAlpha(tags, image),
        mask);
  }

  /** As in GDAL, only grey or RGB of 8 or 16 unsigned bits has an alpha band that masks. */
  private static boolean endsWithAlpha(Directory tags, Image image) throws IOException {
    long[] extras = tags.integers(FieldTagType.ExtraSamples);
    return (image.bands == 2 || image.bands == 4)
        && !image.type.signed()
        && image.type.bits() <= Short.SIZE
        && extras.length > 0
        && extras[extras.length - 1] != 0;
  }
}

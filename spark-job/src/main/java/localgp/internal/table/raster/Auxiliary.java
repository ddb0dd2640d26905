package localgp.internal.table.raster;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.w3c.dom.Element;

/**
 * What a raster's .aux.xml file sets, which GDAL prefers to the raster's own tags.
 *
 * @param values by name, which for a band ends in its number from 1
 * @param setsCrs whether it names a CRS, which is not read
 */
record Auxiliary(Map<String, String> values, boolean setsCrs) {
  static final Auxiliary NONE = new Auxiliary(Map.of(), false);

  static final String NO_DATA = "NoDataValue";
  static final String SCALE = "Scale";
  static final String OFFSET = "Offset";

  private static final String TRANSFORM = "GeoTransform";

  static Auxiliary parse(String xml) throws IOException {
    Map<String, String> values = new HashMap<>();
    boolean crs = false;
    for (Element root : Xml.elements(xml, "PAMDataset")) {
      crs |= Xml.children(root, "SRS").stream().anyMatch(srs -> !text(srs).isEmpty());
      Xml.children(root, TRANSFORM).forEach(found -> values.put(TRANSFORM, text(found)));
      Xml.children(root, "Metadata").stream()
          .filter(metadata -> metadata.getAttribute("domain").isEmpty())
          .flatMap(metadata -> Xml.children(metadata, "MDI").stream())
          .filter(item -> item.getAttribute("key").equals(NoData.OF_ALL_BANDS))
          .forEach(item -> values.put(NoData.OF_ALL_BANDS, text(item)));
      for (Element band : Xml.children(root, "PAMRasterBand")) {
        for (String name : List.of(NO_DATA, SCALE, OFFSET)) {
          Xml.children(band, name)
              .forEach(found -> values.put(name + band.getAttribute("band").strip(), text(found)));
        }
      }
    }
    values.values().removeIf(String::isEmpty);
    return new Auxiliary(new TreeMap<>(values), crs);
  }

  /** GDAL adds the bytes of a number that its digits do not give exactly. */
  private static String text(Element element) {
    String bytes = element.getAttribute("le_hex_equiv");
    if (!bytes.matches("\\p{XDigit}{16}")) {
      return element.getTextContent().strip();
    }
    return Double.toString(
        ByteBuffer.wrap(HexFormat.of().parseHex(bytes)).order(ByteOrder.LITTLE_ENDIAN).getDouble());
  }

  Optional<String> get(String name) {
    return Optional.ofNullable(values.get(name));
  }

  /** Of the band at a position, from 0. */
  Optional<String> get(String name, int band) {
    return get(name + (band + 1));
  }

  Optional<Frame> frame(Image image) throws IOException {
    if (!values.containsKey(TRANSFORM)) {
      return Optional.empty();
    }
    double[] six =
        Arrays.stream(values.get(TRANSFORM).split(",", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    if (six.length != 6) {
      throw new IOException("the GeoTransform of its .aux.xml file does not have six numbers");
    }
    return Optional.of(
        Frame.checked(
            image, new Frame.Axis(six[0], six[1], six[2]), new Frame.Axis(six[3], six[4], six[5])));
  }
}

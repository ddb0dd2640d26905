package localgp.internal.table.raster;

import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import mil.nga.tiff.FieldTagType;
import org.w3c.dom.Element;

/** A band as GDAL's metadata describes it. Its value is the sample times scale, plus offset. */
record Band(String name, double scale, double offset) implements Serializable {

  /** The items of GDAL's metadata: a band's by its role and position, and the others by name. */
  static Map<String, String> metadata(Directory tags) throws IOException {
    String xml = tags.text(FieldTagType.GDAL_METADATA);
    Map<String, String> items = new HashMap<>();
    for (Element item : xml.isBlank() ? List.<Element>of() : Xml.elements(xml, "Item")) {
      String key =
          item.hasAttribute("sample")
              ? item.getAttribute("role") + item.getAttribute("sample")
              : item.getAttribute("domain") + item.getAttribute("name");
      // GDAL escapes an item's text twice.
      items.put(key, Xml.unescape(item.getTextContent()).strip());
    }
    return items;
  }

  static List<Band> all(Map<String, String> items, Auxiliary auxiliary, int count)
      throws IOException {
    List<Band> bands =
        IntStream.range(0, count)
            .mapToObj(
                at -> {
                  String name = items.getOrDefault("description" + at, "");
                  return new Band(
                      name.isEmpty() ? "band_" + (at + 1) : name,
                      Double.parseDouble(
                          auxiliary
                              .get(Auxiliary.SCALE, at)
                              .orElse(items.getOrDefault("scale" + at, "1"))),
                      Double.parseDouble(
                          auxiliary
                              .get(Auxiliary.OFFSET, at)
                              .orElse(items.getOrDefault("offset" + at, "0"))));
                })
            .toList();
    if (!bands.stream().allMatch(band -> Double.isFinite(band.scale + band.offset))) {
      throw new IOException("a band's scale or offset is not finite");
    }
    return bands;
  }

  static void describe(List<String> names, DirectoryWriter tags) {
    StringBuilder xml = new StringBuilder("<GDALMetadata>\n");
    for (int at = 0; at < names.size(); at++) {
      xml.append("  <Item name=\"DESCRIPTION\" sample=\"" + at + "\" role=\"description\">");
      xml.append(Xml.escape(Xml.escape(names.get(at)))).append("</Item>\n");
    }
    tags.text(FieldTagType.GDAL_METADATA, xml + "</GDALMetadata>\n");
  }

  Band named(String other) {
    return new Band(other, scale, offset);
  }

  boolean isScaled() {
    return scale != 1 || offset != 0;
  }
}

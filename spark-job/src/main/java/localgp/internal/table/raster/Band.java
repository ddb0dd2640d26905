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

  static List<Band> all(Directory tags, int count) throws IOException {
    String xml = tags.text(FieldTagType.GDAL_METADATA);
    Map<String, String> items = new HashMap<>();
    for (Element item : xml.isBlank() ? List.<Element>of() : Xml.elements(xml, "Item")) {
      // GDAL escapes an item's text twice.
      items.put(
          item.getAttribute("role") + item.getAttribute("sample"),
          Xml.unescape(item.getTextContent()).strip());
    }
    List<Band> bands =
        IntStream.range(0, count)
            .mapToObj(
                at -> {
                  String name = items.getOrDefault("description" + at, "");
                  return new Band(
                      name.isEmpty() ? "band_" + (at + 1) : name,
                      Double.parseDouble(items.getOrDefault("scale" + at, "1")),
                      Double.parseDouble(items.getOrDefault("offset" + at, "0")));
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

  boolean isScaled() {
    return scale != 1 || offset != 0;
  }
}

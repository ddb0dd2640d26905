package localgp.internal.table.raster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;

/** GDAL's virtual raster, which makes one map of the tiles beside it. */
public final class Vrt {
  /** What such a file starts with. */
  public static final String START = "<VRTDataset";

  private static final String BAND =
      """
        <VRTRasterBand dataType="%s" band="%s">
          <Description>%s</Description>
          <NoDataValue>nan</NoDataValue>
      """;

  /** The properties let GDAL leave a tile unopened until it needs its cells. */
  private static final String SOURCE =
      """
          <SimpleSource>
            <SourceFilename relativeToVRT="1">%1$s</SourceFilename>
            <SourceBand>%2$s</SourceBand>
            <SourceProperties RasterXSize="%3$s" RasterYSize="%4$s" DataType="%6$s"/>
            <SrcRect xOff="0" yOff="0" xSize="%3$s" ySize="%4$s"/>
            <DstRect xOff="0" yOff="%5$s" xSize="%3$s" ySize="%4$s"/>
          </SimpleSource>
      """;

  private Vrt() {}

  /** A file that holds so many of the map's lines, from the one numbered {@code first}. */
  public record Tile(String file, int first, int lines) {}

  public static byte[] of(MapLayout map, List<Tile> tiles) {
    Frame frame = map.frame();
    String type = map.float32() ? "Float32" : "Float64";
    StringBuilder xml = new StringBuilder(START);
    xml.append(
        " rasterXSize=\"%s\" rasterYSize=\"%s\">\n".formatted(frame.width(), frame.height()));
    // With no word on the order of the axes, GDAL takes east or longitude for the first.
    Optional.ofNullable(map.crs())
        .flatMap(Crs::definition)
        .ifPresent(crs -> xml.append("  <SRS>").append(Xml.escape(crs)).append("</SRS>\n"));
    xml.append(
        frame.transform().stream()
            .map(Object::toString)
            .collect(joining(", ", "  <GeoTransform>", "</GeoTransform>\n")));
    for (int band = 1; band <= map.bands().size(); band++) {
      xml.append(BAND.formatted(type, band, Xml.escape(map.bands().get(band - 1).name())));
      for (Tile tile : tiles) {
        xml.append(
            SOURCE.formatted(
                Xml.escape(tile.file), band, frame.width(), tile.lines, tile.first, type));
      }
      xml.append("  </VRTRasterBand>\n");
    }
    return xml.append("</VRTDataset>\n").toString().getBytes(UTF_8);
  }
}

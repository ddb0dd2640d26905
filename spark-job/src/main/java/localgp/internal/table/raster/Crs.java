package localgp.internal.table.raster;

import static localgp.internal.table.raster.GeoKeys.ANGULAR_UNIT;
import static localgp.internal.table.raster.GeoKeys.CITATION;
import static localgp.internal.table.raster.GeoKeys.GEOGRAPHIC_CITATION;
import static localgp.internal.table.raster.GeoKeys.GEOGRAPHIC_CRS;
import static localgp.internal.table.raster.GeoKeys.MODEL;
import static localgp.internal.table.raster.GeoKeys.PROJECTED_CITATION;
import static localgp.internal.table.raster.GeoKeys.PROJECTED_CRS;
import static localgp.internal.table.raster.GeoKeys.RASTER_TYPE;
import static localgp.internal.table.raster.GeoKeys.VERTICAL_CRS;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import localgp.internal.table.source.Quoted;
import localgp.settings.BadInputException;
import org.apache.commons.codec.digest.DigestUtils;

/** A horizontal coordinate reference system, as GeoTIFF describes it. */
public final class Crs implements Serializable {
  private static final long serialVersionUID = 1;

  public static final Crs WGS_84 = ofCode(4326);

  private static final int PROJECTED = 1;
  private static final int GEOGRAPHIC = 2;
  private static final int PIXEL_IS_AREA = 1;
  private static final String ESRI = "ESRI PE String = ";
  private static final String KEYS = "geokeys";

  private final GeoKeys keys;

  private Crs(SortedMap<Integer, Object> values) {
    SortedMap<Integer, Object> horizontal = new TreeMap<>(values.headMap(VERTICAL_CRS));
    horizontal.put(RASTER_TYPE, PIXEL_IS_AREA);
    keys = new GeoKeys(horizontal);
  }

  /** The CRS that a file's keys describe, if they tie it to the earth. */
  static Optional<Crs> of(GeoKeys keys) throws Unsupported {
    Crs crs = new Crs(keys.values());
    if (crs.isGeographic() && !crs.isInDegrees()) {
      throw new Unsupported(
          "has angles in another unit than degrees",
          "Convert it: gdalwarp -t_srs EPSG:4326 IN.tif OUT.tif");
    }
    boolean tied = keys.code(GEOGRAPHIC_CRS) != 0 || keys.code(PROJECTED_CRS) != 0;
    return tied || crs.esriText().isPresent() ? Optional.of(crs) : Optional.empty();
  }

  /** The value of {@code --crs}. */
  public static Crs parse(String text) {
    String word = text.strip().toUpperCase(Locale.ROOT);
    Matcher matcher = Pattern.compile("(?:EPSG:{0,2} ?)?([0-9]{4,5})").matcher(word);
    int code = matcher.matches() ? Integer.parseInt(matcher.group(1)) : 0;
    if (word.equals("OGC:CRS84")) {
      return WGS_84;
    } else if (code < 2000 || code >= GeoKeys.USER_DEFINED) {
      throw BadInputException.of(
          "{crs} must be an EPSG code, such as EPSG:4326 or EPSG:32633, but got %s.",
          Quoted.of(text));
    } else if (EpsgCodes.isInGrads(code)) {
      throw BadInputException.of(
          "{crs} EPSG:%s has angles in grads. Convert the coordinates to degrees.", code);
    }
    return ofCode(code);
  }

  private static Crs ofCode(int code) {
    return new Crs(
        new TreeMap<>(
            EpsgCodes.isGeographic(code)
                ? Map.of(MODEL, GEOGRAPHIC, GEOGRAPHIC_CRS, code)
                : Map.of(MODEL, PROJECTED, PROJECTED_CRS, code)));
  }

  /** As JSON values, which {@link #fromJson} reads. */
  public Map<String, Object> toJson() {
    Map<String, Object> named = new LinkedHashMap<>();
    keys.values().forEach((key, value) -> named.put(key.toString(), value));
    return new TreeMap<>(Map.of("name", toString(), KEYS, named));
  }

  public static Crs fromJson(Object json) {
    if (!(json instanceof Map<?, ?> map
        && map.get(KEYS) instanceof Map<?, ?> named
        && named.entrySet().stream().allMatch(Crs::isKey))) {
      throw new BadInputException("The model's record of its CRS is damaged. Fit it again.");
    }
    SortedMap<Integer, Object> values = new TreeMap<>();
    named.forEach((key, value) -> values.put(Integer.valueOf(key.toString()), value));
    return new Crs(values);
  }

  private static boolean isKey(Map.Entry<?, ?> entry) {
    Object value = entry.getValue();
    return entry.getKey().toString().matches("[0-9]{1,5}")
        && (value instanceof Integer
            || value instanceof String
            || (value instanceof List<?> list && list.stream().allMatch(Number.class::isInstance)));
  }

  /** Whether its coordinates are a longitude and a latitude. */
  public boolean isGeographic() {
    return switch (keys.code(MODEL)) {
      case GEOGRAPHIC -> true;
      case 0, GeoKeys.USER_DEFINED ->
          esriText()
              .map(text -> text.startsWith("GEOGCS"))
              .orElse(keys.code(GEOGRAPHIC_CRS) != 0 && keys.values().lastKey() < PROJECTED_CRS);
      default -> false;
    };
  }

  private boolean isInDegrees() {
    return Wkt.isInDegrees(keys) && !EpsgCodes.isInGrads(keys.code(GEOGRAPHIC_CRS));
  }

  private Optional<String> code() {
    int key = isGeographic() ? GEOGRAPHIC_CRS : PROJECTED_CRS;
    return keys.hasEpsgCode(key) && !changesUnit()
        ? Optional.of("EPSG:" + keys.code(key))
        : Optional.empty();
  }

  public boolean hasCode() {
    return code().isPresent();
  }

  /** A file may take the projection of a code, and measure it in feet. */
  private boolean changesUnit() {
    return !isGeographic()
        && (keys.code(Definition.LINEAR_UNIT) != 0)
        && EpsgRegistry.keys(keys.code(PROJECTED_CRS))
            .map(coded -> coded.number(Definition.LINEAR_UNIT_SIZE).orElse(Double.NaN))
            .filter(own -> Math.abs(own / spelledOut().metres() - 1) > 1e-9)
            .isPresent();
  }

  private Definition spelledOut() {
    return Definition.of(keys, isGeographic());
  }

  /** GDAL adds Esri's WKT where the keys cannot hold a CRS. */
  private Optional<String> esriText() {
    return Stream.of(PROJECTED_CITATION, GEOGRAPHIC_CITATION, CITATION)
        .map(keys::text)
        .filter(text -> text.matches("(?s)" + ESRI + "(PROJCS|GEOGCS)\\[.*"))
        .map(text -> text.substring(ESRI.length()))
        .findFirst();
  }

  /** As a VRT takes it: a code, or else WKT. Nothing, for a rare projection without a code. */
  public Optional<String> definition() {
    return code().or(this::esriText).or(() -> Wkt.of(spelledOut(), isGeographic()));
  }

  void describe(DirectoryWriter tags) {
    keys.describe(tags);
  }

  /** Its code; or else all that defines it, without names, and to ten digits. */
  private String identity() {
    if (code().isPresent()) {
      return code().get();
    }
    StringBuilder text = new StringBuilder(esriText().orElse(""));
    for (int key : keys.values().keySet()) {
      if (!Set.of(CITATION, GEOGRAPHIC_CITATION, PROJECTED_CITATION, ANGULAR_UNIT).contains(key)) {
        text.append(';').append(key).append('=').append(keys.code(key));
        keys.numbers(key).forEach(n -> text.append(String.format(Locale.ROOT, ",%.9e", n + 0.0)));
      }
    }
    return text.toString();
  }

  /** Refuses another CRS, but not another spelling. The labels say where each comes from. */
  public void requireSame(String label, Crs other, String otherLabel) {
    if (equals(other)
        || (isGeographic() == other.isGeographic()
            && spelledOut().agreesWith(other.spelledOut(), isGeographic()))) {
      return;
    }
    throw new BadInputException(
        String.format(
            "The CRS of %s is %s, but that of %s is %s. localgp does not reproject: bring them"
                + " into one CRS first, as gdalwarp -t_srs does for a raster.%s",
            label,
            inWords(),
            otherLabel,
            other.inWords(),
            hasCode() && other.hasCode()
                ? ""
                : " If they are one CRS, give both its code: gdal_translate -a_srs "
                    + code().or(other::code).orElse("EPSG:CODE")
                    + " IN.tif OUT.tif"));
  }

  /** Its code, or else its name and what defines it. */
  public String inWords() {
    return code()
        .orElseGet(
            () ->
                Stream.of(CITATION, PROJECTED_CITATION, GEOGRAPHIC_CITATION)
                        .map(keys::name)
                        .filter(name -> !name.isBlank() && !name.equals("unknown"))
                        .findFirst()
                        .map(name -> Quoted.of(name) + ", which has")
                        .orElse("one with")
                    + " no EPSG code"
                    + definition().map(wkt -> " (" + Wkt.inWords(wkt) + ")").orElse(""));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Crs crs && identity().equals(crs.identity());
  }

  @Override
  public int hashCode() {
    return identity().hashCode();
  }

  @Override
  public String toString() {
    return code().orElseGet(() -> "custom:" + DigestUtils.sha256Hex(identity()).substring(0, 8));
  }
}

package localgp.internal.table.raster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Map.entry;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What EPSG's codes stand for, from the tables of proj4j-epsg. It lacks the newest codes. */
final class EpsgRegistry {
  /** GeoTIFF's codes of the methods, by EPSG's. */
  private static final Map<Integer, Integer> METHODS =
      Map.ofEntries(
          entry(Definition.PSEUDO_MERCATOR, Definition.PSEUDO_MERCATOR),
          entry(9801, 9),
          entry(9802, 8),
          entry(9804, 7),
          entry(9805, 7),
          entry(9806, 18),
          entry(9807, Definition.TRANSVERSE_MERCATOR),
          entry(9808, 27),
          entry(9809, 16),
          entry(9810, 15),
          entry(9811, 26),
          entry(9812, 3),
          entry(9815, 9815),
          entry(9818, 22),
          entry(9820, 10),
          entry(9822, 11),
          entry(9829, 15));

  /** GeoTIFF keeps the standard parallel of this method as the latitude of its origin. */
  private static final int POLAR_WITH_PARALLEL = 9829;

  private static final Map<String, Integer> PARAMETERS =
      Map.ofEntries(
          entry("central_meridian", Definition.LONGITUDE[0]),
          entry("longitude_of_center", Definition.LONGITUDE[0]),
          entry("latitude_of_origin", Definition.LATITUDE[0]),
          entry("latitude_of_center", Definition.LATITUDE[0]),
          entry("standard_parallel_1", Definition.FIRST_PARALLEL),
          entry("standard_parallel_2", Definition.SECOND_PARALLEL),
          entry("scale_factor", Definition.SCALE[0]),
          entry("false_easting", Definition.EASTING[0]),
          entry("false_northing", Definition.NORTHING[0]),
          entry("azimuth", Definition.AZIMUTH),
          entry("rectified_grid_angle", Definition.GRID_ANGLE));

  private static final Pattern GEOGRAPHIC =
      Pattern.compile(
          "GEOGCS\\[\"(?<name>[^\"]*)\".*?"
              + "SPHEROID\\[\"[^\"]*\", (?<axis>[^,]+), (?<flattening>[^,\\]]+).*?"
              + "\"(?<datum>[0-9]+)\"]], PRIMEM\\[\"(?<place>[^\"]*)\", (?<meridian>[^,\\]]+).*?"
              + "UNIT\\[\"(?<unit>[^\"]*)\".*?AUTHORITY\\[\"EPSG\",\"(?<code>[0-9]+)\"]]");

  private static final Pattern METHOD = Pattern.compile("PROJECTION\\[[^]]*\"([0-9]+)\"]]");

  /** A folder of tiles asks for the same few lines many times. */
  private static final Map<String, Optional<String>> LINES = new ConcurrentHashMap<>();

  private EpsgRegistry() {}

  /** The keys that spell out a CRS. Nothing, if it is unknown or has angles in grads. */
  static Optional<GeoKeys> keys(int code) {
    return line("wkt/epsg.properties", code, '=').flatMap(EpsgRegistry::parse);
  }

  /** The size of a unit of length. */
  static OptionalDouble metres(int unit) {
    return line("unit_of_measure.csv", unit, ',').stream()
        .map(line -> line.split(",", -1))
        .filter(fields -> fields[2].equals("length"))
        .mapToDouble(fields -> Double.parseDouble(fields[4]) / Double.parseDouble(fields[5]))
        .findFirst();
  }

  private static Optional<GeoKeys> parse(String wkt) {
    Matcher base = GEOGRAPHIC.matcher(wkt);
    if (!base.find() || !base.group("unit").equals("degree")) {
      return Optional.empty();
    }
    SortedMap<Integer, Object> values = new TreeMap<>();
    values.put(GeoKeys.GEOGRAPHIC_CRS, Integer.valueOf(base.group("code")));
    values.put(GeoKeys.GEOGRAPHIC_CITATION, base.group("name"));
    values.put(Definition.DATUM, Integer.valueOf(base.group("datum")));
    values.put(Definition.SEMI_MAJOR_AXIS, number(base.group("axis")));
    values.put(Definition.INVERSE_FLATTENING, number(base.group("flattening")));
    values.put(Definition.PRIME_MERIDIAN_LONGITUDE, number(base.group("meridian")));
    values.put(Definition.PRIME_MERIDIAN_NAME, base.group("place"));
    String projection = wkt.substring(base.end());
    Matcher method = METHOD.matcher(projection);
    int epsgMethod = method.find() ? Integer.parseInt(method.group(1)) : 0;
    if (METHODS.containsKey(epsgMethod)) {
      values.put(Definition.METHOD, METHODS.get(epsgMethod));
    }
    for (MatchResult found : Wkt.NUMBER.matcher(projection).results().toList()) {
      Integer key =
          found.group(1).equals("UNIT")
              ? Integer.valueOf(Definition.LINEAR_UNIT_SIZE)
              : PARAMETERS.get(found.group(2).toLowerCase(Locale.ROOT));
      if (key != null) {
        boolean polar = epsgMethod == POLAR_WITH_PARALLEL && key == Definition.FIRST_PARALLEL;
        values.put(polar ? Definition.LATITUDE[0] : key, number(found.group(3)));
      }
    }
    return Optional.of(new GeoKeys(values));
  }

  private static List<Double> number(String text) {
    return List.of(Double.valueOf(text));
  }

  private static Optional<String> line(String table, int code, char separator) {
    if (code <= 0 || code >= GeoKeys.USER_DEFINED) {
      return Optional.empty();
    }
    String start = Integer.toString(code) + separator;
    return LINES.computeIfAbsent(table + start, unused -> find(table, start));
  }

  private static Optional<String> find(String table, String start) {
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                Objects.requireNonNull(EpsgRegistry.class.getResourceAsStream("/proj4/" + table)),
                ISO_8859_1))) {
      return lines.lines().filter(line -> line.startsWith(start)).findFirst();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package localgp.internal.table.raster;

import static java.util.Map.entry;
import static java.util.stream.Collectors.joining;
import static localgp.internal.table.raster.Definition.ANGULAR_UNIT_SIZE;
import static localgp.internal.table.raster.Definition.DATUM;
import static localgp.internal.table.raster.Definition.EASTING;
import static localgp.internal.table.raster.Definition.FIRST_PARALLEL;
import static localgp.internal.table.raster.Definition.LATITUDE;
import static localgp.internal.table.raster.Definition.LONGITUDE;
import static localgp.internal.table.raster.Definition.METHOD;
import static localgp.internal.table.raster.Definition.NORTHING;
import static localgp.internal.table.raster.Definition.PRIME_MERIDIAN;
import static localgp.internal.table.raster.Definition.PRIME_MERIDIAN_LONGITUDE;
import static localgp.internal.table.raster.Definition.SCALE;
import static localgp.internal.table.raster.Definition.SECOND_PARALLEL;
import static localgp.internal.table.raster.Definition.SEMI_MAJOR_AXIS;
import static localgp.internal.table.raster.Definition.TO_WGS_84;
import static localgp.internal.table.raster.Definition.TRANSVERSE_MERCATOR;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spells out a CRS that has no EPSG code, as a VRT cannot take it from its tiles' keys. */
final class Wkt {
  /** A parameter, a unit or an ellipsoid: its keyword, its name and its first number. */
  static final Pattern NUMBER =
      Pattern.compile("(PARAMETER|UNIT|SPHEROID)\\[\"([^\"]*)\", ?([-+0-9.eE]+)");

  private static final Pattern PROJECTION = Pattern.compile("PROJECTION\\[\"(\\w+)\"");

  private static final Pattern CITED_MERIDIAN = Pattern.compile("Primem = ([\\w ]+)");

  private static final Pattern DATUM_CODE = Pattern.compile("\"([0-9]+)\"]],PRIMEM");

  private static final int MERCATOR = 7;
  private static final int GREENWICH = 8901;

  private static final Map<Integer, String> METHODS =
      Map.ofEntries(
          entry(TRANSVERSE_MERCATOR, "Transverse_Mercator"),
          entry(MERCATOR, "Mercator_1SP"),
          entry(8, "Lambert_Conformal_Conic_2SP"),
          entry(9, "Lambert_Conformal_Conic_1SP"),
          entry(10, "Lambert_Azimuthal_Equal_Area"),
          entry(11, "Albers_Conic_Equal_Area"),
          entry(12, "Azimuthal_Equidistant"),
          entry(13, "Equidistant_Conic"),
          entry(14, "Stereographic"),
          entry(15, "Polar_Stereographic"),
          entry(16, "Oblique_Stereographic"),
          entry(17, "Equirectangular"),
          entry(18, "Cassini_Soldner"),
          entry(19, "Gnomonic"),
          entry(20, "Miller_Cylindrical"),
          entry(21, "Orthographic"),
          entry(22, "Polyconic"),
          entry(23, "Robinson"),
          entry(24, "Sinusoidal"),
          entry(28, "Cylindrical_Equal_Area"));

  /** The methods for which WKT speaks of a centre, and not of an origin. */
  private static final Set<Integer> CENTRED = Set.of(10, 11, 12, 13, 20, 23, 24);

  private Wkt() {}

  /** Nothing, unless the keys say all that is needed. */
  static Optional<String> of(Definition crs, boolean geographic) {
    return geographic(crs).flatMap(base -> geographic ? Optional.of(base) : projected(crs, base));
  }

  /** Some WKT's projection, numbers and unit, for people to read. */
  static String inWords(String wkt) {
    List<String> words = new ArrayList<>();
    PROJECTION.matcher(wkt).results().forEach(found -> words.add(found.group(1)));
    for (MatchResult found : NUMBER.matcher(wkt).results().toList()) {
      String number = found.group(3);
      if (found.group(1).equals("SPHEROID")) {
        words.add("semi-major axis " + number);
      } else if (found.group(1).equals("PARAMETER")) {
        words.add(found.group(2).replaceAll("\\W", "_") + " " + number);
      } else if (wkt.contains("PROJECTION") && found.start() > wkt.indexOf("PROJECTION")) {
        words.add("unit " + number + " m");
      }
    }
    Matcher datum = DATUM_CODE.matcher(wkt);
    if (datum.find()) {
      words.add("datum EPSG:" + datum.group(1));
    } else if (wkt.contains("DATUM[\"unknown\"")) {
      words.add("no known datum");
    }
    return String.join(", ", words);
  }

  /** EPSG numbers the CRSs that have another prime meridian from 4801 to 4904. */
  static boolean isAtGreenwich(GeoKeys keys) {
    int code = keys.code(GeoKeys.GEOGRAPHIC_CRS);
    return (code <= 4800 || code > 4904)
        && Set.of(0, GREENWICH).contains(keys.code(PRIME_MERIDIAN));
  }

  static boolean isInDegrees(GeoKeys keys) {
    int unit = keys.code(GeoKeys.ANGULAR_UNIT);
    double radians = keys.number(ANGULAR_UNIT_SIZE).orElse(0);
    return Set.of(0, 9102, 9122).contains(unit) || Math.abs(Math.toDegrees(radians) - 1) < 1e-9;
  }

  /** PROJ takes a datum by its code only if its name says nothing else. */
  private static Optional<String> geographic(Definition crs) {
    GeoKeys keys = crs.keys();
    OptionalDouble major = keys.number(SEMI_MAJOR_AXIS);
    OptionalDouble meridian = keys.number(PRIME_MERIDIAN_LONGITUDE);
    if (major.isEmpty() || (!isAtGreenwich(keys) && meridian.isEmpty()) || !isInDegrees(keys)) {
      return Optional.empty();
    }
    String shift = keys.numbers(TO_WGS_84).stream().map(Object::toString).collect(joining(","));
    return Optional.of(
        ("GEOGCS[\"" + name(keys, GeoKeys.GEOGRAPHIC_CITATION) + "\",")
            + ("DATUM[\"" + (keys.hasEpsgCode(DATUM) ? "unknown_datum" : "unknown") + "\",")
            + ("SPHEROID[\"unknown\"," + major.getAsDouble() + "," + crs.inverseFlattening() + "]")
            + (shift.isEmpty() ? "" : ",TOWGS84[" + shift + "]")
            + (authority(keys, DATUM) + "],")
            + ("PRIMEM[\"" + (meridian.orElse(0) == 0 ? "Greenwich" : meridianName(keys)) + "\",")
            + (meridian.orElse(0) + "],UNIT[\"degree\",0.0174532925199433]")
            + (authority(keys, GeoKeys.GEOGRAPHIC_CRS) + "]"));
  }

  /** PROJ chooses between a datum's shifts by the area of the CRS, which it knows by its name. */
  private static String name(GeoKeys keys, int key) {
    String name = keys.name(key).replace("\"", "");
    return name.isBlank() ? "unknown" : name;
  }

  private static String meridianName(GeoKeys keys) {
    Matcher cited = CITED_MERIDIAN.matcher(keys.text(GeoKeys.GEOGRAPHIC_CITATION));
    return cited.find() ? cited.group(1) : name(keys, Definition.PRIME_MERIDIAN_NAME);
  }

  private static String authority(GeoKeys keys, int key) {
    return keys.hasEpsgCode(key) ? ",AUTHORITY[\"EPSG\",\"" + keys.code(key) + "\"]" : "";
  }

  private static Optional<String> projected(Definition crs, String base) {
    GeoKeys keys = crs.keys();
    int method = keys.code(METHOD);
    if (!METHODS.containsKey(method) || Double.isNaN(crs.metres())) {
      return Optional.empty();
    }
    boolean secant = method == MERCATOR && keys.number(FIRST_PARALLEL).isPresent();
    boolean centred = CENTRED.contains(method);
    return Optional.of(
        ("PROJCS[\"" + name(keys, GeoKeys.CITATION) + "\"," + base)
            + (",PROJECTION[\"" + (secant ? "Mercator_2SP" : METHODS.get(method)) + "\"]")
            + parameter(keys, centred ? "latitude_of_center" : "latitude_of_origin", LATITUDE)
            + parameter(keys, centred ? "longitude_of_center" : "central_meridian", LONGITUDE)
            + parameter(keys, "standard_parallel_1", FIRST_PARALLEL)
            + parameter(keys, "standard_parallel_2", SECOND_PARALLEL)
            + parameter(keys, "scale_factor", SCALE)
            + parameter(keys, "false_easting", EASTING)
            + parameter(keys, "false_northing", NORTHING)
            + (",UNIT[\""
                + (crs.metres() == 1 ? "metre" : "unknown")
                + "\","
                + crs.metres()
                + "]]"));
  }

  private static String parameter(GeoKeys keys, String name, int... candidates) {
    OptionalDouble value = keys.number(candidates);
    return value.isEmpty() ? "" : ",PARAMETER[\"" + name + "\"," + value.getAsDouble() + "]";
  }
}

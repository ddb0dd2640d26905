package localgp.internal.table.raster;

import static java.util.Map.entry;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Spells out a CRS that has no EPSG code, as a VRT cannot take it from its tiles' keys. */
final class Wkt {
  private static final int DATUM = 2050;
  private static final int PRIME_MERIDIAN = 2051;
  private static final int ANGULAR_UNIT_SIZE = 2055;
  private static final int SEMI_MAJOR_AXIS = 2057;
  private static final int SEMI_MINOR_AXIS = 2058;
  private static final int INVERSE_FLATTENING = 2059;
  private static final int PRIME_MERIDIAN_LONGITUDE = 2061;
  private static final int TO_WGS_84 = 2062;
  private static final int PROJECTION = 3074;
  private static final int METHOD = 3075;
  private static final int LINEAR_UNIT = 3076;
  private static final int LINEAR_UNIT_SIZE = 3077;
  private static final int FIRST_PARALLEL = 3078;
  private static final int SECOND_PARALLEL = 3079;

  // A method keeps each of these under one of several keys: at its natural or false origin, etc.
  private static final int[] LONGITUDE = {3080, 3084, 3088, 3095};
  private static final int[] LATITUDE = {3081, 3085, 3089};
  private static final int[] EASTING = {3082, 3086, 3090};
  private static final int[] NORTHING = {3083, 3087, 3091};
  private static final int[] SCALE = {3092, 3093};

  private static final int TRANSVERSE_MERCATOR = 1;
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

  /** By EPSG's code: the metre, the foot, the US survey foot and the kilometre. */
  private static final Map<Integer, Double> METRES =
      Map.of(9001, 1.0, 9002, 0.3048, 9003, 1200.0 / 3937, 9036, 1000.0);

  private Wkt() {}

  /** Nothing, unless the keys say all that is needed. */
  static Optional<String> of(GeoKeys keys, boolean geographic) {
    return geographic(keys)
        .flatMap(base -> geographic ? Optional.of(base) : projected(withZone(keys), base));
  }

  static boolean isInDegrees(GeoKeys keys) {
    int unit = keys.code(GeoKeys.ANGULAR_UNIT);
    double radians = keys.number(ANGULAR_UNIT_SIZE).orElse(0);
    return Set.of(0, 9102, 9122).contains(unit) || Math.abs(Math.toDegrees(radians) - 1) < 1e-9;
  }

  private static Optional<String> geographic(GeoKeys keys) {
    int code = keys.hasEpsgCode(GeoKeys.GEOGRAPHIC_CRS) ? keys.code(GeoKeys.GEOGRAPHIC_CRS) : 0;
    OptionalDouble major = keys.number(SEMI_MAJOR_AXIS);
    OptionalDouble meridian = keys.number(PRIME_MERIDIAN_LONGITUDE);
    // EPSG numbers the CRSs that have another prime meridian from 4801 to 4904.
    boolean elsewhere =
        (code > 4800 && code <= 4904) || !Set.of(0, GREENWICH).contains(keys.code(PRIME_MERIDIAN));
    if (major.isEmpty() || (elsewhere && meridian.isEmpty()) || !isInDegrees(keys)) {
      return Optional.empty();
    }
    double a = major.getAsDouble();
    double b = keys.number(SEMI_MINOR_AXIS).orElse(a);
    String shift = keys.numbers(TO_WGS_84).stream().map(Object::toString).collect(joining(","));
    String name = code == 0 ? "unknown" : keys.text(GeoKeys.GEOGRAPHIC_CITATION).replace("\"", "");
    return Optional.of(
        ("GEOGCS[\"" + name + "\",")
            + ("DATUM[\"" + (code == 0 ? "unknown_datum" : name) + "\",")
            + ("SPHEROID[\"unknown\"," + a + ",")
            + (keys.number(INVERSE_FLATTENING).orElse(a == b ? 0 : a / (a - b)) + "]")
            + (shift.isEmpty() ? "" : ",TOWGS84[" + shift + "]")
            + (authority(keys, DATUM) + "],")
            + ("PRIMEM[\"" + (meridian.orElse(0) == 0 ? "Greenwich" : "unknown") + "\",")
            + (meridian.orElse(0) + "],UNIT[\"degree\",0.0174532925199433]")
            + (authority(keys, GeoKeys.GEOGRAPHIC_CRS) + "]"));
  }

  private static String authority(GeoKeys keys, int key) {
    return keys.hasEpsgCode(key) ? ",AUTHORITY[\"EPSG\",\"" + keys.code(key) + "\"]" : "";
  }

  /** The UTM zones have the projection codes 16001 to 16060, and in the south 100 more. */
  private static GeoKeys withZone(GeoKeys keys) {
    int hundreds = keys.code(PROJECTION) / 100;
    int zone = keys.code(PROJECTION) % 100;
    if ((hundreds != 160 && hundreds != 161) || zone < 1 || zone > 60) {
      return keys;
    }
    double metres = metres(keys);
    SortedMap<Integer, Object> values = new TreeMap<>(keys.values());
    values.put(METHOD, TRANSVERSE_MERCATOR);
    Map.of(
            LATITUDE[0],
            0.0,
            LONGITUDE[0],
            6.0 * zone - 183,
            SCALE[0],
            0.9996,
            EASTING[0],
            500_000 / metres,
            NORTHING[0],
            hundreds == 161 ? 10_000_000 / metres : 0)
        .forEach((key, number) -> values.put(key, List.of(number)));
    return new GeoKeys(values);
  }

  /** The unit of length, or NaN. */
  private static double metres(GeoKeys keys) {
    return METRES.getOrDefault(
        keys.code(LINEAR_UNIT), keys.number(LINEAR_UNIT_SIZE).orElse(Double.NaN));
  }

  private static Optional<String> projected(GeoKeys keys, String base) {
    int method = keys.code(METHOD);
    if (!METHODS.containsKey(method) || Double.isNaN(metres(keys))) {
      return Optional.empty();
    }
    boolean secant = method == MERCATOR && keys.number(FIRST_PARALLEL).isPresent();
    boolean centred = CENTRED.contains(method);
    return Optional.of(
        ("PROJCS[\"unknown\"," + base)
            + (",PROJECTION[\"" + (secant ? "Mercator_2SP" : METHODS.get(method)) + "\"]")
            + parameter(keys, centred ? "latitude_of_center" : "latitude_of_origin", LATITUDE)
            + parameter(keys, centred ? "longitude_of_center" : "central_meridian", LONGITUDE)
            + parameter(keys, "standard_parallel_1", FIRST_PARALLEL)
            + parameter(keys, "standard_parallel_2", SECOND_PARALLEL)
            + parameter(keys, "scale_factor", SCALE)
            + parameter(keys, "false_easting", EASTING)
            + parameter(keys, "false_northing", NORTHING)
            + (",UNIT[\""
                + (metres(keys) == 1 ? "metre" : "unknown")
                + "\","
                + metres(keys)
                + "]]"));
  }

  private static String parameter(GeoKeys keys, String name, int... candidates) {
    OptionalDouble value = keys.number(candidates);
    return value.isEmpty() ? "" : ",PARAMETER[\"" + name + "\"," + value.getAsDouble() + "]";
  }
}

package localgp.internal.table.raster;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** The numbers that define a CRS: a file's own keys, and those that its codes stand for. */
record Definition(GeoKeys keys) {
  static final int DATUM = 2050;
  static final int PRIME_MERIDIAN = 2051;
  static final int ANGULAR_UNIT_SIZE = 2055;
  static final int SEMI_MAJOR_AXIS = 2057;
  static final int SEMI_MINOR_AXIS = 2058;
  static final int INVERSE_FLATTENING = 2059;
  static final int PRIME_MERIDIAN_LONGITUDE = 2061;
  static final int TO_WGS_84 = 2062;
  static final int PROJECTION = 3074;
  static final int METHOD = 3075;
  static final int LINEAR_UNIT = 3076;
  static final int LINEAR_UNIT_SIZE = 3077;
  static final int FIRST_PARALLEL = 3078;
  static final int SECOND_PARALLEL = 3079;

  // A method keeps each of these under one of several keys: at its natural or false origin, etc.
  static final int[] LONGITUDE = {3080, 3084, 3088, 3095};
  static final int[] LATITUDE = {3081, 3085, 3089};
  static final int[] EASTING = {3082, 3086, 3090};
  static final int[] NORTHING = {3083, 3087, 3091};
  static final int[] SCALE = {3092, 3093};
  static final int AZIMUTH = 3094;
  static final int GRID_ANGLE = 3096;

  /** No file has this key. PROJ finds no shift for a datum whose meridian is not named. */
  static final int PRIME_MERIDIAN_NAME = -1;

  static final int TRANSVERSE_MERCATOR = 1;

  /** EPSG's code for the method of web maps, for which GeoTIFF has none. */
  static final int PSEUDO_MERCATOR = 1024;

  /** Numbers agree if they move no point by more than about this many metres. */
  private static final double TOLERANCE = 0.005;

  private static final double EARTH_RADIUS = 6.4e6;

  /** That of GRS 80 and of WGS 84. */
  private static final double MODERN_AXIS = 6_378_137;

  static Definition of(GeoKeys given, boolean geographic) {
    SortedMap<Integer, Object> values = new TreeMap<>();
    Optional<GeoKeys> coded =
        geographic ? Optional.empty() : EpsgRegistry.keys(given.code(GeoKeys.PROJECTED_CRS));
    double metres =
        EpsgRegistry.metres(given.code(LINEAR_UNIT))
            .orElse(given.number(LINEAR_UNIT_SIZE).orElse(coded.isPresent() ? 0 : Double.NaN));
    if (coded.isPresent()) {
      // Of the keys beside a projected code, GDAL heeds the unit.
      double own = coded.get().number(LINEAR_UNIT_SIZE).orElse(Double.NaN);
      metres = metres == 0 ? own : metres;
      values.putAll(coded.get().values());
      values.put(GeoKeys.CITATION, given.text(GeoKeys.CITATION));
      for (int key : List.of(EASTING[0], NORTHING[0])) {
        values.put(key, List.of(coded.get().number(key).orElse(0) * (own / metres)));
      }
    } else {
      values.putAll(given.values());
      EpsgRegistry.keys(given.code(GeoKeys.GEOGRAPHIC_CRS))
          .ifPresent(
              base ->
                  base.values()
                      .forEach((key, value) -> values.merge(key, value, Definition::unlessOpen)));
      values.putAll(zone(given.code(PROJECTION), metres));
      if (given.values().values().toString().contains("Mercator_Auxiliary_Sphere")) {
        values.put(METHOD, PSEUDO_MERCATOR);
      }
    }
    values.put(LINEAR_UNIT_SIZE, List.of(geographic ? 1 : metres));
    return new Definition(new GeoKeys(values));
  }

  private static Object unlessOpen(Object given, Object implied) {
    return given.equals(GeoKeys.USER_DEFINED) ? implied : given;
  }

  /** The UTM zones have the projection codes 16001 to 16060, and in the south 100 more. */
  private static Map<Integer, Object> zone(int projection, double metres) {
    int hundreds = projection / 100;
    int zone = projection % 100;
    if ((hundreds != 160 && hundreds != 161) || zone < 1 || zone > 60) {
      return Map.of();
    }
    return Map.of(
        METHOD,
        TRANSVERSE_MERCATOR,
        LATITUDE[0],
        List.of(0.0),
        LONGITUDE[0],
        List.of(6.0 * zone - 183),
        SCALE[0],
        List.of(0.9996),
        EASTING[0],
        List.of(500_000 / metres),
        NORTHING[0],
        List.of(hundreds == 161 ? 10_000_000 / metres : 0));
  }

  /** The unit of length, or NaN. */
  double metres() {
    return keys.number(LINEAR_UNIT_SIZE).orElseThrow();
  }

  /** 0 for a sphere, and NaN if the ellipsoid is unknown. */
  double inverseFlattening() {
    double a = keys.number(SEMI_MAJOR_AXIS).orElse(Double.NaN);
    double b = keys.number(SEMI_MINOR_AXIS).orElse(a);
    return keys.number(INVERSE_FLATTENING).orElse(a == b ? 0 : a / (a - b));
  }

  /** Whether the two give the same coordinates. That is never so of one that is incomplete. */
  boolean agreesWith(Definition other, boolean geographic) {
    double[] mine = lengths();
    double[] theirs = other.lengths();
    for (int at = 0; at < mine.length; at++) {
      if (!(Math.abs(mine[at] - theirs[at]) <= TOLERANCE)) {
        return false;
      }
    }
    return (geographic
            || (keys.hasEpsgCode(METHOD) && keys.code(METHOD) == other.keys.code(METHOD)))
        && sharesDatumWith(other);
  }

  /**
   * PROJ's strings name few datums. On the modern ellipsoid one without a name may stand for any,
   * but on an older one the datums lie hundreds of metres apart.
   */
  private boolean sharesDatumWith(Definition other) {
    if (datum() == other.datum()) {
      return datum() != 0 || keys.numbers(TO_WGS_84).equals(other.keys.numbers(TO_WGS_84));
    }
    return isUnnamedAndModern() || other.isUnnamedAndModern();
  }

  private boolean isUnnamedAndModern() {
    return datum() == 0
        && keys.number(SEMI_MAJOR_AXIS).orElse(0) == MODERN_AXIS
        && keys.numbers(TO_WGS_84).stream().allMatch(shift -> shift == 0);
  }

  /** A geographic CRS that is newer than the registry stands for a datum of its own. */
  private int datum() {
    return keys.hasEpsgCode(DATUM)
        ? keys.code(DATUM)
        : keys.hasEpsgCode(GeoKeys.GEOGRAPHIC_CRS) ? -keys.code(GeoKeys.GEOGRAPHIC_CRS) : 0;
  }

  /** Each of its numbers, as the length on the earth that it amounts to. */
  private double[] lengths() {
    double a = keys.number(SEMI_MAJOR_AXIS).orElse(Double.NaN);
    double first = keys.number(FIRST_PARALLEL).orElse(0);
    double second = keys.number(SECOND_PARALLEL).orElse(first);
    OptionalDouble meridian = keys.number(PRIME_MERIDIAN_LONGITUDE);
    DoubleStream angles =
        DoubleStream.of(
            meridian.orElse(Wkt.isAtGreenwich(keys) ? 0 : Double.NaN),
            Math.min(first, second),
            Math.max(first, second),
            keys.number(LONGITUDE).orElse(0),
            keys.number(LATITUDE).orElse(0),
            keys.number(AZIMUTH).orElse(0),
            keys.number(GRID_ANGLE).orElse(0));
    double perDegree = Wkt.isInDegrees(keys) ? Math.toRadians(EARTH_RADIUS) : Double.NaN;
    return DoubleStream.concat(
            angles.map(degrees -> degrees * perDegree),
            DoubleStream.of(
                a,
                inverseFlattening() == 0 ? 0 : a / inverseFlattening(),
                EARTH_RADIUS * keys.number(SCALE).orElse(1),
                EARTH_RADIUS * Math.log(metres()),
                metres() * keys.number(EASTING).orElse(0),
                metres() * keys.number(NORTHING).orElse(0)))
        .toArray();
  }
}

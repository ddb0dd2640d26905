package localgp.internal.input;

import java.util.List;
import java.util.regex.Pattern;
import localgp.internal.saved.Fields;
import org.apache.commons.math3.util.FastMath;

/**
 * Longitude and latitude in degrees, as a point on a sphere. Distance is the chord, on which every
 * kernel is valid.
 *
 * <p>The three features point east, north and up at the centre (lon0, lat0); east and up take the
 * longitude's lengthscale. Data from one region has its centre there. Worldwide data has it on the
 * equator, so that north is the axis of the Earth and the model favours no meridian.
 *
 * @param unit the features' unit, in radii
 * @param flat whether it lacks the third feature
 */
public record Sphere(int lon, int lat, double lon0, double lat0, double unit, boolean flat)
    implements Encoding {
  /** What tables usually call the two. */
  public static final Pattern LONGITUDE =
      Pattern.compile(
          "(?i)(decimal|site|station)?[_. ]?(lon|long|lng|longitude)([_. ]?(dd|deg|degrees))?");

  public static final Pattern LATITUDE =
      Pattern.compile("(?i)(decimal|site|station)?[_. ]?(lat|latitude)([_. ]?(dd|deg|degrees))?");

  static final String TYPE = "sphere";

  /** The mean of the unit vectors is longer than this if the rows lie within about 40 degrees. */
  private static final double REGIONAL = 0.88;

  public static Sphere of(int lon, int lat, double[] longitudes, double[] latitudes) {
    double[][] axes = new double[3][longitudes.length];
    Sphere plain = new Sphere(0, 1, 0, 0, 1, false);
    double[] features = new double[3];
    for (int row = 0; row < longitudes.length; row++) {
      plain.apply(new double[] {longitudes[row], latitudes[row]}, features, 0);
      for (int axis = 0; axis < 3; axis++) {
        axes[axis][row] = features[axis];
      }
    }
    Moments east = Moments.of(axes[0]);
    Moments north = Moments.of(axes[1]);
    Moments up = Moments.of(axes[2]);
    double spread = Math.sqrt((east.variance() + north.variance() + up.variance()) / 2);
    double unit = spread > 0 ? spread : 1;
    double equatorial = StrictMath.hypot(east.mean(), up.mean() + 1);
    if (StrictMath.hypot(equatorial, north.mean()) < REGIONAL) {
      return new Sphere(lon, lat, 0, 0, unit, false);
    }
    double lon0 = Math.toDegrees(StrictMath.atan2(east.mean(), up.mean() + 1));
    return new Sphere(
        lon, lat, lon0, Math.toDegrees(StrictMath.atan2(north.mean(), equatorial)), unit, false);
  }

  @Override
  public List<Integer> inputs() {
    return flat ? List.of(lon, lat) : List.of(lon, lat, lon);
  }

  /** Within a region, "up" is minus the squared distance from its centre, and so no linear term. */
  @Override
  public Encoding forTrend() {
    return new Sphere(lon, lat, lon0, lat0, unit, isRegional());
  }

  public boolean isRegional() {
    return lon0 != 0 || lat0 != 0;
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    double turn = Circle.angle(point[lon], 360) - Math.toRadians(lon0);
    double latitude = Math.toRadians(point[lat]);
    double radius = FastMath.cos(latitude);
    double out = radius * FastMath.cos(turn);
    double polar = FastMath.sin(latitude);
    double sin0 = FastMath.sin(Math.toRadians(lat0));
    double cos0 = Math.sqrt(1 - sin0 * sin0);
    features[at] = radius * FastMath.sin(turn) / unit;
    features[at + 1] = (polar * cos0 - out * sin0) / unit;
    if (!flat) {
      features[at + 2] = (polar * sin0 + out * cos0 - 1) / unit;
    }
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    double turn = Circle.angle(point[lon], 360) - Math.toRadians(lon0);
    double latitude = Math.toRadians(point[lat]);
    double sin0 = FastMath.sin(Math.toRadians(lat0));
    double cos0 = Math.sqrt(1 - sin0 * sin0);
    double byUp = flat ? 0 : byFeature[at + 2];
    double byOut = byUp * cos0 - byFeature[at + 1] * sin0;
    double byPolar = byUp * sin0 + byFeature[at + 1] * cos0;
    double byTurn = byFeature[at] * FastMath.cos(turn) - byOut * FastMath.sin(turn);
    double byRadius = byFeature[at] * FastMath.sin(turn) + byOut * FastMath.cos(turn);
    double radius = FastMath.cos(latitude);
    byInput[lon] += Math.toRadians(radius * byTurn) / unit;
    byInput[lat] += Math.toRadians(radius * byPolar - FastMath.sin(latitude) * byRadius) / unit;
  }

  @Override
  public double rate(int input) {
    return Math.toRadians(input == lon ? FastMath.cos(Math.toRadians(lat0)) : 1) / unit;
  }

  @Override
  public Fields save() {
    return new Fields()
        .put("type", TYPE)
        .put("lon", lon)
        .put("lat", lat)
        .put("centre_lon", lon0)
        .put("centre_lat", lat0)
        .put("unit", unit)
        .put("flat", flat);
  }

  static Sphere load(Fields saved) {
    return new Sphere(
        saved.whole("lon"),
        saved.whole("lat"),
        saved.number("centre_lon"),
        saved.number("centre_lat"),
        saved.number("unit"),
        saved.flag("flat"));
  }
}

package localgp.internal.input;

import java.util.List;
import localgp.internal.saved.Fields;
import org.apache.commons.math3.util.FastMath;

/**
 * Longitude and latitude within one region, on the plane that touches the sphere at its centre. The
 * projection keeps angles, and lengths grow by only 3% at 20 degrees from the centre.
 *
 * <p>A region barely fills the sphere's third feature. A kernel would spend it on bending the map,
 * and cells cut in three axes would be mostly empty.
 *
 * @param sin0 the sine of the centre's latitude, and {@code cos0} its cosine
 */
public record Stereographic(Sphere sphere, double sin0, double cos0) implements Encoding {
  static final String TYPE = "stereographic";

  /** Keeps the point opposite the centre finite, and far from all others. */
  private static final double MOST_STRETCH = 1e12;

  public static Stereographic of(Sphere sphere) {
    double latitude = Math.toRadians(sphere.lat0());
    return new Stereographic(sphere, StrictMath.sin(latitude), StrictMath.cos(latitude));
  }

  @Override
  public List<Integer> inputs() {
    return List.of(sphere.lon(), sphere.lat());
  }

  /** Two sines and two roots take the place of {@link Sphere}'s five sines and cosines. */
  @Override
  public void apply(double[] point, double[] features, int at) {
    double turn = Circle.angle(point[sphere.lon()], 360) - Math.toRadians(sphere.lon0());
    double half = FastMath.sin((turn > Math.PI ? turn - 2 * Math.PI : turn) / 2);
    double latitude = Math.toRadians(point[sphere.lat()]);
    double polar = FastMath.sin(latitude);
    double radius =
        Math.abs(latitude) < 1.5 ? Math.sqrt((1 - polar) * (1 + polar)) : FastMath.cos(latitude);
    double out = radius * (1 - 2 * half * half);
    double east = radius * 2 * half * Math.sqrt((1 - half) * (1 + half));
    double depth = (1 + polar * sin0 + out * cos0) / 2;
    double stretch = 1 / (depth * sphere.unit());
    boolean opposite = depth * MOST_STRETCH < 1;
    features[at] = opposite ? MOST_STRETCH : stretch * east;
    features[at + 1] = opposite ? 0 : stretch * (polar * cos0 - out * sin0);
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    double[] solid = new double[3];
    sphere.apply(point, solid, 0);
    double stretch = 1 / Math.max(1 / MOST_STRETCH, 1 + solid[2] * sphere.unit() / 2);
    double byStretch = byFeature[at] * solid[0] + byFeature[at + 1] * solid[1];
    double[] bySolid = {
      stretch * byFeature[at],
      stretch * byFeature[at + 1],
      -byStretch * stretch * stretch * sphere.unit() / 2
    };
    sphere.pullBack(point, bySolid, 0, byInput);
  }

  @Override
  public double rate(int input) {
    return sphere.rate(input);
  }

  @Override
  public Fields save() {
    return sphere.save().put("type", TYPE);
  }

  static Stereographic load(Fields saved) {
    return of(Sphere.load(saved));
  }
}

package localgp.internal.distribution;

import java.io.Serializable;
import java.util.Optional;
import localgp.internal.saved.Fields;
import localgp.settings.Family;
import localgp.settings.Settings;
import localgp.settings.Transform;
import org.apache.commons.math3.util.FastMath;

/**
 * How the response y relates to the Gaussian process z: y is the inverse transform of z, cut off at
 * the bounds. So a bound has the probability of all that lies beyond it.
 *
 * @param transform never {@link Transform#AUTO}
 * @param low the least response, or negative infinity
 * @param high the greatest, or infinity
 * @param family never {@link Family#AUTO}. Another than the Gaussian has a {@link #link} instead.
 * @param exposure the input that a count is in proportion to, or -1
 */
public record Warp(Transform transform, double low, double high, Family family, int exposure)
    implements Serializable {
  /** y = z. */
  public static final Warp NONE =
      new Warp(Transform.NONE, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** exp(700) is near the largest double, whose square is not wanted either. */
  static final double LARGEST_LOG = 340;

  /** Of plain numbers. */
  public Warp(Transform transform, double low, double high) {
    this(transform, low, high, Family.GAUSSIAN, -1);
  }

  public static Warp binary(double no, double yes) {
    return new Warp(Transform.NONE, no, yes, Family.BINARY, -1);
  }

  public static Warp counts(int exposure) {
    return new Warp(Transform.NONE, 0, NONE.high, Family.COUNT, exposure);
  }

  public Warp with(Transform other) {
    return new Warp(other, low, high, family, exposure);
  }

  public Optional<Link> link() {
    return switch (family) {
      case BINARY -> Optional.of(new YesOrNo(low, high));
      case COUNT -> Optional.of(new Counts());
      default -> Optional.empty();
    };
  }

  /** What a point's exposure adds to z. That of no exposure is finite, and gives the mean 0. */
  public double offset(double[] point) {
    return exposure < 0 ? 0 : Math.max(-3 * LARGEST_LOG, FastMath.log(point[exposure]));
  }

  /** Whether the link, or else {@link #forward}, takes this response. */
  public boolean accepts(double y) {
    return family == Family.GAUSSIAN
        ? Double.isFinite(forward(y))
        : link().orElseThrow().accepts(y);
  }

  public double forward(double y) {
    return switch (transform) {
      case LOG -> FastMath.log(y);
      case SQRT -> Math.sqrt(y);
      default -> y;
    };
  }

  /** dz / dy, which turns a measurement error of y into one of z. */
  public double slope(double y, double noiseSd) {
    return switch (transform) {
      case LOG -> 1 / y;
      // At y = 0 the root has no slope, but an error e still moves it by only sqrt(e).
      case SQRT -> 0.5 / Math.sqrt(Math.max(y, Math.max(noiseSd / 4, Double.MIN_NORMAL)));
      default -> 1;
    };
  }

  public double inverse(double z) {
    double y =
        switch (transform) {
          case LOG -> FastMath.exp(Math.min(z, LARGEST_LOG));
          case SQRT -> z > 0 ? z * z : 0;
          default -> z;
        };
    return y < low ? low : Math.min(y, high);
  }

  /** The derivative of {@link #inverse}, which is 0 beyond a bound. */
  double inverseSlope(double z) {
    double y = inverse(z);
    if (y <= low || y >= high) {
      return 0;
    }
    return switch (transform) {
      case LOG -> z < LARGEST_LOG ? y : 0;
      case SQRT -> 2 * Math.max(z, 0);
      default -> 1;
    };
  }

  /** The z at and below which the response is its least. */
  double lowest() {
    double least = inverse(Double.NEGATIVE_INFINITY);
    return Double.isFinite(least) ? forward(least) : least;
  }

  /** The z at and above which the response is its greatest. */
  double highest() {
    return forward(high);
  }

  /** -1 for the least response that there can be, 1 for the greatest, and 0 between them. */
  public int side(double y) {
    return y <= inverse(Double.NEGATIVE_INFINITY) ? -1 : y >= high ? 1 : 0;
  }

  /**
   * How far an interval about {@code centre} must reach to hold an observation. One at a bound is
   * held as soon as the interval touches that bound.
   */
  public double distance(double y, double centre) {
    double z = forward(y);
    return side(y) * (centre - z) > 0 ? 0 : Math.abs(z - centre);
  }

  public Fields save() {
    Fields saved = new Fields().put("transform", Settings.TRANSFORM.format(transform));
    if (family != Family.GAUSSIAN) {
      saved.put("family", Settings.FAMILY.format(family)).put("exposure", exposure);
    }
    if (Double.isFinite(low)) {
      saved.put("low", low);
    }
    return Double.isFinite(high) ? saved.put("high", high) : saved;
  }

  public static Warp load(Fields saved) {
    return new Warp(
        Settings.TRANSFORM.parse(saved.text("transform")),
        saved.has("low") ? saved.number("low") : NONE.low,
        saved.has("high") ? saved.number("high") : NONE.high,
        saved.has("family") ? Settings.FAMILY.parse(saved.text("family")) : Family.GAUSSIAN,
        saved.has("exposure") ? saved.whole("exposure") : -1);
  }
}

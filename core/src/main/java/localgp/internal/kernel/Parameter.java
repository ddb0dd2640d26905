package localgp.internal.kernel;

/**
 * Every number of the process, declared once: its saved name, its printed label, and the scale and
 * range on which it is estimated. With each kernel's features f, linear terms h, and each row's
 * relative noise n:
 *
 * <pre>
 * mean       = intercept + slopes . h
 * covariance = variance (sum of w_c a_c a_c' phi_c(|A_c (f - f')|) + h' S h' + nugget n [same row])
 * A_c        = diag(scale theta)^-1/2 (I + shear) directions
 * S          = diag(slope variance) + slope error / variance
 * </pre>
 *
 * The weights w have a sum of 1, and w_c / w_0 is the ratio of kernel c. The factors a are 1 unless
 * there are sources.
 */
public enum Parameter {
  /** Squared lengthscales: one per active input, or one per direction if there are directions. */
  THETA("theta", "", true, 1e-14, 1e10),
  /** A factor on all of a kernel's thetas. */
  SCALE("scale", "", true, 1e-8, 1e8),
  /** A square matrix by rows, zero but above its diagonal. */
  SHEAR("shear", "", true),
  /** A square matrix whose rows are orthonormal directions among the features. */
  DIRECTIONS("directions", "", true),
  /**
   * Present for a kernel that is an error of the measurements, as a line's offset is. It has no
   * variance where its first axis is negative, as it is at every location.
   */
  ROWS_ONLY("rows_only", "", true),

  /**
   * Present for a kernel over inputs of its own whose near rows are sought too, as a season's are.
   */
  SEARCHED("searched", "", true),
  /** By source, a factor on the kernel's process. Either every kernel has them, or none. */
  FACTORS("factors", "", true),
  POWER("power", "Power", true, 0.1, 2),
  /** For each kernel but the first, its variance over the first's. */
  RATIO("ratio", "Variance ratio", false, 1e-9, 1e9),
  NUGGET("nugget", "Nugget", false, 1e-10, 1e4),
  /** For each kind of point, a factor on the nugget. */
  NOISES("noises", "", false, 1e-12, 1e12),
  VARIANCE("process_variance", "Process variance", false, Double.MIN_NORMAL, Double.MAX_VALUE),
  INTERCEPT("intercept", "Mean", false),
  SLOPES("slopes", "Slopes", false),
  /** How far each slope strays from the global one within a sub-design. */
  SLOPE_VARIANCE("slope_variance", "", false, 1e-12, 1e6),
  /** The covariance matrix of the estimated slopes, by rows. */
  SLOPE_ERROR("slope_error", "", false);

  private final String key;
  private final String label;
  private final boolean perKernel;
  private final double low;
  private final double high;

  /** One that takes any value. */
  Parameter(String key, String label, boolean perKernel) {
    this(key, label, perKernel, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  Parameter(String key, String label, boolean perKernel, double low, double high) {
    this.key = key;
    this.label = label;
    this.perKernel = perKernel;
    this.low = low;
    this.high = high;
  }

  /** Its name in a saved model. */
  public String key() {
    return key;
  }

  /** Its name for people; empty if it means nothing to them in the features' units. */
  public String label() {
    return label;
  }

  /** Whether each kernel of a sum has its own. */
  public boolean perKernel() {
    return perKernel;
  }

  /** Whether it is positive, and so estimated by its logarithm. */
  public boolean logarithmic() {
    return low > 0;
  }

  /** The least value that an estimate may take. A given value may lie outside. */
  public double low() {
    return low;
  }

  public double high() {
    return high;
  }

  public double clamp(double value) {
    return Math.max(low, Math.min(high, value));
  }
}

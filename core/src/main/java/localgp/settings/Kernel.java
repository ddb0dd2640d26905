package localgp.settings;

/** A correlation function of r, where r^2 is the sum over inputs of (x_j - x'_j)^2 / theta_j. */
public enum Kernel {
  /** Whichever family fits the data best. */
  AUTO,
  /** exp(-r^2). */
  GAUSSIAN,
  /** exp(-r). */
  EXPONENTIAL,
  /** (1 + s) exp(-s), with s = sqrt(3) r. */
  MATERN32,
  /** (1 + s + s^2 / 3) exp(-s), with s = sqrt(5) r. */
  MATERN52,
  /** exp(-r^p), with p from {@link Settings#POWER}. */
  POWER_EXPONENTIAL
}

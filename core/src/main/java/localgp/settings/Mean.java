package localgp.settings;

/** The mean function, which is fitted once to all the training rows. */
public enum Mean {
  ZERO,
  /** The training mean. */
  CONSTANT,
  /** A plane, estimated with the covariance; or by least squares, if theta is given. */
  LINEAR
}

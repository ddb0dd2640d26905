package localgp.settings;

/** The function of the response that is modelled as a Gaussian process. */
public enum Transform {
  /** Whichever predicts held-out rows best, in the response's own units. */
  AUTO,
  NONE,
  /** The logarithm, for a positive response. */
  LOG,
  /** The square root, for a response that is never negative. */
  SQRT
}

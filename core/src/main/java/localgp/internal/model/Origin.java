package localgp.internal.model;

/** Which fit a process comes from. That decides how it is calibrated, and keeps its numbers. */
public enum Origin {
  /**
   * The paper's plain model, as of a given theta or model format 1. Repeats are not pooled, and
   * each input's own range marks extrapolation.
   */
  CLASSIC,

  /** A richer model at a given theta, or any other of format 2. */
  FROZEN,

  AUTOMATIC
}

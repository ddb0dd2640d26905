package localgp.settings;

/** The kind of a response. A prediction is its mean: a probability, or an expected count. */
public enum Family {
  /** Two values are yes or no. Small whole numbers are counts, if held-out rows favour that. */
  AUTO,
  GAUSSIAN,
  BINARY,
  COUNT
}

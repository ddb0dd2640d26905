package localgp.settings;

/** What becomes of training rows that lack a numeric input. */
public enum MissingInputs {
  /** A few are dropped. Of many, they are kept or the input is left out, as predicts better. */
  AUTO,
  DROP,
  KEEP
}

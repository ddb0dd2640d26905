package localgp.settings;

/** The mean function, which is fitted once to all the training rows. */
public enum Mean {
  ZERO,
  /** The training mean. */
  CONSTANT,
  /** The least-squares plane. */
  LINEAR
}

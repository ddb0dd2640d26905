package localgp.settings;

/** Whether the fit uses one of the things that it can try. */
public enum Toggle {
  /** Where it clearly helps on held-out rows. */
  AUTO,
  ON,
  OFF
}

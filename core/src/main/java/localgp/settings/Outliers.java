package localgp.settings;

/** What becomes of a training row that its neighbours plainly contradict. */
public enum Outliers {
  /** It has no weight in the fit or the predictions, and is listed. */
  DISCOUNT,
  KEEP
}

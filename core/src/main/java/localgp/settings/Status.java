package localgp.settings;

import java.util.Locale;

/** What happened at one location. Later releases may add values. */
public enum Status {
  OK,
  /** The location is far outside the training data. The prediction leans on the mean function. */
  EXTRAPOLATED,
  /** The search stopped early, as any further row made the sub-design numerically singular. */
  SINGULAR,
  /** The local estimate of theta failed, so the global theta was kept. */
  MLE_FAILED,
  /** An input is missing or infinite. There is no prediction. */
  MISSING_INPUT,

  /** The location has its own value of the response, which was kept in place of a prediction. */
  OBSERVED,
  /** The training rows about the location have no response, or only a code for failure. */
  AMONG_FAILURES;

  private final String word = name().toLowerCase(Locale.ROOT);

  /** Its spelling in the {@code prediction_status} column. */
  public String word() {
    return word;
  }
}

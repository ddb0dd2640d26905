package localgp.settings;

/** What further runs are for. Later releases may add values. */
public enum Goal {
  /** To predict well everywhere. */
  MAP,
  /** To find the least response. */
  MINIMUM,
  /** To find the greatest response. */
  MAXIMUM,
  /** To find where the response crosses {@link Settings#ABOVE}. */
  THRESHOLD
}

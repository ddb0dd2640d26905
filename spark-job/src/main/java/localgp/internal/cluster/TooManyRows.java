package localgp.internal.cluster;

import localgp.settings.BadInputException;

/** The cause of a refusal that a partitioned design would not have met. */
public final class TooManyRows extends Exception {
  private static final long serialVersionUID = 1;

  private TooManyRows() {
    super("The design cannot be broadcast", null, false, false);
  }

  /** The same refusal, with this as its cause. */
  public static BadInputException causing(BadInputException refusal) {
    return refusal.causedBy(new TooManyRows());
  }

  public static boolean caused(BadInputException refusal) {
    return refusal.getCause() instanceof TooManyRows;
  }
}

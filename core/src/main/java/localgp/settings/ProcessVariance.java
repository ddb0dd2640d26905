package localgp.settings;

import java.io.Serializable;
import java.util.OptionalDouble;

/** Where the process variance sigma^2 comes from. */
public final class ProcessVariance implements Serializable {
  private static final long serialVersionUID = 1;

  /** Estimated on each sub-design, which makes the prediction Student-t. */
  public static final ProcessVariance LOCAL = new ProcessVariance("local");

  /** Estimated once. */
  public static final ProcessVariance GLOBAL = new ProcessVariance("global");

  private final String text;

  private ProcessVariance(String text) {
    this.text = text;
  }

  /** A known, positive variance. */
  public static ProcessVariance of(double variance) {
    if (!(variance > 0 && Double.isFinite(variance))) {
      throw new BadInputException("A process variance must be above 0, but got " + variance + ".");
    }
    return new ProcessVariance(Double.toString(variance));
  }

  /** The variance, if it is a known number. */
  public OptionalDouble value() {
    return equals(LOCAL) || equals(GLOBAL)
        ? OptionalDouble.empty()
        : OptionalDouble.of(Double.parseDouble(text));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ProcessVariance that && text.equals(that.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}

package localgp.internal.summary;

import java.util.Locale;
import localgp.internal.input.Category;
import localgp.internal.input.Circle;
import localgp.internal.input.Encoding;
import localgp.internal.input.Logarithm;
import localgp.internal.input.Sphere;
import localgp.internal.input.Stereographic;
import localgp.internal.model.ProcessModel;

/** How a process uses an input. */
public enum InputRole {
  LINEAR,
  LOGARITHM,
  PERIODIC,
  SPHERE,
  CATEGORY,
  /** It enters the mean, and not the distance. */
  COVARIATE,
  /** It changes nothing. */
  INACTIVE;

  public static InputRole of(ProcessModel process, int input) {
    for (Encoding encoding : process.inputs().encodings()) {
      if (encoding.inputs().contains(input)) {
        return of(encoding);
      }
    }
    return process.terms().activeInputs().contains(input) ? COVARIATE : INACTIVE;
  }

  private static InputRole of(Encoding encoding) {
    if (encoding instanceof Logarithm) {
      return LOGARITHM;
    } else if (encoding instanceof Circle) {
      return PERIODIC;
    } else if (encoding instanceof Sphere || encoding instanceof Stereographic) {
      return SPHERE;
    }
    return encoding instanceof Category ? CATEGORY : LINEAR;
  }

  public boolean hasLengthscale() {
    return this != COVARIATE && this != INACTIVE;
  }

  /** As it is printed and recorded. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}

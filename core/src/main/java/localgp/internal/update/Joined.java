package localgp.internal.update;

import java.util.Arrays;
import localgp.internal.model.Design;

/** Designs with the same columns, one after the other. */
public final class Joined {
  private Joined() {}

  public static Design of(Design first, Design second) {
    double[][] columns = new double[first.inputs()][];
    Arrays.setAll(columns, input -> of(first.column(input), second.column(input)));
    Design joined =
        Design.ofColumns(columns, of(first.response(), second.response())).named(first.names());
    return first
        .noiseSd()
        .map(errors -> joined.withNoiseSd(of(errors, second.noiseSd().orElseThrow())))
        .orElse(joined);
  }

  private static double[] of(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, Math.addExact(first.length, second.length));
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}

package localgp.internal.update;

import java.util.Arrays;
import java.util.List;
import localgp.internal.model.Design;

/** Designs with the same columns, one after the other. */
public final class Joined {
  private Joined() {}

  public static Design of(Design first, Design second) {
    List<double[]> before = first.columns();
    List<double[]> after = second.columns();
    double[][] columns = new double[before.size()][];
    Arrays.setAll(columns, at -> of(before.get(at), after.get(at)));
    return first.like(columns);
  }

  private static double[] of(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, Math.addExact(first.length, second.length));
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}

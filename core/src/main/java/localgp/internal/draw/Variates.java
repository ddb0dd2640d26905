package localgp.internal.draw;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/** Random numbers that follow from a key alone, on any JVM: SplitMix64 (Steele et al., 2014). */
public final class Variates {
  private static final long STEP = 0x9E3779B97F4A7C15L;

  private long state;
  private double spare = Double.NaN;

  public Variates(long key) {
    state = key;
  }

  /** The key of one of the unrelated streams below another key. */
  public static long key(long parent, long child) {
    return mix(mix(parent + STEP) + child);
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** From 0 up to 1. */
  double uniform() {
    state += STEP;
    return (mix(state) >>> 11) * 0x1p-53;
  }

  /** Standard normal, by Marsaglia's polar method. */
  public double normal() {
    double kept = spare;
    spare = Double.NaN;
    while (Double.isNaN(kept)) {
      double x = 2 * uniform() - 1;
      double y = 2 * uniform() - 1;
      double squared = x * x + y * y;
      if (squared > 0 && squared < 1) {
        double scale = Math.sqrt(-2 * FastMath.log(squared) / squared);
        kept = x * scale;
        spare = y * scale;
      }
    }
    return kept;
  }

  double[] normals(int count) {
    double[] values = new double[count];
    Arrays.setAll(values, at -> normal());
    return values;
  }
}

package localgp.benchmarks;

import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Random;
import java.util.function.DoubleSupplier;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Prints, as CSV, the most that Java gets of one core: multiply-adds, and reads from its cache. */
public final class VectorLimits {
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = DOUBLES.length();
  private static final int STEPS = 5_000;
  private static final int CHAINS = 10;
  private static final int PASSES = 20;

  /** About the standard work's factor, midway through a search: beyond the first cache. */
  private static final int CACHED_DOUBLES = 32_768;

  private VectorLimits() {}

  public static void main(String[] arguments) {
    double[] values = new Random(1).doubles(CACHED_DOUBLES).toArray();
    System.out.println("lanes,multiply_adds_per_second,bytes_per_second");
    System.out.printf(
        "%s,%s,%s%n",
        LANES,
        (double) STEPS * CHAINS * LANES / leastSeconds(() -> multiplyAdd(values)),
        (double) PASSES * CACHED_DOUBLES * Double.BYTES / leastSeconds(() -> readOften(values)));
  }

  private static double leastSeconds(DoubleSupplier work) {
    long least = Long.MAX_VALUE;
    for (int trial = 0; trial < 30_000; trial++) {
      long start = System.nanoTime();
      if (Double.isNaN(work.getAsDouble())) {
        throw new IllegalStateException("The sums overflowed");
      }
      least = Math.min(least, System.nanoTime() - start);
    }
    return least / 1e9;
  }

  /** Enough independent chains to keep two pipelined units full. */
  private static double multiplyAdd(double[] values) {
    DoubleVector factor = fromArray(DOUBLES, values, 0);
    DoubleVector a = fromArray(DOUBLES, values, 1);
    DoubleVector b = fromArray(DOUBLES, values, 2);
    DoubleVector c = fromArray(DOUBLES, values, 3);
    DoubleVector d = fromArray(DOUBLES, values, 4);
    DoubleVector e = fromArray(DOUBLES, values, 5);
    DoubleVector f = fromArray(DOUBLES, values, 6);
    DoubleVector g = fromArray(DOUBLES, values, 7);
    DoubleVector h = fromArray(DOUBLES, values, 8);
    DoubleVector i = fromArray(DOUBLES, values, 9);
    DoubleVector j = fromArray(DOUBLES, values, 10);
    for (int step = 0; step < STEPS; step++) {
      a = factor.fma(factor, a);
      b = factor.fma(factor, b);
      c = factor.fma(factor, c);
      d = factor.fma(factor, d);
      e = factor.fma(factor, e);
      f = factor.fma(factor, f);
      g = factor.fma(factor, g);
      h = factor.fma(factor, h);
      i = factor.fma(factor, i);
      j = factor.fma(factor, j);
    }
    return a.fma(b, c).fma(d, e).fma(f, g).fma(h, i).add(j).reduceLanes(VectorOperators.ADD);
  }

  private static double readOften(double[] values) {
    double sum = 0;
    for (int pass = 0; pass < PASSES; pass++) {
      sum += read(values);
    }
    return sum;
  }

  private static double read(double[] values) {
    DoubleVector a = DoubleVector.zero(DOUBLES);
    DoubleVector b = a;
    DoubleVector c = a;
    DoubleVector d = a;
    for (int at = 0; at < CACHED_DOUBLES; at += 4 * LANES) {
      a = a.add(fromArray(DOUBLES, values, at));
      b = b.add(fromArray(DOUBLES, values, at + LANES));
      c = c.add(fromArray(DOUBLES, values, at + 2 * LANES));
      d = d.add(fromArray(DOUBLES, values, at + 3 * LANES));
    }
    return a.add(b).add(c.add(d)).reduceLanes(VectorOperators.ADD);
  }
}

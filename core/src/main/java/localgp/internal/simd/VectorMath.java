package localgp.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static localgp.internal.simd.Elementary.C0;
import static localgp.internal.simd.Elementary.C1;
import static localgp.internal.simd.Elementary.C2;
import static localgp.internal.simd.Elementary.C3;
import static localgp.internal.simd.Elementary.C4;
import static localgp.internal.simd.Elementary.C5;
import static localgp.internal.simd.Elementary.C6;
import static localgp.internal.simd.Elementary.C7;
import static localgp.internal.simd.Elementary.C8;
import static localgp.internal.simd.Elementary.DECAY_LIMIT;
import static localgp.internal.simd.Elementary.E10;
import static localgp.internal.simd.Elementary.E11;
import static localgp.internal.simd.Elementary.E2;
import static localgp.internal.simd.Elementary.E3;
import static localgp.internal.simd.Elementary.E4;
import static localgp.internal.simd.Elementary.E5;
import static localgp.internal.simd.Elementary.E6;
import static localgp.internal.simd.Elementary.E7;
import static localgp.internal.simd.Elementary.E8;
import static localgp.internal.simd.Elementary.E9;
import static localgp.internal.simd.Elementary.GROWTH_LIMIT;
import static localgp.internal.simd.Elementary.LN2;
import static localgp.internal.simd.Elementary.LOG2_E;
import static localgp.internal.simd.Elementary.LOG_TERMS;
import static localgp.internal.simd.Elementary.ONE_BITS;
import static localgp.internal.simd.Elementary.ROUNDER;
import static localgp.internal.simd.Elementary.ROUNDER_BITS;
import static localgp.internal.simd.Elementary.SQRT_HALF_BITS;
import static localgp.internal.simd.Loops.STRIP_LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Elementary} on whole vectors, operation for operation. */
final class VectorMath {
  /**
   * No wider than {@link VectorLanes}'. With 512-bit vectors here beside its 256, Java 17 took over
   * one and a half times as long for a fit.
   */
  static final VectorSpecies<Double> DOUBLES =
      DoubleVector.SPECIES_PREFERRED.length() > 4
          ? DoubleVector.SPECIES_256
          : DoubleVector.SPECIES_PREFERRED;

  static final int LANES = DOUBLES.length();

  private static final int AHEAD = 32;

  private VectorMath() {}

  /** The end of the range's last whole vector. */
  static int end(int from, int to) {
    return from + DOUBLES.loopBound(to - from);
  }

  static void decay(double[] values, int from, int end) {
    for (int u = from; u < end; u += LANES) {
      DoubleVector s = fromArray(DOUBLES, values, u);
      DoubleVector rounded = s.fma(-LOG2_E, ROUNDER);

      DoubleVector r = rounded.sub(ROUNDER).fma(broadcast(DOUBLES, LN2), s);
      DoubleVector r2 = r.mul(r);
      DoubleVector even =
          r2.fma(E10, E8)
              .fma(r2, broadcast(DOUBLES, E6))
              .fma(r2, broadcast(DOUBLES, E4))
              .fma(r2, broadcast(DOUBLES, E2));
      DoubleVector odd =
          r2.fma(-E11, -E9)
              .fma(r2, broadcast(DOUBLES, -E7))
              .fma(r2, broadcast(DOUBLES, -E5))
              .fma(r2, broadcast(DOUBLES, -E3));
      odd.fma(r, even)
          .fma(r2, broadcast(DOUBLES, 1).sub(r))
          .reinterpretAsLongs()
          .add(rounded.reinterpretAsLongs().lanewise(LSHL, 52))
          .reinterpretAsDoubles()
          .blend(broadcast(DOUBLES, 0), broadcast(DOUBLES, DECAY_LIMIT).lt(s))
          .intoArray(values, u);
    }
  }

  /** It takes roots a little ahead of {@link #decay}'s steps, so that the two overlap. */
  static void matern(
      double[] values, double scale, double linear, double quadratic, int from, int end) {
    int middle = Math.max(from, end - AHEAD);
    roots(values, scale, from, Math.min(end, from + AHEAD));
    for (int u = from; u < end; u += LANES) {
      if (u < middle) {
        fromArray(DOUBLES, values, u + AHEAD).mul(scale).sqrt().intoArray(values, u + AHEAD);
      }
      DoubleVector s = fromArray(DOUBLES, values, u);
      DoubleVector rounded = s.fma(-LOG2_E, ROUNDER);
      DoubleVector r = rounded.sub(ROUNDER).fma(broadcast(DOUBLES, LN2), s);
      DoubleVector r2 = r.mul(r);
      DoubleVector even =
          r2.fma(E10, E8)
              .fma(r2, broadcast(DOUBLES, E6))
              .fma(r2, broadcast(DOUBLES, E4))
              .fma(r2, broadcast(DOUBLES, E2));
      DoubleVector odd =
          r2.fma(-E11, -E9)
              .fma(r2, broadcast(DOUBLES, -E7))
              .fma(r2, broadcast(DOUBLES, -E5))
              .fma(r2, broadcast(DOUBLES, -E3));
      odd.fma(r, even)
          .fma(r2, broadcast(DOUBLES, 1).sub(r))
          .reinterpretAsLongs()
          .add(rounded.reinterpretAsLongs().lanewise(LSHL, 52))
          .reinterpretAsDoubles()
          .mul(s.fma(quadratic, linear).fma(s, broadcast(DOUBLES, 1)))
          .blend(broadcast(DOUBLES, 0), broadcast(DOUBLES, DECAY_LIMIT).lt(s))
          .intoArray(values, u);
    }
  }

  private static void roots(double[] values, double scale, int from, int end) {
    for (int u = from; u < end; u += LANES) {
      fromArray(DOUBLES, values, u).mul(scale).sqrt().intoArray(values, u);
    }
  }

  static void negativeLog(double[] values, double scale, int from, int end) {
    for (int u = from; u < end; u += LANES) {
      DoubleVector t = fromArray(DOUBLES, values, u);
      LongVector bits = t.reinterpretAsLongs();
      LongVector biased = bits.add(ONE_BITS - SQRT_HALF_BITS).lanewise(LSHR, 52);
      DoubleVector m = bits.sub(biased.lanewise(LSHL, 52)).add(ONE_BITS).reinterpretAsDoubles();
      DoubleVector n = biased.add(ROUNDER_BITS).reinterpretAsDoubles().sub(ROUNDER + 1023);
      DoubleVector f = m.sub(1).div(m.add(1));
      DoubleVector f2 = f.mul(f);
      DoubleVector series = broadcast(DOUBLES, 0);
      for (int term = LOG_TERMS - 1; term >= 0; term--) {
        series = series.fma(f2, broadcast(DOUBLES, 2.0 / (2 * term + 1)));
      }
      n.fma(broadcast(DOUBLES, LN2), series.mul(f))
          .mul(-scale)
          .max(GROWTH_LIMIT)
          .blend(broadcast(DOUBLES, Double.POSITIVE_INFINITY), t.lt(Double.MIN_NORMAL))
          .intoArray(values, u);
    }
  }

  static void cosine(double[] amplitudes, double[] strip) {
    for (int u = 0; u < amplitudes.length * STRIP_LANES; u += LANES) {
      DoubleVector t = fromArray(DOUBLES, strip, u);
      DoubleVector rest = t.sub(t.add(ROUNDER).sub(ROUNDER));
      DoubleVector r = rest.sub(rest.add(ROUNDER).sub(ROUNDER));
      DoubleVector s = r.mul(r);
      s.fma(C8, C7)
          .fma(s, broadcast(DOUBLES, C6))
          .fma(s, broadcast(DOUBLES, C5))
          .fma(s, broadcast(DOUBLES, C4))
          .fma(s, broadcast(DOUBLES, C3))
          .fma(s, broadcast(DOUBLES, C2))
          .fma(s, broadcast(DOUBLES, C1))
          .fma(s, broadcast(DOUBLES, C0))
          .mul(amplitudes[u / STRIP_LANES])
          .intoArray(strip, u);
    }
  }
}

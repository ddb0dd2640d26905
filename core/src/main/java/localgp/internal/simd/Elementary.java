package localgp.internal.simd;

/**
 * exp, log and cos from additions and multiplications alone, which the vector loops repeat exactly.
 */
final class Elementary {
  /** exp(-230) is 1e-100. Zero from there on keeps products clear of slow subnormal numbers. */
  static final double DECAY_LIMIT = 230;

  static final double GROWTH_LIMIT = -700;

  /** Adding 1.5 * 2^52 rounds to an integer, and leaves that integer in the low bits. */
  static final double ROUNDER = 0x1.8p52;

  static final double LOG2_E = 1.4426950408889634;
  static final double LN2 = 0.6931471805599453;

  static final long SQRT_HALF_BITS = Double.doubleToLongBits(Math.sqrt(0.5));
  static final long ONE_BITS = Double.doubleToLongBits(1);
  static final long ROUNDER_BITS = Double.doubleToLongBits(ROUNDER);
  static final int LOG_TERMS = 11;

  // The Chebyshev interpolant of (exp(r) - 1) / r on |r| <= ln(2) / 2, within 2e-17.
  static final double E2 = 0.5000000000000006;
  static final double E3 = 0.1666666666666667;
  static final double E4 = 0.04166666666657239;
  static final double E5 = 0.008333333333326084;
  static final double E6 = 0.0013888888932751;
  static final double E7 = 0.0001984126987500228;
  static final double E8 = 2.4801504014426906e-05;
  static final double E9 = 2.755725517000089e-06;
  static final double E10 = 2.7626495546432196e-07;
  static final double E11 = 2.5105312729622103e-08;

  // The Chebyshev interpolant of cos(2 pi r) in r^2 on |r| <= 1/2, within 1e-12.
  static final double C0 = 0.999999999999057;
  static final double C1 = -19.73920880156809;
  static final double C2 = 64.93939395749398;
  static final double C3 = -85.45681452618882;
  static final double C4 = 60.244586090463194;
  static final double C5 = -26.425615415608217;
  static final double C6 = 7.89915473617536;
  static final double C7 = -1.6968620513109494;
  static final double C8 = 0.2437498023858064;

  private Elementary() {}

  /**
   * exp(-s) = 2^n exp(-r), for s from {@link #GROWTH_LIMIT} to {@link #DECAY_LIMIT}. The rounding
   * of ln 2 adds a third of the error that rounding s itself does.
   */
  static double decay(double s) {
    double rounded = Math.fma(s, -LOG2_E, ROUNDER);
    double r = Math.fma(rounded - ROUNDER, LN2, s);
    // Odd and even powers apart, which halves the chain of dependent operations.
    double r2 = r * r;
    double even = Math.fma(Math.fma(Math.fma(Math.fma(r2, E10, E8), r2, E6), r2, E4), r2, E2);
    double odd = Math.fma(Math.fma(Math.fma(Math.fma(r2, -E11, -E9), r2, -E7), r2, -E5), r2, -E3);
    double power = Math.fma(Math.fma(odd, r, even), r2, 1 - r);
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(power) + (Double.doubleToRawLongBits(rounded) << 52));
  }

  /** ln t = n ln 2 + 2 atanh((m - 1) / (m + 1)), where t = 2^n m and m is near 1. */
  static double log(double t) {
    long bits = Double.doubleToRawLongBits(t);
    long biased = (bits + (ONE_BITS - SQRT_HALF_BITS)) >>> 52;
    double m = Double.longBitsToDouble(bits - (biased << 52) + ONE_BITS);
    double n = Double.longBitsToDouble(biased + ROUNDER_BITS) - (ROUNDER + 1023);
    double f = (m - 1) / (m + 1);
    double f2 = f * f;
    double series = 0;
    for (int term = LOG_TERMS - 1; term >= 0; term--) {
      series = Math.fma(series, f2, 2.0 / (2 * term + 1));
    }
    return Math.fma(n, LN2, series * f);
  }

  /** cos(2 pi t). Whole turns go in two steps, as one leaves some where t is beyond 2^51. */
  static double cosine(double t) {
    double rest = t - (t + ROUNDER - ROUNDER);
    double r = rest - (rest + ROUNDER - ROUNDER);
    double s = r * r;
    double high = Math.fma(Math.fma(Math.fma(Math.fma(s, C8, C7), s, C6), s, C5), s, C4);
    return Math.fma(Math.fma(Math.fma(Math.fma(high, s, C3), s, C2), s, C1), s, C0);
  }
}

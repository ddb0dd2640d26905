package localgp.internal.table.sql;

import java.io.Serializable;
import java.math.BigInteger;

/**
 * A hash of rows in their order, whichever way they were cut into pages: the sum of h_i B^(n - i)
 * over the hashes h_1 to h_n of the rows, modulo the prime 2^61 - 1.
 */
record Checksum(long rows, long hash) implements Serializable {
  static final Checksum EMPTY = new Checksum(0, 0);

  private static final long PRIME = (1L << 61) - 1;
  private static final long BASE = 0x0F1E2D3C4B5A6979L;

  /** With one more row. */
  Checksum plus(long rowHash) {
    return new Checksum(rows + 1, (times(hash, BASE) + (rowHash >>> 3)) % PRIME);
  }

  /** With the rows that follow. */
  Checksum plus(Checksum next) {
    BigInteger shift =
        BigInteger.valueOf(BASE).modPow(BigInteger.valueOf(next.rows), BigInteger.valueOf(PRIME));
    return new Checksum(rows + next.rows, (times(hash, shift.longValue()) + next.hash) % PRIME);
  }

  /** As 2^61 is 1, the product's bits from the 61st on are added to the rest. */
  private static long times(long a, long b) {
    long low = a * b;
    return ((low & PRIME) + ((Math.multiplyHigh(a, b) << 3) | (low >>> 61))) % PRIME;
  }
}

package localgp.internal.table.source;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Period;

/** A value of {@link RichType.Kind#INTERVAL}. No part of it is a fixed number of another. */
public record Interval(int months, int days, Duration time) {
  public static Interval of(byte[] stored) {
    ByteBuffer bytes = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
    return new Interval(
        bytes.getInt(), bytes.getInt(), Duration.ofMillis(Integer.toUnsignedLong(bytes.getInt())));
  }

  /** As ISO 8601 writes it, such as P1M3DT4H. */
  @Override
  public String toString() {
    return Period.of(0, months, days) + (time.isZero() ? "" : time.toString().substring(1));
  }
}

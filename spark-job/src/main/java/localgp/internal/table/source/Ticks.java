package localgp.internal.table.source;

import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A time type that Spark lacks, such as pandas' nanosecond timestamp. Its values travel as longs,
 * and the field's metadata lets the writers restore the type.
 *
 * @param meaning what the count measures
 * @param perSecond 1, 1e3, 1e6 or 1e9
 */
public record Ticks(Meaning meaning, long perSecond) {
  public static final long MILLIS = 1_000;
  public static final long MICROS = 1_000_000;
  public static final long NANOS = 1_000_000_000;

  private static final String MEANING = "localgp.ticks.meaning";
  private static final String PER_SECOND = "localgp.ticks.per_second";

  /** What a count of ticks measures. */
  public enum Meaning {
    INSTANT,
    LOCAL_TIMESTAMP,
    TIME_OF_DAY,
    DURATION
  }

  /** The ticks that a field counts, or null if it is an ordinary field. */
  public static @Nullable Ticks of(StructField field) {
    if (!field.metadata().contains(MEANING)) {
      return null;
    }
    return new Ticks(
        Meaning.valueOf(field.metadata().getString(MEANING)), field.metadata().getLong(PER_SECOND));
  }

  public StructField field(String name) {
    return new StructField(
        name,
        DataTypes.LongType,
        true,
        new MetadataBuilder()
            .putString(MEANING, meaning.name())
            .putLong(PER_SECOND, perSecond)
            .build());
  }

  public long seconds(long count) {
    return Math.floorDiv(count, perSecond);
  }

  /** The nanoseconds beyond {@link #seconds}. */
  public int nanos(long count) {
    return (int) (Math.floorMod(count, perSecond) * (NANOS / perSecond));
  }
}

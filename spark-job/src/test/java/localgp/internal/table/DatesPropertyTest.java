package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import localgp.internal.table.source.RowValues;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.DataTypes;

/** Any count of days or microseconds leaves Spark as it came. */
class DatesPropertyTest {
  @Property(tries = 500, seed = "1")
  void noDateShifts(@ForAll int days) {
    assertThat(CatalystValues.converter(DataTypes.DateType).apply(days))
        .isEqualTo(DateTimeUtils.daysToLocalDate(days));
  }

  @Property(tries = 500, seed = "1")
  void noTimestampShifts(@ForAll long micros) {
    Object time =
        Objects.requireNonNull(CatalystValues.converter(DataTypes.TimestampType).apply(micros));
    assertThat(time).isEqualTo(Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
    assertThat(RowValues.micros(time)).isEqualTo(micros);
  }
}

package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import localgp.internal.table.source.RowValues;
import localgp.internal.table.source.Ticks;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Any count of microseconds is written as it was read. */
class DatesPropertyTest {
  @Property(tries = 500, seed = "1")
  void noTimestampShifts(@ForAll long micros) {
    Object time = RowValues.timestamp(micros, new Ticks(Ticks.Meaning.INSTANT, Ticks.MICROS));
    assertThat(time).isEqualTo(Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
    assertThat(RowValues.micros(time)).isEqualTo(micros);
  }
}

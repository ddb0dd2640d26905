package localgp.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import localgp.Models;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Positive;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @Property(tries = 200, seed = "1")
  void textRoundTripsExactly(@ForAll @Positive double value, @ForAll Kernel kernel) {
    List<Double> theta = List.of(value, 1 / (1 + value));
    Settings settings =
        Settings.defaults()
            .with(Settings.THETA, theta)
            .with(Settings.KERNEL, kernel)
            .with(Settings.CANDIDATES, Settings.ALL_ROWS)
            .with(Settings.PROCESS_VARIANCE, ProcessVariance.of(value));
    Settings copy = Settings.defaults().with(settings.asText());

    assertThat(copy).isEqualTo(settings);
    assertThat(copy.get(Settings.THETA)).isEqualTo(theta);
    assertThat(copy.get(Settings.PROCESS_VARIANCE).value()).hasValue(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kernel=rbf | one of auto, gaussian, exponential, matern32, matern52, power-exponential",
        "theta=1,,2 | Settings.THETA must be numbers above 0",
        "theta=0 | but got '0'",
        "nugget=NaN | Settings.NUGGET must be a number from 0",
        "nugget=1e999 | Settings.NUGGET must be",
        "nugget=1d | Settings.NUGGET must be",
        "level=95 | such as 0.95",
        "size=2.5 | a whole number from 1 to 2000",
        "size=2001 | a whole number from 1 to 2000",
        "features=2001 | a whole number from 1 to 2000",
        "theta-range=2,1 | LOW < HIGH",
        "process-variance=-1 | local, global or a number above 0",
        "start=9 size=8 | Settings.START 9 is above Settings.SIZE 8",
        "candidates=30 size=50 | Raise Settings.CANDIDATES",
        "power=1.5 | Settings.POWER needs Settings.KERNEL power-exponential",
        "colour=red | There is no option 'colour'"
      })
  void aBadOptionNamesItsCause(String options, String message) {
    assertThatThrownBy(() -> Models.settings(options).check())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}

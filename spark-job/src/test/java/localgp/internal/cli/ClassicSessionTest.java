package localgp.internal.cli;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import localgp.internal.command.Console;
import localgp.settings.BadInputException;
import org.apache.spark.SparkConf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClassicSessionTest {
  @ParameterizedTest
  @ValueSource(strings = {"spark.master", "spark.remote"})
  void aConnectServerIsRefusedWithoutItsToken(String setting) {
    SparkConf conf = new SparkConf(false).set(setting, "sc://127.0.0.1/;token=private");
    Console console = new Console(System.out, System.err, false);
    assertThatThrownBy(() -> ClassicSession.requireIn(conf, console))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("needs a classic Spark session", "LocalGPRegressor")
        .hasMessageNotContaining("private");
  }
}

package localgp.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  private static final long GB = 1L << 30;
  private static final MemoryBudget LARGE = new MemoryBudget(10_000_000, 8, Settings.defaults());

  private static long advised(Throwable refusal, String setting) {
    assertThat(refusal).isInstanceOf(BadInputException.class).hasMessageContaining(setting + "=");
    return Long.parseLong(refusal.getMessage().replaceAll(".*" + setting + "=(\\d+)g.*", "$1"));
  }

  @Test
  void theAdviceForTheDriverIsEnough() {
    long gigabytes = advised(catchThrowable(() -> LARGE.requireLocal(2, GB)), "LOCALGP_MEMORY");

    assertThat(gigabytes).isBetween(3L, 6L);
    assertThatNoException().isThrownBy(() -> LARGE.requireLocal(2, gigabytes * GB));
  }

  @Test
  void theAdviceForTheExecutorsIsEnough() {
    SparkConf conf = new SparkConf(false).set("spark.executor.cores", "4");
    long gigabytes =
        advised(catchThrowable(() -> LARGE.requireCluster(conf, 9 * GB)), "spark.executor.memory");

    conf.set("spark.executor.memory", gigabytes + "g");
    assertThatNoException().isThrownBy(() -> LARGE.requireCluster(conf, 9 * GB));
    assertThatThrownBy(() -> LARGE.requireCluster(conf, 2 * GB))
        .hasMessageContaining("spark.driver.memory");
  }

  @Test
  void namesTheOptionThatTakesTheMemory() {
    Settings features = Settings.defaults().with("method", "feature").with("features", "1000");
    Settings everyRow = Settings.defaults().with("candidates", "all").with("size", "500");

    assertThatThrownBy(() -> new MemoryBudget(1_000_000, 2, features).requireLocal(2, 4 * GB))
        .hasMessageContaining("lower Settings.FEATURES");
    assertThatThrownBy(() -> new MemoryBudget(1_000_000, 2, everyRow).requireLocal(2, 4 * GB))
        .hasMessageContaining("lower Settings.CANDIDATES");
  }
}

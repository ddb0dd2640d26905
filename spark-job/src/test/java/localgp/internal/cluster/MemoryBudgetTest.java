package localgp.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import localgp.internal.table.Table;
import localgp.internal.table.TrainingTable;
import localgp.ml.StageFixture;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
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
    SparkConf conf = new SparkConf(false);
    long gigabytes =
        advised(
            catchThrowable(() -> LARGE.requireCluster(conf, 4, 9 * GB)), "spark.executor.memory");

    conf.set("spark.executor.memory", gigabytes + "g");
    assertThatNoException().isThrownBy(() -> LARGE.requireCluster(conf, 4, 9 * GB));
    assertThatThrownBy(() -> LARGE.requireCluster(conf, 4, 2 * GB))
        .hasMessageContaining("spark.driver.memory");
  }

  /** A task takes 64 MB and Spark 300, so the default 1 GB holds eight tasks but not sixteen. */
  @Test
  void countsTheTasksThatShareAnExecutor() {
    MemoryBudget small = new MemoryBudget(100, 2, Settings.defaults());
    SparkConf whole = new SparkConf(false);
    SparkConf half = new SparkConf(false).set("spark.task.cpus", "0.5");

    assertThatNoException().isThrownBy(() -> small.requireCluster(whole, 8, GB));
    assertThatNoException().isThrownBy(() -> small.requireCluster(half, 4, GB));
    assertThatThrownBy(() -> small.requireCluster(half, 8, GB))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("of 16 tasks", "lower spark.executor.cores");
  }

  @Test
  void asksSparkHowManyCoresItsExecutorsTook() {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(StageFixture.spark().sparkContext());
    spark.parallelize(List.of(0)).count();

    assertThat(MemoryBudget.mostCoresSeen(spark))
        .isEqualTo(spark.defaultParallelism())
        .isGreaterThan(1);
  }

  @Test
  void refusesTooManyValuesOrBytesBeforeTheyAreRead() {
    Table huge = Table.grid(StageFixture.spark(), "a=0:1:1000,b=0:1:1000,y=0:1:1074");

    assertThatThrownBy(
            () ->
                new TrainingTable(huge, Settings.defaults(), null, warning -> {})
                    .read("y", List.of("a", "b")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("1,074,000,000 rows", "2 inputs", "at most 1,073,741,791");
    assertThatThrownBy(() -> MemoryBudget.requireReadable(1_073_741_791, 2))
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

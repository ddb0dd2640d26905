package localgp.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.List;
import localgp.internal.table.Table;
import localgp.internal.training.TrainingTable;
import localgp.ml.StageFixture;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  private static final long GB = 1L << 30;
  private static final MemoryBudget LARGE = new MemoryBudget(10_000_000, 8, Settings.defaults());

  private final List<String> warnings = new ArrayList<>();

  private void local(MemoryBudget budget, long heap) {
    budget.requireLocal(new Executors(1, 2, heap), warnings::add);
  }

  private void cluster(MemoryBudget budget, SparkConf conf, int cores, long driverHeap) {
    budget.requireCluster(Executors.of(conf, 3, cores), driverHeap, warnings::add);
  }

  private static long advised(Throwable refusal, String setting) {
    assertThat(refusal).isInstanceOf(BadInputException.class).hasMessageContaining(setting + "=");
    return Long.parseLong(refusal.getMessage().replaceAll(".*" + setting + "=(\\d+)g.*", "$1"));
  }

  @Test
  void theAdviceForTheDriverIsEnough() {
    long gigabytes = advised(catchThrowable(() -> local(LARGE, GB)), "LOCALGP_MEMORY");

    assertThat(gigabytes).isBetween(8L, 12L);
    local(LARGE, gigabytes * GB);
    assertThat(warnings).isEmpty();
  }

  /** The plain model takes 1.8 GB, and its patches would fill their quarter of any heap. */
  @Test
  void refusesForPatchesOnlyIfTheyAreAskedFor() {
    Settings given = Settings.defaults().with("theta", "1");
    long heap = 57 * GB / 20;

    local(new MemoryBudget(10_000_000, 8, given.with("size", "50")), heap + GB / 4);
    assertThat(warnings).isEmpty();
    local(LARGE, heap + GB / 4);
    local(LARGE, 2 * heap);
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("LOCALGP_MEMORY="));
    MemoryBudget patches = new MemoryBudget(10_000_000, 8, given.with("method", "patch"));
    long gigabytes = advised(catchThrowable(() -> local(patches, heap)), "LOCALGP_MEMORY");
    local(patches, gigabytes * GB);
    assertThat(warnings).hasSize(2);
  }

  @Test
  void theAdviceForTheExecutorsIsEnough() {
    SparkConf conf = new SparkConf(false);
    long gigabytes =
        advised(catchThrowable(() -> cluster(LARGE, conf, 4, 9 * GB)), "spark.executor.memory");

    conf.set("spark.executor.memory", gigabytes + "g");
    assertThatNoException().isThrownBy(() -> cluster(LARGE, conf, 4, 9 * GB));
    assertThatThrownBy(() -> cluster(LARGE, conf, 4, 2 * GB))
        .hasMessageContaining("spark.driver.memory");
  }

  /** A task takes 64 MB and Spark 300, so the default 1 GB holds eight tasks but not sixteen. */
  @Test
  void countsTheTasksThatShareAnExecutor() {
    MemoryBudget small = new MemoryBudget(100, 2, Settings.defaults());
    SparkConf whole = new SparkConf(false);
    SparkConf half = new SparkConf(false).set("spark.task.cpus", "0.5");

    assertThatNoException().isThrownBy(() -> cluster(small, whole, 8, GB));
    assertThatNoException().isThrownBy(() -> cluster(small, half, 4, GB));
    assertThatThrownBy(() -> cluster(small, half, 8, GB))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("of 16 tasks", "lower spark.executor.cores");
  }

  @Test
  void asksSparkHowManyCoresItsExecutorsTook() {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(StageFixture.spark().sparkContext());
    spark.parallelize(List.of(0)).count();

    assertThat(Executors.mostCoresSeen(spark))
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

    assertThatThrownBy(() -> local(new MemoryBudget(1_000_000, 2, features), 4 * GB))
        .hasMessageContaining("lower Settings.FEATURES");
    assertThatThrownBy(() -> local(new MemoryBudget(1_000_000, 2, everyRow), 4 * GB))
        .hasMessageContaining("lower Settings.CANDIDATES");
  }
}

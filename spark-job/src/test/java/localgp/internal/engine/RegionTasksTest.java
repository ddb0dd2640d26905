package localgp.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import localgp.ml.StageFixture;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class RegionTasksTest {
  @Test
  void everyTaskIsGivenItsOwnRegionAndAnUnneededRegionNone() {
    long[] locations = {0, 25, 1, 0, 10, 11};
    RegionTasks tasks = RegionTasks.of(locations, new double[] {10, 10, 10, 10, 10, 10});
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(StageFixture.spark().sparkContext());

    List<Integer> given = tasks.spread(spark.parallelize(List.of(0, 1, 2, 3, 4, 5), 6)).collect();

    assertThat(given).containsExactlyInAnyOrder(1, 1, 1, 2, 4, 5, 5).hasSize(tasks.count());
    Set<Integer> used = new HashSet<>();
    for (int region : given) {
      for (long hash = -3; hash < 3; hash++) {
        assertThat(given.get(tasks.taskOf(region, hash))).isEqualTo(region);
        used.add(tasks.taskOf(region, hash));
      }
    }
    assertThat(used).hasSize(tasks.count());
    assertThat(tasks.taskOf(3, 0)).isNegative();
  }
}

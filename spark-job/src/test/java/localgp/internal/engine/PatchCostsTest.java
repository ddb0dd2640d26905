package localgp.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import localgp.internal.cluster.Executors;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Each case has 100 chunks of a million locations, and each executor keeps 6,000 patches. */
class PatchCostsTest {
  private static PatchCosts costs(long patches, int executors, int tasks) {
    return new PatchCosts(patches, 6_000, 200, new Executors(executors, tasks, 4L << 30));
  }

  private static boolean gathers(PatchCosts costs, double touched) {
    return costs.gathers(100, 1_000_000, 250_000, touched);
  }

  @Example
  void gathersOnlyScatteredLocationsWhosePatchesWouldBeBuiltOverAndOver() {
    assertThat(gathers(costs(5_000, 1, 2), 5_000)).as("one cache holds all").isFalse();
    assertThat(gathers(costs(50_000, 1, 2), 50_000)).as("the cache is too small").isTrue();
    assertThat(gathers(costs(50_000, 1, 2), 300)).as("a map").isFalse();
    assertThat(gathers(costs(5_000, 50, 4), 5_000)).as("every executor builds all").isTrue();
    assertThat(gathers(costs(5_000, 50, 4), 100)).as("a map on a cluster").isFalse();
    assertThat(gathers(costs(50, 50, 4), 50)).as("few patches").isFalse();
  }

  @Example
  void gathersUnseenLocationsOnlyForALargeModel() {
    assertThat(costs(5_000, 1, 2).gathersUnseen()).isFalse();
    assertThat(costs(500, 50, 1).gathersUnseen()).isFalse();
    assertThat(costs(5_000, 50, 1).gathersUnseen()).isTrue();
    assertThat(costs(7_000, 1, 2).gathersUnseen()).isTrue();
  }

  @Property(seed = "1", tries = 200)
  void theGroupsThatRunAtOnceFitTheCache(
      @ForAll @IntRange(min = 1, max = 10_000_000) int patches,
      @ForAll @IntRange(min = 1, max = 64) int tasks) {
    int groups = costs(patches, 2, tasks).groups(0);
    assertThat(groups).isBetween(1, patches);
    assertThat(Math.ceil((double) patches / groups) * tasks).isLessThanOrEqualTo(6_000);
  }
}

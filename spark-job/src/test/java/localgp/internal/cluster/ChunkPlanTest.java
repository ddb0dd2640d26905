package localgp.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

class ChunkPlanTest {
  @Property(seed = "1", tries = 300)
  void chunksTileTheRowsEvenly(
      @ForAll @LongRange(min = 1, max = 1L << 60) long rows,
      @ForAll @IntRange(min = 1, max = 100) int chunks) {
    ChunkPlan plan = ChunkPlan.of(rows, chunks);
    assertThat(plan.start(0)).isZero();
    assertThat(plan.start(plan.chunks())).isEqualTo(rows);
    for (int chunk = 0; chunk < plan.chunks(); chunk++) {
      assertThat(plan.length(chunk)).isPositive().isBetween(plan.length(0) - 1, plan.length(0));
      assertThat(plan.chunkOf(plan.start(chunk))).isEqualTo(chunk);
      assertThat(plan.chunkOf(plan.start(chunk + 1) - 1)).isEqualTo(chunk);
    }
  }

  @Property(seed = "3", tries = 300)
  void chunksOfAMapHoldWholeLines(
      @ForAll @IntRange(min = 1) int width,
      @ForAll @IntRange(min = 1) int height,
      @ForAll @IntRange(min = 1, max = 100) int chunks) {
    ChunkPlan plan = ChunkPlan.of((long) width * height, chunks).inGrains(width);
    assertThat(plan.chunks()).isEqualTo(Math.min(chunks, height));
    assertThat(plan.start(plan.chunks())).isEqualTo(plan.rows());
    for (int chunk = 0; chunk < plan.chunks(); chunk++) {
      assertThat(plan.start(chunk) % width).isZero();
      assertThat(plan.length(chunk)).isPositive().isBetween(plan.length(0) - width, plan.length(0));
      assertThat(plan.chunkOf(plan.start(chunk))).isEqualTo(chunk);
      assertThat(plan.chunkOf(plan.start(chunk + 1) - 1)).isEqualTo(chunk);
    }
  }

  @Property(seed = "2", tries = 300)
  void everyCoreGetsEquallyManyChunksOfBoundedLength(
      @ForAll @LongRange(min = 10_000, max = 100_000_000_000L) long rows,
      @ForAll @IntRange(min = 1, max = 500) int cores) {
    ChunkPlan plan = ChunkPlan.choose(rows, cores, 2e-4);
    assertThat(plan.chunks() % cores).isZero();
    assertThat(plan.length(0)).isLessThanOrEqualTo(4_000_000);
  }

  @Example
  void aFewRowsAreSpreadOnlyIfTheyAreSlow() {
    assertThat(ChunkPlan.choose(0, 8, 1).chunks()).isEqualTo(1);
    assertThat(ChunkPlan.choose(25, 8, 2e-4).chunks()).isEqualTo(1);
    assertThat(ChunkPlan.choose(24, 8, 10).chunks()).isEqualTo(24);
  }
}

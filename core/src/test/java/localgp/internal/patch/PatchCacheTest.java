package localgp.internal.patch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PatchCacheTest {
  private final PatchCache.Room room = new PatchCache.Room(1_000);

  /** Asks for the cells in turn, and returns those that had to be built. */
  private static List<Integer> built(PatchCache<Boolean> cache, IntStream cells) {
    List<Integer> built = new ArrayList<>();
    cells.forEach(cell -> assertThat(cache.get(cell, built::add).join()).isTrue());
    return built;
  }

  @Test
  void modelsShareOneRoom_andTheIdleOneGivesWay() {
    PatchCache<Boolean> first = new PatchCache<>(1_000, any -> 100, room);
    PatchCache<Boolean> second = new PatchCache<>(1_000, any -> 50, room);
    built(first, IntStream.range(0, 10));
    assertThat(built(first, IntStream.range(0, 10))).isEmpty();

    built(second, IntStream.range(0, 6));

    assertThat(built(second, IntStream.range(0, 6))).isEmpty();
    assertThat(built(first, IntStream.range(3, 10))).isEmpty();
    assertThat(built(first, IntStream.range(0, 3))).containsExactly(0, 1, 2);
  }

  @Test
  void aPatchThatIsLargerThanTheRoomIsKeptAlone() {
    PatchCache<Boolean> cache = new PatchCache<>(20_000, any -> 4_000, room);

    assertThat(built(cache, IntStream.of(0, 0, 1, 1, 0))).containsExactly(0, 1, 0);
  }

  @Test
  void smallPatchesTakeLessOfTheRoom() {
    List<Integer> built = new ArrayList<>();
    PatchCache<Integer> cache = new PatchCache<>(600, bytes -> bytes, room);
    for (int cell : List.of(400, 10, 20, 30, 400, 300, 10, 400)) {
      assertThat(cache.get(cell, key -> built.add(key) ? key : 0).join()).isEqualTo(cell);
    }
    assertThat(built).containsExactly(400, 10, 20, 30, 300, 10, 400);
  }
}

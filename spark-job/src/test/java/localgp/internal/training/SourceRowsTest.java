package localgp.internal.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class SourceRowsTest {
  @Property(tries = 300, seed = "1")
  void itAgreesWithAListOfTheRows(@ForAll @Size(max = 30) List<Boolean> keeps, @ForAll long seed) {
    int rows = keeps.size();
    int[] kept = IntStream.range(0, rows).filter(keeps::get).toArray();
    int[] dropped = IntStream.range(0, rows).filter(row -> !keeps.get(row)).toArray();
    SourceRows source = SourceRows.keeping(Arrays.stream(kept), rows);

    assertThat(IntStream.range(0, kept.length).map(source::of).toArray()).isEqualTo(kept);
    assertThat(source.dropped()).isEqualTo(dropped.length);
    // Released pickles list every dropped row.
    assertThat(SourceRows.skipping(dropped).sameAs(source)).isTrue();
    assertThat(SourceRows.skipping(source.skipped()).sameAs(source)).isTrue();

    Random random = new Random(seed);
    int from = random.nextInt(rows + 1);
    int to = from + random.nextInt(rows - from + 1);
    long[] runs = source.runs(from, to);
    assertThat(
            IntStream.range(0, runs.length / 2)
                .boxed()
                .flatMapToLong(run -> LongStream.range(runs[2 * run], runs[2 * run + 1]))
                .mapToInt(row -> from + (int) row)
                .toArray())
        .isEqualTo(Arrays.stream(kept).filter(row -> row >= from && row < to).toArray());

    int[] later = IntStream.range(0, kept.length).filter(row -> random.nextBoolean()).toArray();
    SourceRows both =
        source.then(SourceRows.keeping(Arrays.stream(later), kept.length), later.length);
    assertThat(both.sameAs(SourceRows.keeping(Arrays.stream(later).map(at -> kept[at]), rows)))
        .isTrue();
  }

  @Test
  void aWideGapTakesTwoNumbers() {
    SourceRows source = SourceRows.keeping(IntStream.of(0, 2_000_000_000), 2_000_000_001);

    assertThat(source.skipped()).containsExactly(1, -1_999_999_998);
    assertThat(source.of(1)).isEqualTo(2_000_000_000);
  }
}

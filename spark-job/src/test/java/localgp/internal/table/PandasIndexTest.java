package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.location.Locations;
import localgp.internal.training.TrainingData;
import localgp.internal.training.TrainingTable;
import localgp.internal.variable.NumberRows;
import localgp.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** pandas saves an evenly spaced index as three numbers in the file's metadata. */
class PandasIndexTest extends TableFixture {
  @Test
  void aNamedIndexIsAnInput() {
    Table locations = open(fixture("samples/range-index-locations.parquet"));
    TrainingData data =
        new TrainingTable(
                open(fixture("samples/range-index-train.parquet")),
                Settings.defaults(),
                locations,
                warnings::add)
            .read("y", List.of());
    assertThat(data.inputs()).containsExactly("zz", "depth");
    assertThat(data.design().column(1))
        .isEqualTo(IntStream.range(0, 50).mapToDouble(i -> 10 * i).toArray());
    assertThat(locations.names()).containsExactly("depth", "zz");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aNamedIndexIsCarried() {
    assertThat(carried(open(fixture("samples/range-index-key.parquet"))))
        .extracting(row -> row.<Long>getAs("site_id"))
        .containsExactly(101L, 102L, 103L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"described/index.parquet", "described/index.feather"})
  void itCountsOnThroughEverySegment(String name) {
    Table table = inSplits(1, () -> open(fixture(name)));
    assertThat(new NumberRows(table, List.of("depth")).rows().collect())
        .extracting(row -> row[0])
        .isEqualTo(IntStream.range(0, 10).mapToObj(i -> 50.0 - 3 * i).toList());
    assertThat(new NumberRows(table, List.of("depth", "zz")).rows().collect().get(9))
        .containsExactly(23, 0.9);
    assertThat(rows(Locations.of(table, List.of("zz"), null), 6, 7).first().<Long>getAs("depth"))
        .isEqualTo(32);
  }

  @Test
  void aRangeOfOtherRowsIsNotGuessedAt() {
    assertThat(open(fixture("described/index-sliced.parquet")).names()).containsExactly("zz");
    assertThat(warnings).singleElement().asString().contains("index 'depth'", "index=True");
  }

  @Test
  void partsWrittenWithoutTheIndexAreNotResumed() {
    Table indexed = open(fixture("samples/range-index-key.parquet"));
    assertThat(Locations.fingerprint(indexed)).isNotEqualTo(indexed.fingerprint());
    for (String name : List.of("runs-pandas.parquet", "types.feather", "samples/train.csv")) {
      Table plain = open(fixture(name));
      assertThat(Locations.fingerprint(plain)).isEqualTo(plain.fingerprint());
    }
  }
}

package localgp.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.command.Audience;
import localgp.internal.command.Spelling;
import localgp.internal.training.SourceRows;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Variables;
import localgp.settings.Method;
import localgp.settings.Placement;
import localgp.settings.Settings;
import org.junit.jupiter.api.Test;

class DesignChoiceTest {
  private static final Settings NONE = Settings.defaults();

  private final List<String> said = new ArrayList<>();
  private final Training whole =
      Training.of(
          TrainingData.of(new double[2][101], Variables.of(List.of("x"), "y"), SourceRows.ALL),
          NONE,
          "");
  private boolean roomy = true;
  private final Training cut = new Training(List.of(), null, NONE, Map.of("is", "cut"), List.of());

  private Training read(Placement wish, Settings settings, Runnable check) {
    return DesignChoice.read(
        wish,
        settings,
        () -> {
          check.run();
          return whole;
        },
        unused -> roomy,
        () -> cut,
        new Audience(Spelling.COMMAND_LINE, said::add, said::add));
  }

  private static Runnable rows(long count) {
    return () -> MemoryBudget.requireReadable(count, 2);
  }

  @Test
  void onlyRowsThatDoNotFitArePartitionedUnasked() {
    assertThat(read(Placement.AUTO, NONE, rows(1_000))).isSameAs(whole);
    assertThat(read(Placement.PARTITIONED, NONE, rows(1_000))).isSameAs(cut);
    assertThat(said).isEmpty();

    assertThat(read(Placement.AUTO, NONE, rows(1_000_000_000))).isSameAs(cut);
    assertThat(read(Placement.AUTO, NONE, rows(10_000_000_000L))).isSameAs(cut);
    assertThat(said).hasSize(2).allMatch(line -> line.contains("too many to broadcast"));
  }

  @Test
  void rowsThatTheFitMayOutgrowArePartitionedIfThatHelps() {
    Settings small = NONE.with(Settings.REGION_ROWS, 100);
    assertThat(read(Placement.AUTO, small, rows(101))).isSameAs(whole);
    roomy = false;

    assertThat(read(Placement.AUTO, small, rows(101))).isSameAs(cut);
    assertThat(read(Placement.AUTO, NONE, rows(101))).isSameAs(whole);
    assertThat(read(Placement.BROADCAST, small, rows(101))).isSameAs(whole);
    long nearlyFull = MemoryBudget.mostReadable(2) * 9 / 10;
    assertThat(new MemoryBudget(nearlyFull, 2, NONE).holdsAnyFit(Optional.empty())).isFalse();
    assertThat(
            new MemoryBudget(nearlyFull, 2, NONE.with("theta", "1")).holdsAnyFit(Optional.empty()))
        .isTrue();
  }

  @Test
  void aRefusalStandsIfRegionsAreRuledOutOrWouldNotHelp() {
    Settings search = NONE.with(Settings.METHOD, Method.FEATURE);
    assertThatThrownBy(() -> read(Placement.BROADCAST, NONE, rows(1_000_000_000)))
        .hasMessageContainingAll("LOCALGP_MEMORY", "partitioned needs no such memory");
    assertThatThrownBy(() -> read(Placement.AUTO, search, rows(1_000_000_000)))
        .hasMessageContaining("LOCALGP_MEMORY")
        .hasMessageNotContaining("partitioned");
    assertThatThrownBy(() -> read(Placement.AUTO, NONE, () -> NONE.with("size", "0")))
        .hasMessageNotContaining("partitioned");
  }
}

package localgp.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import localgp.internal.command.Audience;
import localgp.internal.command.Spelling;
import localgp.internal.model.Finding;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.store.SavedModel;
import localgp.internal.training.SourceRows;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Variables;
import localgp.settings.Settings;
import org.junit.jupiter.api.Test;

class RemarkTest {
  private static final Settings GIVEN =
      Settings.defaults()
          .with(
              Map.of("kernel", "gaussian", "theta", "1", "nugget", "0.1", "process-variance", "1"));

  private final List<String> said = new ArrayList<>();
  private final List<String> warned = new ArrayList<>();

  /** Of a model whose first rows are discounted, and whose table lost its rows 0 and 2. */
  private void tell(Spelling spelling, int discounted) {
    double[] column = IntStream.range(0, 20).asDoubleStream().toArray();
    TrainingData data =
        TrainingData.of(
            new double[][] {column, column},
            Variables.of(List.of("x"), "y"),
            SourceRows.skipping(new int[] {0, 2}));
    Audience nobody = new Audience(spelling, line -> {}, line -> {});
    ProcessModel process = Training.of(data, GIVEN, "").fit(nobody).saved().parameters().process();
    Parameters parameters =
        Parameters.of(
            data.design(),
            process.discounting(IntStream.range(0, discounted).boxed().toList()),
            List.of(
                Finding.choice("The logarithm of {y} is modelled", Settings.TRANSFORM, 0.125),
                Finding.choice("Overridden, as there are no patches", Settings.ADAPT, 0.5),
                Finding.warning("Some rows are discounted", Settings.OUTLIERS)));
    Training.of(new SavedModel(data, parameters, GIVEN, Map.of()))
        .fit(new Audience(spelling, said::add, warned::add));
  }

  @Test
  void aChoiceIsSaidWithItsGainAndAWarningListsSourceRows() {
    tell(Spelling.COMMAND_LINE, 2);

    assertThat(said)
        .singleElement()
        .asString()
        .endsWith(
            "\nThe logarithm of {y} is modelled (held-out error 12.5% lower; see --transform).");
    assertThat(warned)
        .containsExactly(
            "Some rows are discounted (see --outliers). Counted from 0, they are rows 1, 3.");
  }

  @Test
  void aStageIsToldInItsOwnWordsWhereTheRestOfTheRowsAre() {
    tell(Spelling.SPARK_ML, 13);

    assertThat(said).singleElement().asString().endsWith("see responseTransform).");
    assertThat(warned)
        .singleElement()
        .asString()
        .endsWith("10, 11 and 3 more; the model's discountedRows has them all.");
  }
}

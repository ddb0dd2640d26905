package localgp.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.input.Category;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Origin;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.training.SourceRows;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Levels;
import localgp.internal.variable.Variables;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import org.apache.commons.io.output.CountingOutputStream;
import org.junit.jupiter.api.Test;

class TrainingTest {
  private final Random random = new Random(1);
  private final double[][] values = {
    random.doubles(5_000).toArray(),
    IntStream.range(0, 5_000).mapToDouble(row -> row % 100).toArray(),
    random.doubles(5_000).toArray()
  };

  private Training training(String first, String second, Settings settings) {
    Variables variables = new Variables(List.of(first, second), "y", null, Levels.NONE);
    return Training.of(TrainingData.of(values, variables, SourceRows.ALL), settings, "test");
  }

  @Test
  void theBudgetCoversTheIndexOfACategoryWithManyLevels() throws IOException {
    Training training = training("a", "site", Settings.defaults().with("categories", "site"));
    List<Double> levels = IntStream.range(0, 100).mapToObj(level -> (double) level).toList();
    ProcessModel process =
        ProcessModel.of(
            new InputMap(List.of(new Linear(0, 0, 1), new Category(1, levels))),
            InputMap.NONE,
            Values.of(Kernel.GAUSSIAN)
                .with(Parameter.POWER, 2)
                .filled(Parameter.THETA, 0, 2, 1)
                .with(Parameter.NUGGET, 0.1)
                .with(Parameter.VARIANCE, 1)
                .with(Parameter.INTERCEPT, 0),
            Origin.AUTOMATIC);
    CountingOutputStream size = new CountingOutputStream(OutputStream.nullOutputStream());
    try (ObjectOutputStream out = new ObjectOutputStream(size)) {
      out.writeObject(new DesignIndex(training.data().design(), process));
    }

    assertThat(training.memory().model()).isBetween(size.getByteCount(), 2 * size.getByteCount());
    assertThat(new MemoryBudget(5_000, 2, training.settings()).model())
        .as("counting inputs")
        .isLessThan(size.getByteCount() / 10);
  }

  @Test
  void aSphereAndACircleEachAddAFeature() {
    assertThat(training("a", "b", Settings.defaults()).memory().features()).isEqualTo(2);
    assertThat(training("lon", "lat", Settings.defaults()).memory().features()).isEqualTo(3);
    assertThat(
            training("a", "b", Settings.defaults().with("periodic", "a=1,b=9")).memory().features())
        .isEqualTo(4);
  }
}

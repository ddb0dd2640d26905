package localgp.internal.fit.choose;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import localgp.Models;
import localgp.internal.fit.sample.Shuffle;
import localgp.internal.holdout.Exam;
import localgp.internal.holdout.Folds;
import localgp.internal.holdout.Groups;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.Origin;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.Emulator;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import org.junit.jupiter.api.Test;

class LastCheckTest {
  private final Random random = new Random(1);
  private final double[][] points = Models.uniform(random, 2_000, 3);

  /** For a model with these thetas, where the rows' own scales are 1, 1 and 0.001. */
  private Optional<Finding> check(
      ToDoubleFunction<double[]> response, double nugget, double... theta) {
    Design design = Models.design(points, response);
    InputMap inputs =
        new InputMap(IntStream.range(0, 3).mapToObj(input -> new Linear(input, 0, 1)).toList());
    Values values =
        Values.of(Kernel.MATERN52)
            .with(Parameter.NUGGET, nugget)
            .with(Parameter.VARIANCE, 1)
            .with(Parameter.INTERCEPT, 0);
    ProcessModel process =
        ProcessModel.of(
            inputs, InputMap.NONE, values.with(Parameter.THETA, 0, theta), Origin.AUTOMATIC);
    Emulator model = Contest.search(design, process, Settings.defaults(), 30);
    Exam exam =
        Folds.of(design, process, Groups.NONE, Shuffle.of(design, 1, false)).toChoose(model);
    return LastCheck.of(
        exam.take(model),
        exam,
        process.with(values.with(Parameter.THETA, 0, new double[] {1, 1, 1e-3})));
  }

  private double ripples(double[] x) {
    return Math.sin(300 * x[2]) + 0.3 * x[0] + 0.1 * random.nextGaussian();
  }

  @Test
  void aFastInputThatIsTakenForNoiseIsNamed() {
    assertThat(check(this::ripples, 1, 1, 1, 1).orElseThrow().words())
        .contains("close in x3 have like errors");
  }

  @Test
  void aModelThatTheNearestRowsBeatIsToldSo() {
    // Without a nugget it follows the noise, and leaves no pattern in its errors.
    assertThat(check(x -> random.nextGaussian(), 1e-9, 1, 1, 1).orElseThrow().words())
        .contains("nearest rows", "x3");
  }

  @Test
  void aRightModelGetsNoWarning() {
    assertThat(check(this::ripples, 0.01, 30, 1e4, 1e-4)).isEmpty();
  }
}

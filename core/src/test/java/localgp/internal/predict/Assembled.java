package localgp.internal.predict;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.Models;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Origin;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;

/** Models that are put together from their parts, with no fit. */
final class Assembled {
  private Assembled() {}

  static ProcessModel process(InputMap inputs, InputMap terms, Values values) {
    return ProcessModel.of(inputs, terms, values, Origin.AUTOMATIC);
  }

  /** One kernel with a variance of 1 and a mean of 0, on the inputs as they are. */
  static ProcessModel isotropic(
      Kernel kernel, double power, int inputs, double lengthscale, double nugget) {
    return process(
        new InputMap(
            IntStream.range(0, inputs).mapToObj(input -> new Linear(input, 0, 1)).toList()),
        InputMap.NONE,
        Values.of(kernel)
            .with(Parameter.POWER, power)
            .filled(Parameter.THETA, 0, inputs, lengthscale * lengthscale)
            .with(Parameter.NUGGET, nugget)
            .with(Parameter.VARIANCE, 1)
            .with(Parameter.INTERCEPT, 0));
  }

  /** It runs by patches of so many rows, unless the options ask for a search. */
  static Emulator model(
      Design design,
      ProcessModel process,
      int size,
      boolean adapted,
      Calibration calibration,
      String options) {
    Parameters parameters =
        Parameters.of(design, process, List.of())
            .withSearch(calibration)
            .withPatches(new PatchPlan(size, 4 * size, adapted, calibration), true);
    return new Emulator(new DesignIndex(design, process), parameters, Models.settings(options));
  }

  static Predictions predict(Emulator model, double[]... locations) {
    return new Emulators(List.of(model))
        .newPredictors(true)
        .predict(
            Arrays.stream(locations).flatMapToDouble(Arrays::stream).toArray(), locations.length)
        .get(0);
  }

  /** By location and draw. */
  static double[][] draws(Emulator model, double[]... locations) {
    return IntStream.range(0, locations.length)
        .mapToObj(predict(model, locations)::draws)
        .toArray(double[][]::new);
  }
}

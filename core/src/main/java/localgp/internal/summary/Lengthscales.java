package localgp.internal.summary;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.input.InputMap;
import localgp.internal.model.ProcessModel;

/** The scales of a sum's kernels, which {@link ProcessModel#theta} blends into one. */
public final class Lengthscales {
  private Lengthscales() {}

  /**
   * Of each kernel over all the inputs, the theta along an active input, in its own units, at the
   * centre of the data.
   */
  public static List<Double> squared(ProcessModel process, int input) {
    InputMap inputs = process.inputs();
    int scale = inputs.activeInputs().indexOf(input);
    int feature = Arrays.stream(inputs.scaleOfFeature()).boxed().toList().indexOf(scale);
    double rate = inputs.rate(input);
    return IntStream.range(0, process.fullKernels())
        .mapToObj(kernel -> process.metric(kernel).thetaAlong(feature) / (rate * rate))
        .toList();
  }
}

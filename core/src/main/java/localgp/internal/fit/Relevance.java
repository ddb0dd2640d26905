package localgp.internal.fit;

import java.util.Arrays;
import java.util.List;
import localgp.internal.input.Category;
import localgp.internal.input.Encoding;
import localgp.internal.input.Gappy;
import localgp.internal.input.Logarithm;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;

/** Which inputs matter, as the lengthscales tell it. */
public final class Relevance {
  private Relevance() {}

  /**
   * Each input's standard deviation in lengthscales, as a share of their sum. This ranks how fast
   * the response changes along the inputs; it is not a variance decomposition.
   */
  public static double[] of(Design design, Parameters parameters) {
    Moments[] spreads = design.moments();
    double[] spans = new double[spreads.length];
    List<Double> theta = parameters.theta();
    Arrays.setAll(spans, i -> spreads[i].deviation() / Math.sqrt(theta.get(i)));
    for (Encoding encoding : parameters.process().inputs().encodings()) {
      // Other encodings give features that spread over about one unit, whatever the input's does.
      if (encoding instanceof Category
          || encoding instanceof Logarithm
          || encoding instanceof Gappy) {
        int input = encoding.inputs().get(0);
        spans[input] = 1 / (encoding.rate(input) * Math.sqrt(theta.get(input)));
      }
    }
    double total = Arrays.stream(spans).sum();
    return Arrays.stream(spans)
        .map(span -> total > 0 ? span / total : 1.0 / spans.length)
        .toArray();
  }
}

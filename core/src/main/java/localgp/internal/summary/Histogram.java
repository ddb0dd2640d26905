package localgp.internal.summary;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;

/** The share of the values in each bin. */
public record Histogram(Bins bins, List<Double> shares) {
  private static final int MOST_BINS = 40;

  /** Of a function of the responses that are not discounted. */
  public static Histogram of(Design design, ProcessModel process, DoubleUnaryOperator function) {
    double[] values =
        Arrays.stream(KeptRows.sample(design, process))
            .mapToDouble(row -> function.applyAsDouble(design.response()[row]))
            .toArray();
    Bins bins = Bins.over(values, (int) Math.min(MOST_BINS, Math.ceil(Math.sqrt(values.length))));
    double[] counts = new double[bins.count()];
    Arrays.stream(values).forEach(value -> counts[bins.of(value)]++);
    return new Histogram(bins, Arrays.stream(counts).mapToObj(n -> n / values.length).toList());
  }
}

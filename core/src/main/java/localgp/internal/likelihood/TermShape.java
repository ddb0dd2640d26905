package localgp.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Values;

/**
 * The sizes of a {@link ConditionalLikelihood}'s terms, and the order of the numbers in a row of
 * one: each kernel's axes before theta and shear, the linear terms, and then the six below.
 *
 * @param rows the rows of a term: the neighbours, then the row that is predicted from them
 * @param scaleOfAxis for each kernel and axis, which theta it takes
 */
public record TermShape(int rows, List<List<Integer>> scaleOfAxis, int firstTerm, int terms) {
  public static TermShape of(
      int rows, Values values, IntFunction<int[]> scaleOfFeature, int terms) {
    List<List<Integer>> scales =
        IntStream.range(0, values.kernels())
            .mapToObj(
                kernel ->
                    Arrays.stream(Metric.scaleOfAxis(values, kernel, scaleOfFeature.apply(kernel)))
                        .boxed()
                        .toList())
            .toList();
    return new TermShape(rows, scales, scales.stream().mapToInt(List::size).sum(), terms);
  }

  public int kernels() {
    return scaleOfAxis.size();
  }

  public int axes(int kernel) {
    return scaleOfAxis.get(kernel).size();
  }

  public int firstAxis(int kernel) {
    return kernel == 0 ? 0 : firstAxis(kernel - 1) + axes(kernel - 1);
  }

  /** The response less the intercept. */
  public int response() {
    return firstTerm() + terms;
  }

  /** The factor on the nugget. */
  public int relativeNoise() {
    return response() + 1;
  }

  /** The variance of the known measurement error. */
  public int knownNoise() {
    return response() + 2;
  }

  /** One less than the repeats that the response is the mean of. */
  public int repeatFreedom() {
    return response() + 3;
  }

  /** Their squared deviations from that mean, over one repeat's factor on the nugget. */
  public int repeatSquares() {
    return response() + 4;
  }

  /** The number of the row's kind, which picks its share of {@link Parameter#NOISES}. */
  public int kind() {
    return response() + 5;
  }

  public int width() {
    return response() + 6;
  }
}

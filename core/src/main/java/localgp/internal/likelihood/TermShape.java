package localgp.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Values;

/**
 * The sizes of a {@link ConditionalLikelihood}'s terms, and the order of the numbers in a row of
 * one: each kernel's axes before theta and shear, the linear terms, and then the five below.
 *
 * @param rows the rows of a term: the neighbours, then the row that is predicted from them
 * @param scaleOfAxis for each kernel and axis, which theta it takes
 */
public record TermShape(int rows, List<List<Integer>> scaleOfAxis, int terms) {
  public static TermShape of(int rows, Values values, int[] scaleOfFeature, int terms) {
    return new TermShape(
        rows,
        IntStream.range(0, values.kernels())
            .mapToObj(
                kernel ->
                    Arrays.stream(Metric.scaleOfAxis(values, kernel, scaleOfFeature))
                        .boxed()
                        .toList())
            .toList(),
        terms);
  }

  public int kernels() {
    return scaleOfAxis.size();
  }

  public int axes() {
    return scaleOfAxis.get(0).size();
  }

  public int firstTerm() {
    return kernels() * axes();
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

  public int width() {
    return response() + 5;
  }
}

package localgp.internal.fit.estimate;

import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.fit.sample.PooledResponses;
import localgp.internal.fit.sample.Sample;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.TermShape;
import localgp.internal.likelihood.TermStrip;
import localgp.internal.model.Design;
import localgp.internal.model.NoiseField;
import localgp.internal.model.ProcessModel;

/**
 * The points of a {@link Sample} as the rows of a likelihood, under one process. For one thread.
 */
final class SampleRows implements TermStrip.RowSource {
  private final Sample sample;
  private final ProcessModel process;
  private final TermShape shape;
  private final List<Metric> directions;
  private final NoiseField.Evaluator field;
  private final double[] point;
  private final double[] features;
  private final double[] terms;

  private final PooledResponses pooled;

  SampleRows(Sample sample, ProcessModel process, TermShape shape) {
    this.sample = sample;
    this.process = process;
    this.shape = shape;
    Values values = process.values();
    directions =
        IntStream.range(0, values.kernels())
            .mapToObj(
                k ->
                    process
                        .with(
                            values
                                .filled(Parameter.THETA, k, shape.axes(k), 1)
                                .without(Parameter.SCALE, k)
                                .without(Parameter.SHEAR, k))
                        .metric(k))
            .toList();
    field = process.noise().evaluator();
    Design design = sample.design();
    point = new double[design.inputs()];
    features = new double[shape.firstTerm()];
    terms = new double[shape.terms()];
    pooled = sample.pooled(process.warp());
  }

  @Override
  public void copy(int at, double[] numbers) {
    sample.design().copyRow(sample.firstRow(at), point);
    for (int kernel = 0; kernel < directions.size(); kernel++) {
      if (kernel == 0 || kernel >= process.fullKernels()) {
        process.inputs(kernel).apply(sample.firstRow(at), point, features);
      }
      directions.get(kernel).apply(features, 0, numbers, shape.firstAxis(kernel));
    }
    process.terms().apply(point, terms);
    System.arraycopy(terms, 0, numbers, shape.firstTerm(), terms.length);
    double factor = field.factorAt(point);
    numbers[shape.response()] = pooled.mean(at) - process.values().get(Parameter.INTERCEPT);
    numbers[shape.relativeNoise()] = factor / pooled.worth(at);
    numbers[shape.kind()] = process.kinds().of(point);
    numbers[shape.knownNoise()] = pooled.knownNoise(at);
    // The spread of repeats with known errors is theirs, and says little about the nugget.
    boolean known = pooled.knownNoise(at) > 0;
    numbers[shape.repeatFreedom()] = known ? 0 : pooled.count(at) - 1;
    numbers[shape.repeatSquares()] = known ? 0 : pooled.squares(at) / factor;
  }
}

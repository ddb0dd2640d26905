package localgp.internal.fit.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import localgp.internal.fit.sample.Sample;
import localgp.internal.model.NoiseField;
import localgp.internal.model.ProcessModel;
import org.apache.commons.math3.ml.clustering.DoublePoint;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.Well19937c;

/** Places the centres of a {@link NoiseField} where the rows are. */
final class NoiseCentres {
  private static final int POINTS_PER_CENTRE = 20;
  private static final int ITERATIONS = 8;

  private NoiseCentres() {}

  /** A field that is 1 everywhere, whose centres lie about one unit from their neighbours. */
  static NoiseField spreadOver(Sample sample, ProcessModel process, int count) {
    int features = process.inputs().features();
    double[] scales = process.featureWeights();
    List<DoublePoint> points = new ArrayList<>();
    double[] point = new double[sample.design().inputs()];
    for (int i = 0; i < Math.min(sample.points(), POINTS_PER_CENTRE * count); i++) {
      double[] mapped = new double[features];
      sample.design().copyRow(sample.firstRow(i), point);
      process.inputs().apply(point, mapped);
      Arrays.setAll(mapped, f -> mapped[f] * scales[f]);
      points.add(new DoublePoint(mapped));
    }
    EuclideanDistance distance = new EuclideanDistance();
    List<double[]> centres =
        new KMeansPlusPlusClusterer<DoublePoint>(count, ITERATIONS, distance, new Well19937c(1))
            .cluster(points).stream().map(cluster -> cluster.getCenter().getPoint()).toList();
    double spacing =
        centres.stream()
                .mapToDouble(
                    a ->
                        centres.stream()
                            .mapToDouble(b -> distance.compute(a, b))
                            .filter(d -> d > 0)
                            .min()
                            .orElse(1))
                .sum()
            / centres.size();
    return new NoiseField(
        process.inputs(),
        Arrays.stream(scales).map(scale -> scale / spacing).boxed().toList(),
        centres.stream()
            .flatMapToDouble(Arrays::stream)
            .map(value -> value / spacing)
            .boxed()
            .toList(),
        Collections.nCopies(centres.size(), 0.0));
  }
}

package localgp.internal.model;

import static localgp.internal.simd.Simd.LOOPS;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import localgp.internal.input.InputMap;
import localgp.internal.saved.Fields;
import org.apache.commons.math3.util.FastMath;

/**
 * A smooth factor on the nugget. Its logarithm at features f is the mean of {@code logs}, each
 * weighted by exp(-|s f - centre|^2). So it stays within the values at the centres, however far
 * out.
 *
 * @param scales s, one per feature
 * @param centres one scaled point after another
 */
public record NoiseField(
    InputMap inputs, List<Double> scales, List<Double> centres, List<Double> logs)
    implements Serializable {
  /** The factor 1 everywhere. */
  public static final NoiseField EVEN =
      new NoiseField(InputMap.NONE, List.of(), List.of(), List.of());

  public boolean isEven() {
    return logs.isEmpty();
  }

  /** Evaluates the field. For one thread. */
  public Evaluator evaluator() {
    return new Evaluator(this);
  }

  /** The field's numbers as arrays, with scratch space. */
  public static final class Evaluator {
    private final InputMap inputs;
    private final double[] scales;
    private final double[][] columns;
    private final double[] logs;
    private final double[] features;
    private final double[] weights;

    private Evaluator(NoiseField field) {
      inputs = field.inputs;
      scales = field.scales.stream().mapToDouble(scale -> scale).toArray();
      logs = field.logs.stream().mapToDouble(log -> log).toArray();
      columns = new double[scales.length][logs.length];
      for (int i = 0; i < field.centres.size(); i++) {
        columns[i % scales.length][i / scales.length] = field.centres.get(i);
      }
      features = new double[scales.length];
      weights = new double[logs.length];
    }

    public double factorAt(double[] point) {
      return logs.length == 0 ? 1 : FastMath.exp(LOOPS.dot(weightsAt(point), logs, logs.length));
    }

    /** Adds a multiple of the factor's derivative by each input. */
    public void addSlopes(double[] point, double multiple, double[] byInput) {
      if (logs.length == 0) {
        return;
      }
      double log = LOOPS.dot(weightsAt(point), logs, logs.length);
      double[] byFeature = new double[scales.length];
      for (int i = 0; i < byFeature.length; i++) {
        for (int j = 0; j < logs.length; j++) {
          byFeature[i] += weights[j] * (logs[j] - log) * columns[i][j];
        }
        byFeature[i] *= 2 * scales[i] * multiple * FastMath.exp(log);
      }
      inputs.pullBack(point, byFeature, byInput);
    }

    /** The centres' weights, which sum to 1. The array is reused. */
    public double[] weightsAt(double[] point) {
      inputs.apply(point, features);
      Arrays.setAll(features, i -> Math.max(-1e100, Math.min(1e100, features[i] * scales[i])));
      LOOPS.squaredDistances(columns, features, weights, 0, weights.length);
      double least = Double.POSITIVE_INFINITY;
      for (double distance : weights) {
        least = Math.min(least, distance);
      }
      for (int j = 0; j < weights.length; j++) {
        weights[j] -= least;
      }
      LOOPS.decay(weights, 0, weights.length);
      double sum = 0;
      for (double weight : weights) {
        sum += weight;
      }
      for (int j = 0; j < weights.length; j++) {
        weights[j] /= sum;
      }
      return weights;
    }
  }

  Fields save() {
    return new Fields()
        .put("inputs", inputs.save())
        .put("scales", scales)
        .put("centres", centres)
        .put("logs", logs);
  }

  static NoiseField load(Fields saved) {
    return new NoiseField(
        InputMap.load(saved.children("inputs")),
        saved.numbers("scales"),
        saved.numbers("centres"),
        saved.numbers("logs"));
  }
}

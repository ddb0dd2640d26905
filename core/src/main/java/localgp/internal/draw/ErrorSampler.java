package localgp.internal.draw;

import static localgp.internal.simd.Loops.STRIP_LANES;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Metric;
import localgp.internal.patch.Patch;
import localgp.internal.patch.PatchPosterior;
import localgp.internal.search.SearchSpace;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.FastMath;

/**
 * Draws the errors of kriging (Matheron's rule): a {@link PriorField} g at a location, less what
 * the sub-design predicts there from g plus noise at its rows. A row has the same noise in every
 * sub-design, so errors that share rows are correlated as the real ones are. For one thread.
 */
public final class ErrorSampler {

  /**
   * Few of the waves suit a covariance whose shape is far from the global one. So a map's log
   * singular values are drawn in to this sum of squares about their mean, and that to this size.
   */
  private static final double MOST_STRETCH = 0.8;

  private static final double MOST_SCALE = 1.5;

  /**
   * A sub-design that is ready to draw from. Immutable.
   *
   * @param whitened by draw, -L^-1 times the prior draw with its noise at the rows
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Prepared(Patch patch, double[][] amplitudes, double[][] whitened) {}

  /** Is told of each location's errors, by draw, and of their variance. */
  public interface Listener {
    void accept(int number, double[] errors, double variance);
  }

  private final SearchSpace space;
  private final PriorField field;
  private final PriorField.Evaluator evaluator;
  private final PatchPosterior posterior;
  private final int width;
  private final double[] sums;

  // Neighbouring sub-designs share most rows. A position has one slot, which others may take.
  private final int[] keptPositions;
  private final double[][] keptRows;

  /** For sub-designs of up to so many rows. It keeps so many bytes of the rows' draws. */
  public ErrorSampler(SearchSpace space, PriorField field, int size, long keptBytes) {
    this.space = space;
    this.field = field;
    evaluator = field.new Evaluator();
    width = space.covariance().width();
    posterior = new PatchPosterior(width, size, false);
    sums = new double[field.draws() * STRIP_LANES];
    keptPositions = new int[1 + (int) (keptBytes / Double.BYTES / field.draws())];
    keptRows = new double[keptPositions.length][];
    Arrays.fill(keptPositions, -1);
  }

  public Prepared prepare(Patch given) {
    Patch patch = withinReach(given);
    double[][] amplitudes = field.amplitudes(patch);
    double[][] rows =
        field.adapted()
            ? noisyRows(patch.positions(), amplitudes, patch.noiseFactor())
            : keptRows(patch.positions());
    double[][] whitened = new double[field.draws()][rows.length];
    double[] strip = new double[rows.length * STRIP_LANES];
    for (int first = 0; first < whitened.length; first += STRIP_LANES) {
      for (int j = 0; j < rows.length; j++) {
        System.arraycopy(rows[j], first, strip, j * STRIP_LANES, STRIP_LANES);
      }
      patch.solveLanes(strip);
      for (int u = 0; u < strip.length; u++) {
        whitened[first + u % STRIP_LANES][u / STRIP_LANES] = -strip[u];
      }
    }
    return new Prepared(patch, amplitudes, whitened);
  }

  /** The patch, or the one nearest to it whose covariance the field's waves can give. */
  private Patch withinReach(Patch patch) {
    List<Metric> metrics =
        field.adapted()
            ? patch.metrics().stream().map(ErrorSampler::withinReach).toList()
            : List.of();
    return metrics.equals(patch.metrics()) ? patch : patch.with(space, metrics);
  }

  private static Metric withinReach(Metric metric) {
    SingularValueDecomposition parts = new SingularValueDecomposition(metric.matrix());
    double[] logs = Arrays.stream(parts.getSingularValues()).map(FastMath::log).toArray();
    Moments moments = Moments.of(logs);
    double shrink = Math.min(1, Math.sqrt(MOST_STRETCH / (logs.length * moments.variance())));
    double scale = Math.max(-MOST_SCALE, Math.min(MOST_SCALE, moments.mean()));
    if (shrink == 1 && scale == moments.mean()) {
      return metric;
    }
    Arrays.setAll(logs, axis -> FastMath.exp(scale + shrink * (logs[axis] - moments.mean())));
    return new Metric(MatrixUtils.createRealDiagonalMatrix(logs).multiply(parts.getVT()));
  }

  private double[][] keptRows(int[] positions) {
    double[][] rows = new double[positions.length][];
    Arrays.setAll(rows, j -> keptRows[positions[j] % keptRows.length]);
    int[] lacking =
        IntStream.range(0, rows.length)
            .filter(j -> keptPositions[positions[j] % keptRows.length] != positions[j])
            .toArray();
    double[][] made =
        noisyRows(
            Arrays.stream(lacking).map(j -> positions[j]).toArray(), field.globalAmplitudes(), 1);
    for (int at = 0; at < lacking.length; at++) {
      int position = positions[lacking[at]];
      rows[lacking[at]] = made[at];
      keptRows[position % keptRows.length] = made[at];
      keptPositions[position % keptRows.length] = position;
    }
    return rows;
  }

  private double[][] noisyRows(int[] positions, double[][] amplitudes, double noiseFactor) {
    double[][] rows =
        evaluator.at(
            positions.length, (point, j) -> space.copyPoint(positions[j], point), amplitudes);
    for (int j = 0; j < rows.length; j++) {
      Variates random =
          new Variates(field.key(PriorField.Use.ROW_NOISE, space.tree().row(positions[j])));
      double deviation = Math.sqrt(noiseFactor * space.noise(positions[j]));
      for (int draw = 0; draw < rows[j].length; draw++) {
        rows[j][draw] += deviation * random.normal();
      }
    }
    return rows;
  }

  /**
   * The prior draws at all the points, which lie one after another, where every patch has the same.
   * Otherwise none.
   */
  public double[][] commonPrior(double[] points) {
    return evaluator.at(
        field.adapted() ? 0 : points.length / width,
        (point, i) -> System.arraycopy(points, i * width, point, 0, width),
        field.globalAmplitudes());
  }

  /** Draws at the chosen points, given their {@link #commonPrior}. */
  public void draw(
      Prepared prepared, double[] points, double[][] common, int[] chosen, Listener listener) {
    double[][] errors =
        field.adapted()
            ? evaluator.at(
                chosen.length,
                (point, at) -> System.arraycopy(points, chosen[at] * width, point, 0, width),
                prepared.amplitudes)
            : Arrays.stream(chosen).mapToObj(i -> common[i].clone()).toArray(double[][]::new);
    for (int first = 0; first < chosen.length; first += STRIP_LANES) {
      int lanes = Math.min(STRIP_LANES, chosen.length - first);
      for (int lane = 0; lane < lanes; lane++) {
        posterior.set(prepared.patch, lane, points, chosen[first + lane] * width);
      }
      posterior.condition(prepared.patch);
      Arrays.fill(sums, 0);
      posterior.addMeans(prepared.patch, prepared.whitened, sums);
      for (int lane = 0; lane < lanes; lane++) {
        double[] own = errors[first + lane];
        for (int draw = 0; draw < own.length; draw++) {
          own[draw] += sums[draw * STRIP_LANES + lane];
        }
        listener.accept(first + lane, own, posterior.remaining(lane));
      }
    }
  }
}

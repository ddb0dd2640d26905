package localgp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A draw from a known process, with training and test rows. A fit <i>holds</i> if it comes near an
 * oracle that knows the process: at most 1.3 times its error against the noise-free truth, at most
 * 1.5 times as wide, and at most 0.07 less coverage in each region.
 */
public final class Situation {

  private final double[][] train;
  private final double[][] test;
  private final ToDoubleBiFunction<double[], double[]> covariance;
  private final ToDoubleFunction<double[]> noiseSd;
  private final double[] truth;
  private final double[] observed;
  private DoubleUnaryOperator link = z -> z;
  private UnaryOperator<double[]> shown = point -> point;

  public Situation(
      Random random,
      double[][] train,
      double[][] test,
      ToDoubleBiFunction<double[], double[]> covariance,
      ToDoubleFunction<double[]> noiseSd) {

    this.train = train;
    this.test = test;
    this.covariance = covariance;
    this.noiseSd = noiseSd;
    double[][] all =
        Stream.concat(Arrays.stream(train), Arrays.stream(test)).toArray(double[][]::new);
    truth = new DenseProcess(covariance, all, row -> 1e-9).draw(random);
    observed =
        IntStream.range(0, all.length)
            .mapToDouble(
                row -> truth[row] + noiseSd.applyAsDouble(all[row]) * random.nextGaussian())
            .toArray();
  }

  /** The user sees this increasing function of the process. */
  public Situation through(DoubleUnaryOperator function) {
    link = function;
    return this;
  }

  /** The user gives the test locations in another way. */
  public Situation withLocationsAs(UnaryOperator<double[]> change) {
    shown = change;
    return this;
  }

  public double[] responses() {
    return Arrays.stream(observed, 0, train.length).map(link).toArray();
  }

  public LocalGP fit(String names, double[] responses, String options) {
    return LocalGP.fit(List.of(names.split(",", -1)), train, responses, Models.settings(options));
  }

  public void assertHolds(String names, String options) {
    assertHolds(fit(names, responses(), options), point -> true);
  }

  /** {@code region} cuts the test rows in two. */
  public void assertHolds(LocalGP model, Predicate<double[]> region) {
    DenseProcess oracle =
        new DenseProcess(covariance, train, row -> Math.pow(noiseSd.applyAsDouble(train[row]), 2));
    double[] whitened = oracle.whiten(observed);
    List<Prediction> ours =
        model.predictAll(Arrays.stream(test).map(shown).toArray(double[][]::new));
    double[] squares = new double[2];
    double[] widths = new double[2];
    double[][] covered = new double[2][3];
    for (int i = 0; i < test.length; i++) {
      double[] best = oracle.predict(whitened, test[i]);
      double noise = noiseSd.applyAsDouble(test[i]);
      double sd = Math.sqrt(best[1] + noise * noise);
      double[][] answers = {
        {ours.get(i).mean(), ours.get(i).lower(), ours.get(i).upper()},
        {
          expected(best[0], sd),
          link.applyAsDouble(best[0] - 1.96 * sd),
          link.applyAsDouble(best[0] + 1.96 * sd)
        }
      };
      double y = link.applyAsDouble(observed[train.length + i]);
      double[] counts = covered[region.test(test[i]) ? 0 : 1];
      counts[2]++;
      for (int who = 0; who < 2; who++) {
        squares[who] += Math.pow(answers[who][0] - expected(truth[train.length + i], noise), 2);
        widths[who] += answers[who][2] - answers[who][1];
        counts[who] += answers[who][1] <= y && y <= answers[who][2] ? 1 : 0;
      }
    }
    String chosen = model.findings().toString();
    assertThat(Math.sqrt(squares[0] / squares[1])).as("error, with " + chosen).isLessThan(1.3);
    assertThat(widths[0] / widths[1]).as("width, with " + chosen).isLessThan(1.5);
    for (double[] counts : covered) {
      assertThat(counts[0])
          .as("coverage, with " + chosen)
          .isGreaterThanOrEqualTo(Math.min(counts[1], 0.95 * counts[2]) - 0.07 * counts[2]);
    }
  }

  /** The mean of the link under a normal distribution, by the trapezoid rule. */
  private double expected(double mean, double sd) {
    return IntStream.rangeClosed(-60, 60)
            .mapToDouble(k -> link.applyAsDouble(mean + sd * k / 10) * Math.exp(-k * k / 200.0))
            .sum()
        / (10 * Math.sqrt(2 * Math.PI));
  }
}

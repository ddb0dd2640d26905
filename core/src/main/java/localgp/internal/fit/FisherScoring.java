package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.kernel.Correlation;
import localgp.internal.likelihood.ConditionalTerms;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Maximises the conditional likelihood over the logarithms of theta, the nugget and the power, by
 * damped Fisher scoring within bounds. A weak prior keeps what the data cannot tell finite.
 */
final class FisherScoring {
  static final double LEAST_NUGGET = 1e-10;
  static final double MOST_NUGGET = 1e4;
  private static final double LEAST_THETA = 1e-14;
  private static final double MOST_THETA = 1e10;
  private static final double LEAST_POWER = 0.1;

  /** The prior on each log theta is normal, about lengthscales of three standard deviations. */
  private static final double PRIOR_MEAN = 2;

  private static final double PRIOR_PRECISION = 1.0 / 25;
  private static final double LONGEST_STEP = 2.5;

  /** A covariance with its log posterior, which is negative infinity if it is singular. */
  record Estimate(Covariance covariance, double objective, ConditionalTerms terms) {}

  private final Neighborhoods neighborhoods;
  private final Unknowns unknowns;
  private final boolean tied;

  /** With {@code tied}, the thetas move by one common factor. */
  FisherScoring(Neighborhoods neighborhoods, Unknowns unknowns, boolean tied) {
    this.tied = tied;
    this.neighborhoods = neighborhoods;
    this.unknowns = unknowns;
  }

  /** Steps until the likelihood gains less than {@code tolerance}, or the steps are used up. */
  Estimate maximise(Covariance start, int mostSteps, double tolerance) {
    Estimate best = evaluate(start);
    double damping = 1e-4;
    for (int step = 0; step < mostSteps && Double.isFinite(best.objective()); step++) {
      Estimate trial = evaluate(step(best, damping));
      double gain = trial.objective() - best.objective();
      if (gain > 0) {
        best = trial;
      }
      if (Math.abs(gain) < tolerance) {
        break;
      }
      damping = gain > 0 ? Math.max(1e-6, damping / 5) : Math.max(0.02, damping * 10);
    }
    return best;
  }

  /** Also sets the process variance, unless it is given. */
  Estimate evaluate(Covariance covariance) {
    ConditionalTerms terms = neighborhoods.sum(covariance);
    double variance = unknowns.givenVariance().orElse(terms.bestVariance());
    double objective = terms.logLikelihood(variance);
    for (double theta : covariance.theta()) {
      double offset = StrictMath.log(theta) - PRIOR_MEAN;
      objective -= unknowns.theta() ? PRIOR_PRECISION * offset * offset / 2 : 0;
    }
    return new Estimate(
        new Covariance(covariance.correlation(), covariance.theta(), covariance.nugget(), variance),
        Double.isFinite(objective) ? objective : Double.NEGATIVE_INFINITY,
        terms);
  }

  private Covariance step(Estimate from, double damping) {
    Covariance covariance = from.covariance();
    int inputs = covariance.theta().size();
    double[] values =
        layout(covariance.thetaArray(), covariance.nugget(), covariance.correlation().power());
    double[] low = layout(repeat(LEAST_THETA, inputs), LEAST_NUGGET, LEAST_POWER);
    double[] high = layout(repeat(MOST_THETA, inputs), MOST_NUGGET, 2);
    double[] gradient = new double[values.length];
    Arrays.setAll(
        gradient,
        p ->
            from.terms().gradient(p, covariance.variance())
                - (p < inputs ? PRIOR_PRECISION * (StrictMath.log(values[p]) - PRIOR_MEAN) : 0));
    List<int[]> free = new ArrayList<>();
    if (unknowns.theta() && tied) {
      free.add(IntStream.range(0, inputs).toArray());
    }
    for (int p = 0; p < values.length; p++) {
      boolean open =
          p < inputs
              ? unknowns.theta() && !tied
              : p == inputs ? unknowns.nugget() : unknowns.power();
      if (open && (gradient[p] < 0 ? values[p] > low[p] : values[p] < high[p])) {
        free.add(new int[] {p});
      }
    }
    double[] step = solve(from.terms(), gradient, free, damping);
    for (int i = 0; i < step.length; i++) {
      for (int p : free.get(i)) {
        values[p] = Math.max(low[p], Math.min(high[p], values[p] * StrictMath.exp(step[i])));
      }
    }
    return new Covariance(
        new Correlation(covariance.correlation().family(), values[inputs + 1]),
        Arrays.stream(values, 0, inputs).boxed().toList(),
        values[inputs],
        covariance.variance());
  }

  /** A coordinate whose step is too long is stiffened, so that it does not hold back the others. */
  private double[] solve(
      ConditionalTerms terms, double[] gradient, List<int[]> free, double damping) {
    int n = free.size();
    double[] right = new double[n];
    double[][] information = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int p : free.get(i)) {
        right[i] += gradient[p];
        for (int j = 0; j < n; j++) {
          for (int q : free.get(j)) {
            information[i][j] += terms.information(p, q, unknowns.givenVariance().isEmpty());
          }
        }
      }
      information[i][i] = Math.abs(information[i][i]) * (1 + damping) + PRIOR_PRECISION;
    }
    double[] step = new double[n];
    boolean tooLong = n > 0;
    while (tooLong) {
      step =
          new LUDecomposition(MatrixUtils.createRealMatrix(information), 0)
              .getSolver()
              .solve(new ArrayRealVector(right))
              .toArray();
      tooLong = false;
      for (int i = 0; i < n; i++) {
        double excess = Math.abs(step[i]) / LONGEST_STEP;
        if (excess > 1) {
          information[i][i] += (information[i][i] * 0.02 + 0.01) * Math.min(excess, 1e6);
          tooLong = true;
        }
      }
    }
    return step;
  }

  /** The order of {@link ConditionalTerms}. */
  private static double[] layout(double[] theta, double nugget, double power) {
    double[] values = Arrays.copyOf(theta, theta.length + 2);
    values[theta.length] = nugget;
    values[theta.length + 1] = power;
    return values;
  }

  private static double[] repeat(double value, int count) {
    double[] values = new double[count];
    Arrays.fill(values, value);
    return values;
  }
}

package localgp.internal.frozen;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import localgp.internal.fit.estimate.Ascent;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.Term;
import localgp.internal.model.Design;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;

/**
 * Maximises a conditional likelihood over the logarithms of the nugget and the power, where they
 * are open, by damped Fisher scoring within their ranges.
 */
final class FisherScoring {
  private static final int MOST_STEPS = 16;
  private static final double TOLERANCE = 1;
  private static final double LONGEST_STEP = 2.5;

  /** Added to the information, so that a parameter which the data cannot tell takes no leap. */
  private static final double RIDGE = 1.0 / 25;

  /** Fixed, so that the sum's rounding does not depend on the number of cores. */
  private static final int PARTS = 16;

  /** Values with their log likelihood, which is negative infinity if a matrix is singular. */
  record Estimate(Values values, double objective, NuggetScores scores) {}

  private final Design points;
  private final List<Term> terms;
  private final List<Parameter> open;
  private final OptionalDouble givenVariance;

  FisherScoring(
      Design points, List<Term> terms, List<Parameter> open, OptionalDouble givenVariance) {
    this.points = points;
    this.terms = terms;
    this.open = open;
    this.givenVariance = givenVariance;
  }

  Estimate maximise(Values start) {
    Estimate best = evaluate(start);
    double damping = 1e-4;
    for (int step = 0;
        step < MOST_STEPS && !open.isEmpty() && Double.isFinite(best.objective());
        step++) {
      Estimate trial = evaluate(step(best, damping));
      double gain = trial.objective() - best.objective();
      best = gain > 0 ? trial : best;
      if (Math.abs(gain) < TOLERANCE) {
        break;
      }
      damping = gain > 0 ? Math.max(1e-6, damping / 5) : Math.max(0.02, damping * 10);
    }
    return best;
  }

  /** Also sets the process variance, unless it is given. */
  private Estimate evaluate(Values values) {
    List<NuggetScores> parts =
        IntStream.range(0, PARTS).parallel().mapToObj(part -> sum(values, part)).toList();
    NuggetScores scores = parts.get(0);
    parts.subList(1, PARTS).forEach(scores::add);
    double variance = givenVariance.orElse(scores.bestVariance());
    double objective = scores.logLikelihood(variance);
    return new Estimate(
        values.with(Parameter.VARIANCE, variance),
        Double.isFinite(objective) ? objective : Double.NEGATIVE_INFINITY,
        scores);
  }

  private NuggetScores sum(Values values, int part) {
    NuggetScores sum = new NuggetScores(values, open, Ascent.NEIGHBORS + 1);
    for (int t = part; t < terms.size(); t += PARTS) {
      int[] term = terms.get(t).rows();
      double[][] inputs = new double[term.length][points.inputs()];
      IntStream.range(0, term.length).forEach(i -> points.copyRow(term[i], inputs[i]));
      sum.add(inputs, Arrays.stream(term).mapToDouble(row -> points.response()[row]).toArray());
    }
    return sum;
  }

  private Values step(Estimate from, double damping) {
    Values values = from.values();
    List<Parameter> free = open.stream().filter(parameter -> !isHeld(from, parameter)).toList();
    double[] step = free.isEmpty() ? new double[0] : solve(from, free, damping);
    for (int i = 0; i < step.length; i++) {
      Parameter parameter = free.get(i);
      values =
          values.with(parameter, parameter.clamp(values.get(parameter) * StrictMath.exp(step[i])));
    }
    return values;
  }

  private static double gradient(Estimate at, Parameter parameter) {
    return at.scores().gradient(parameter, at.values().get(Parameter.VARIANCE));
  }

  /** Whether a parameter lies at an end of its range, and the likelihood rises beyond it. */
  private static boolean isHeld(Estimate at, Parameter parameter) {
    double value = at.values().get(parameter);
    return gradient(at, parameter) < 0 ? value <= parameter.low() : value >= parameter.high();
  }

  /** A parameter whose step is too long is stiffened, so that it does not hold back the other. */
  private double[] solve(Estimate from, List<Parameter> free, double damping) {
    RealVector gradient =
        new ArrayRealVector(free.stream().mapToDouble(p -> gradient(from, p)).toArray());
    double[][] information = new double[free.size()][];
    for (int i = 0; i < information.length; i++) {
      Parameter first = free.get(i);
      information[i] =
          free.stream()
              .mapToDouble(
                  second -> from.scores().information(first, second, givenVariance.isEmpty()))
              .toArray();
      information[i][i] = Math.abs(information[i][i]) * (1 + damping) + RIDGE;
    }
    while (true) {
      double[] step =
          new LUDecomposition(MatrixUtils.createRealMatrix(information), 0)
              .getSolver()
              .solve(gradient)
              .toArray();
      if (Arrays.stream(step).noneMatch(length -> Math.abs(length) > LONGEST_STEP)) {
        return step;
      }
      for (int i = 0; i < step.length; i++) {
        double excess = Math.abs(step[i]) / LONGEST_STEP;
        information[i][i] +=
            excess > 1 ? (information[i][i] * 0.02 + 0.01) * Math.min(excess, 1e6) : 0;
      }
    }
  }
}

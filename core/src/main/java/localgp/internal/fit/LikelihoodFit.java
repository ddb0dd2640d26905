package localgp.internal.fit;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import localgp.internal.holdout.Importance;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.ConditionalLikelihood;
import localgp.internal.likelihood.QuasiNewton;
import localgp.internal.likelihood.Term;
import localgp.internal.likelihood.TermShape;
import localgp.internal.likelihood.TermStrip;
import localgp.internal.likelihood.Unknown;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * Estimates a process by the conditional likelihood, finding neighbours anew as its metric moves.
 */
final class LikelihoodFit {
  /** The terms that all scales share, and those that the finest has besides. */
  private static final int TERMS = 3_600;

  private static final int FINEST_TERMS = 1_200;

  /** A small design has fewer terms, in step with its points down to this share. */
  private static final double LEAST_SHARE = 0.4;

  private static final int FULL_POINTS = 10_000;

  /** Changes are explored on one in so many terms. */
  private static final int EXPLORING_STRIDE = 3;

  /** The terms share rows, so chance alone gives about this rise for each further unknown. */
  private static final double RISE_PER_UNKNOWN = 0.5;

  /** Weighted terms count for fewer, and chance gives more. */
  private static final double RISE_PER_UNKNOWN_IF_WEIGHTED = 1.2;

  private static final double LEAST_RISE = 4;

  /** The points on which the first, rough scales are found. */
  private static final int PILOT_POINTS = 12_800;

  private static final int PILOT_ROUNDS = 3;
  private static final int MOST_ROUNDS = 3;
  private static final int MOST_TURNING_ROUNDS = 6;
  private static final int MOST_STEPS = 30;

  /** One climb begins no further round after so many multiply-adds. */
  private static final double MOST_WORK = 2.5e10;

  /** The likelihood is only known to within about this for each unknown. */
  private static final double TOLERANCE_PER_UNKNOWN = 0.025;

  private static final int EXPLORING_STEPS = 14;

  /** Neighbours are found again once distances in one direction have grown so much on another's. */
  private static final double STALE = 2.5;

  /** A process, with its log posterior on some terms. */
  record Fitted(ProcessModel process, double objective, int unknowns, boolean converged) {}

  private final Sample sample;
  private final Given given;
  private @Nullable ProcessModel termsOwner;
  private List<Term> terms = List.of();
  private boolean converged = true;
  private double[] importance = new double[0];

  /** The multiply-adds so far, roughly. Unlike the time, it is the same on every machine. */
  private double work;

  LikelihoodFit(Sample sample, Given given) {
    this.sample = sample;
    this.given = given;
  }

  /** From a neutral guess: rough scales on a few points, then the best family. */
  ProcessModel first(ProcessModel guess) {
    ProcessModel pilot =
        guess.terms().features() == 0 ? guess : LinearTerms.withRoughSlopes(guess, sample.design());
    for (int round = 0; round < PILOT_ROUNDS && !given.theta(); round++) {
      List<Term> few =
          neighborhoods(pilot, Math.min(sample.points(), PILOT_POINTS))
              .terms(scaled(TERMS) / EXPLORING_STRIDE, 0, importance);
      pilot = maximise(pilot, few, Unknowns.Freedom.PILOT, 8, 2).process();
      if (round == 0) {
        ProcessModel rough = pilot;
        int[] pool =
            IntStream.range(0, Math.min(Importance.POOL, sample.points()))
                .map(sample::firstRow)
                .toArray();
        importance = Importance.sizes(() -> new DesignIndex(sample.design(), rough), pool);
      }
    }
    return refit(
        withBestFamily(pilot, 0, Unknowns.Freedom.AXES, termsFor(pilot)), Unknowns.Freedom.AXES);
  }

  private int scaled(int count) {
    return (int)
        (count * Math.max(LEAST_SHARE, Math.min(1, sample.points() / (double) FULL_POINTS)));
  }

  /** Climbs from a process, in rounds until its neighbours hold. */
  ProcessModel refit(ProcessModel start, Unknowns.Freedom freedom) {
    boolean turning = freedom.mayTurn() && start.values().has(Parameter.DIRECTIONS, 0);
    ProcessModel process = start;
    double limit = work + MOST_WORK;
    for (int round = 0;
        round < (turning ? MOST_TURNING_ROUNDS : MOST_ROUNDS) && work < limit;
        round++) {
      Fitted fitted =
          maximise(
              process, termsFor(process), freedom, turning ? EXPLORING_STEPS : MOST_STEPS, 1.5);
      process = fitted.process();
      converged = fitted.converged();
      if (converged && !isStale(process)) {
        break;
      }
    }
    return process;
  }

  /** Tries the next smoother and rougher families for one kernel, while the likelihood rises. */
  ProcessModel withBestFamily(ProcessModel start, int kernel, Unknowns.Freedom freedom) {
    return withBestFamily(start, kernel, freedom, fewTermsFor(start));
  }

  private ProcessModel withBestFamily(
      ProcessModel start, int kernel, Unknowns.Freedom freedom, List<Term> few) {
    if (given.family()) {
      return start;
    }
    Fitted best = maximise(start, few, freedom, EXPLORING_STEPS, 1);
    int own = Given.FAMILIES.indexOf(start.values().families().get(kernel));
    for (int step = 1;
        step >= -1 && best.process().values().families().equals(start.values().families());
        step -= 2) {
      for (int next = own + step; next >= 0 && next < Given.FAMILIES.size(); next += step) {
        ProcessModel from = best.process();
        Fitted trial =
            maximise(
                from.with(from.values().withFamily(kernel, Given.FAMILIES.get(next))),
                few,
                freedom,
                EXPLORING_STEPS,
                1);
        if (!(trial.objective() > best.objective())) {
          break;
        }
        best = trial;
      }
    }
    return best.process();
  }

  /** A quick climb from a start, on a few of the terms of {@code base}. */
  Fitted explore(ProcessModel base, ProcessModel start, Unknowns.Freedom freedom) {
    return maximise(start, fewTermsFor(base), freedom, EXPLORING_STEPS, 1);
  }

  /**
   * The best of some richer starts after a quick climb, if it is clearly likelier than the base.
   */
  Optional<ProcessModel> promising(
      ProcessModel base, List<ProcessModel> starts, Unknowns.Freedom freedom) {
    return promising(base, Unknowns.Freedom.AXES, starts, freedom);
  }

  /** The same, where the base climbs with a freedom of its own. */
  Optional<ProcessModel> promising(
      ProcessModel base,
      Unknowns.Freedom ofBase,
      List<ProcessModel> starts,
      Unknowns.Freedom freedom) {
    Fitted plain = explore(base, base, ofBase);
    double chance = importance.length == 0 ? RISE_PER_UNKNOWN : RISE_PER_UNKNOWN_IF_WEIGHTED;
    return starts.stream()
        .map(start -> explore(base, start, freedom))
        .max(Comparator.comparingDouble(Fitted::objective))
        .filter(
            best ->
                best.objective() - plain.objective()
                    > LEAST_RISE + chance * (best.unknowns() - plain.unknowns()))
        .map(Fitted::process);
  }

  private List<Term> fewTermsFor(ProcessModel process) {
    List<Term> all = termsFor(process);
    return IntStream.iterate(0, t -> t < all.size(), t -> t + EXPLORING_STRIDE)
        .mapToObj(all::get)
        .toList();
  }

  /** The {@link Importance} of the sample's first points, if it has any. */
  double[] importance() {
    return importance;
  }

  /** Whether the last {@link #refit} came to rest. */
  boolean converged() {
    return converged;
  }

  private List<Term> termsFor(ProcessModel process) {
    if (isStale(process)) {
      terms =
          neighborhoods(process, sample.points())
              .terms(scaled(TERMS), scaled(FINEST_TERMS), importance);
      termsOwner = process;
    }
    return terms;
  }

  private boolean isStale(ProcessModel process) {
    ProcessModel owner = termsOwner;
    if (owner == null
        || !owner.inputs().equals(process.inputs())
        || owner.values().kernels() != process.values().kernels()) {
      return true;
    }
    return IntStream.range(0, process.values().kernels())
        .anyMatch(
            kernel ->
                distortion(owner.metric(kernel).matrix(), process.metric(kernel).matrix()) > STALE);
  }

  /** The most that one direction is stretched against another, among those that count in either. */
  private static double distortion(RealMatrix before, RealMatrix after) {
    RealMatrix root =
        new CholeskyDecomposition(floored(before), Double.POSITIVE_INFINITY, 0).getL();
    RealMatrix other =
        new CholeskyDecomposition(floored(after), Double.POSITIVE_INFINITY, 0).getL();
    return new SingularValueDecomposition(MatrixUtils.inverse(root).multiply(other))
        .getConditionNumber();
  }

  /** A'A with a trace of 1, and every direction counted at least a little. */
  private static RealMatrix floored(RealMatrix map) {
    RealMatrix square = map.transpose().multiply(map);
    return square
        .scalarMultiply(1 / square.getTrace())
        .add(MatrixUtils.createRealIdentityMatrix(square.getRowDimension()).scalarMultiply(1e-4));
  }

  private Neighborhoods neighborhoods(ProcessModel process, int points) {
    return new Neighborhoods(
        sample.embedded(process, points),
        process.inputs().features(),
        point -> sample.groups().label(sample.firstRow(point)));
  }

  private Fitted maximise(
      ProcessModel start,
      List<Term> chosen,
      Unknowns.Freedom freedom,
      int steps,
      double tolerance) {
    TermShape shape =
        TermShape.of(
            Neighborhoods.NEIGHBORS + 1,
            start.values(),
            start.inputs().scaleOfFeature(),
            start.terms().features());
    ConditionalLikelihood likelihood = new ConditionalLikelihood(shape, true);
    likelihood.use(TermStrip.of(shape, chosen, new SampleRows(sample, start, shape)));
    double deviation = sample.pooled(start.warp()).deviation();
    List<Unknown> unknowns = Unknowns.of(start, given, freedom, deviation);
    Values values = Folding.opened(start, unknowns);
    values = given.variance().isPresent() ? values : likelihood.withBestVariance(values);
    QuasiNewton.Estimate estimate =
        new QuasiNewton(likelihood, unknowns)
            .maximise(values, steps, Math.max(tolerance, TOLERANCE_PER_UNKNOWN * unknowns.size()));
    work +=
        (double) estimate.evaluations()
            * chosen.size()
            * shape.rows()
            * (shape.rows() * (shape.rows() + 2.0 * shape.width()) + 2 * unknowns.size());
    values = estimate.values();
    if (start.terms().features() > 0) {
      values =
          values.with(
              Parameter.SLOPE_ERROR,
              0,
              Metric.flatten(likelihood.errorOf(values, Unknowns.slopes(start, deviation))));
    }
    return new Fitted(
        Folding.closed(start.with(values)),
        estimate.objective(),
        unknowns.size(),
        estimate.converged());
  }
}

package localgp.internal.fit.estimate;

import java.util.List;
import java.util.function.Function;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.sample.Sample;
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
import localgp.settings.Kernel;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Climbs a likelihood of a sample's points, from one process to a likelier one of the same form.
 */
public final class Ascent {
  /** The rows that each term is conditioned on. */
  public static final int NEIGHBORS = 30;

  /** Neighbours are found again once distances in one direction have grown so much on another's. */
  private static final double STALE = 2.5;

  /**
   * A process, with its log posterior on some terms.
   *
   * @param unknowns less the slopes' variances, which seldom leave their prior
   * @param work about the multiply-adds that it took, which unlike the time are the same anywhere
   */
  public record Fitted(
      ProcessModel process, double objective, int unknowns, boolean converged, double work) {
    /** With a process whose likelihood is the same. */
    public Fitted with(ProcessModel other) {
      return new Fitted(other, objective, unknowns, converged, work);
    }
  }

  private final Sample sample;
  private final Given given;
  private final int neighbors;
  private final int parts;

  /** The terms are summed in so many parts, which the cores share. */
  public Ascent(Sample sample, Given given, int neighbors, int parts) {
    this.neighbors = neighbors;
    this.sample = sample;
    this.given = given;
    this.parts = parts;
  }

  /** Climbs until a step promises less than {@code tolerance}, or the steps are used up. */
  public Fitted climb(
      ProcessModel start, List<Term> terms, List<Unknown> unknowns, int steps, double tolerance) {
    TermShape shape =
        TermShape.of(
            neighbors + 1,
            start.values(),
            kernel -> start.inputs(kernel).scaleOfFeature(),
            start.terms().features());
    ConditionalLikelihood likelihood = new ConditionalLikelihood(shape, parts);
    likelihood.use(TermStrip.of(shape, terms, new SampleRows(sample, start, shape)));
    Values values = Folding.opened(start, unknowns);
    values = given.variance().isPresent() ? values : likelihood.withBestVariance(values);
    QuasiNewton.Estimate estimate =
        new QuasiNewton(likelihood, unknowns).maximise(values, steps, tolerance);
    values = estimate.values();
    List<Unknown> slopes =
        unknowns.stream().filter(u -> u.parameter() == Parameter.SLOPES).toList();
    if (!slopes.isEmpty()) {
      values =
          values.with(Parameter.SLOPE_ERROR, 0, Metric.flatten(likelihood.errorOf(values, slopes)));
    }
    double perRow = shape.rows() * (shape.rows() + 2.0 * shape.width()) + 2 * unknowns.size();
    return new Fitted(
        Folding.closed(start.with(values)),
        estimate.objective(),
        (int) unknowns.stream().filter(u -> u.parameter() != Parameter.SLOPE_VARIANCE).count(),
        estimate.converged(),
        (double) estimate.evaluations() * terms.size() * shape.rows() * perRow);
  }

  /**
   * Tries the next smoother and rougher families for one kernel, while the likelihood rises. Too
   * smooth a kernel does more harm than too rough a one, so it must rise by a {@code margin} more.
   */
  public Fitted withBestFamily(
      Fitted start, int kernel, double margin, Function<ProcessModel, Fitted> climb) {
    Fitted best = start;
    List<Kernel> families = start.process.values().families();
    int own = Given.FAMILIES.indexOf(families.get(kernel));
    for (int step = 1;
        step >= -1 && !given.family() && best.process.values().families().equals(families);
        step -= 2) {
      for (int next = own + step; next >= 0 && next < Given.FAMILIES.size(); next += step) {
        Values values = best.process.values().withFamily(kernel, Given.FAMILIES.get(next));
        Fitted trial = climb.apply(best.process.with(values));
        if (!(trial.objective > best.objective + step * margin)) {
          break;
        }
        best = trial;
      }
    }
    return best;
  }

  /** Whether the rows that are nearest under one metric are no longer so under another. */
  public static boolean isStale(Metric before, Metric after) {
    return new SingularValueDecomposition(MatrixUtils.inverse(root(before)).multiply(root(after)))
            .getConditionNumber()
        > STALE;
  }

  /**
   * The Cholesky factor of A'A with a trace of 1, and every direction counted at least a little.
   */
  private static RealMatrix root(Metric metric) {
    RealMatrix square = metric.matrix().transpose().multiply(metric.matrix());
    RealMatrix floored =
        square
            .scalarMultiply(1 / square.getTrace())
            .add(
                MatrixUtils.createRealIdentityMatrix(square.getRowDimension())
                    .scalarMultiply(1e-4));
    return new CholeskyDecomposition(floored, Double.POSITIVE_INFINITY, 0).getL();
  }
}

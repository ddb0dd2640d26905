package localgp.internal.patch;

import java.util.function.IntFunction;
import localgp.internal.input.Encoding;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Covariance;
import localgp.internal.model.Embedding;
import localgp.internal.model.ProcessModel;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * Gives a probe its place in a season, and a source. Neither follows linearly from the first
 * kernel's axes, so the probe's move is taken back to the plain numbers among the user's inputs.
 * For one thread.
 */
final class ProbeTerms {
  private final ProcessModel process;
  private final IntFunction<double[]> inputs;
  private final Embedding embedding;
  private final DecompositionSolver toFeatures;

  ProbeTerms(ProcessModel process, IntFunction<double[]> inputs) {
    this.process = process;
    this.inputs = inputs;
    embedding = new Embedding(process);
    toFeatures = new LUDecomposition(process.metric(0).matrix(), 0).getSolver();
  }

  /** For a probe that made this move from the point at a position. The sources take turns. */
  void complete(double[] probe, int position, double[] move, int turn) {
    double[] point = inputs.apply(position);
    RealVector moved = toFeatures.solve(new ArrayRealVector(move));
    int feature = 0;
    for (Encoding encoding : process.inputs().encodings()) {
      if (encoding instanceof Linear linear) {
        point[linear.input()] += moved.getEntry(feature) * linear.unit();
      }
      feature += encoding.inputs().size();
    }
    int source = turn % process.kinds().count();
    if (process.source().isPresent() && source > 0) {
      point[process.source().getAsInt()] = process.kinds().values().get(source - 1);
    }
    Covariance covariance = embedding.covariance();
    double[] axes = new double[probe.length];
    embedding.apply(point, axes);
    for (int kernel :
        process
            .searchedKernels()
            .subList(process.fullKernels(), process.searchedKernels().size())) {
      System.arraycopy(
          axes,
          covariance.firstAxis(kernel),
          probe,
          covariance.firstAxis(kernel),
          covariance.axes(kernel));
    }
    System.arraycopy(
        axes,
        covariance.firstTerm(),
        probe,
        covariance.firstTerm(),
        probe.length - covariance.firstTerm());
  }
}

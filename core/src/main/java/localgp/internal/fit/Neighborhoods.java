package localgp.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.index.Scaling;
import localgp.internal.likelihood.ConditionalTerms;
import localgp.internal.model.Design;

/**
 * The terms of the conditional likelihood: a few thousand rows, each with its nearest neighbours in
 * one of several random subsets. Neighbours from all the rows alone would show only the finest
 * scale, and the fit would fail across gaps.
 */
final class Neighborhoods {
  private static final int TERMS = 2_000;

  /** Terms of at most this many inputs are cheap, so three times as many are taken. */
  private static final int FEW_INPUTS = 4;

  private static final int NEIGHBORS = 30;

  /** The terms are shared among the subsets of at least this many rows. */
  private static final int LARGE_SUBSET = 200;

  /** Smaller ones add few terms, but only they tell the process variance from the lengthscales. */
  private static final int LEAST_SUBSET = 4;

  /** Fixed, so that the sum's rounding does not depend on the number of cores. */
  private static final int PARTS = 16;

  private static final class Term {
    final double[][] points;
    final double[] responses;

    Term(Design design, int[] rows) {
      points = new double[rows.length][design.inputs()];
      responses = new double[rows.length];
      for (int i = 0; i < rows.length; i++) {
        design.copyRow(rows[i], points[i]);
        responses[i] = design.response()[rows[i]];
      }
    }
  }

  private final List<Term> terms;

  /** Finds neighbours in the space that theta scales, among at most the first {@code rows}. */
  Neighborhoods(Sample sample, int rows, List<Double> theta) {
    List<Integer> sizes =
        IntStream.iterate(rows, size -> size >= LEAST_SUBSET, size -> size / 2).boxed().toList();
    int large =
        (int) sizes.stream().filter(size -> size >= Math.min(LARGE_SUBSET, rows / 4)).count();
    int count = (sample.inputs() <= FEW_INPUTS ? 3 : 1) * TERMS / large;
    terms =
        sizes.parallelStream()
            .flatMap(size -> terms(sample.subset(size), theta, count).stream())
            .toList();
  }

  private static List<Term> terms(Design subset, List<Double> theta, int count) {
    KdTree tree = new KdTree(new Scaling(subset, theta).apply(subset), subset.inputs());
    NearestRows nearest = new NearestRows(tree, true);
    double[] point = new double[subset.inputs()];
    int[] targets = new int[Math.min(count, subset.rows())];
    for (int position = 0; position < tree.size(); position++) {
      int fromLast = tree.size() - 1 - tree.row(position);
      if (fromLast < targets.length) {
        targets[fromLast] = position;
      }
    }
    Term[] terms = new Term[targets.length];
    for (int t = 0; t < targets.length; t++) {
      tree.copyPoint(targets[t], point);
      nearest.find(point, NEIGHBORS, targets[t]);
      int[] rows = new int[nearest.count() + 1];
      for (int rank = 0; rank < nearest.count(); rank++) {
        rows[rank] = tree.row(nearest.position(rank));
      }
      rows[nearest.count()] = tree.row(targets[t]);
      terms[t] = new Term(subset, rows);
    }
    return Arrays.asList(terms);
  }

  ConditionalTerms sum(Covariance covariance) {
    List<ConditionalTerms> parts =
        IntStream.range(0, PARTS).parallel().mapToObj(part -> sum(covariance, part)).toList();
    parts.subList(1, PARTS).forEach(parts.get(0)::add);
    return parts.get(0);
  }

  private ConditionalTerms sum(Covariance covariance, int part) {
    ConditionalTerms sum =
        new ConditionalTerms(
            covariance.correlation(), covariance.thetaArray(), covariance.nugget(), NEIGHBORS + 1);
    for (int t = part; t < terms.size(); t += PARTS) {
      sum.add(terms.get(t).points, terms.get(t).responses);
    }
    return sum;
  }
}

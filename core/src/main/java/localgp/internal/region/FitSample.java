package localgp.internal.region;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.input.Moments;

/**
 * The rows that a partitioned design is fitted on. Single rows show the long scales. But they lie
 * far apart, so most of the sample is whole neighbourhoods, which show the finest scale and the
 * errors of a prediction at the design's own density.
 *
 * <p>No metric is known yet, so a neighbourhood is a ball in the standardised inputs.
 */
public final class FitSample implements Serializable {
  private static final long serialVersionUID = 1;

  /** Several times the candidates of a patch, so that most of the rows lie well inside. */
  private static final int NEIGHBORHOOD_ROWS = 2_000;

  private static final int SINGLES = Sampling.FIT_ROWS / 4;
  private static final int NEIGHBORHOODS = (Sampling.FIT_ROWS - SINGLES) / NEIGHBORHOOD_ROWS;

  /** A ball is measured on at least so many sampled rows. */
  private static final int LEAST_SEEN = 8;

  /** Keeps squared distances within the range of the tree's floats. */
  private static final double FARTHEST = 1e15;

  private final Sampling sampling;
  private final int[] inputs;
  private final double[] means;
  private final double[] units;
  private final KdTree centres;

  /** By centre: the squared radius, and the share that is taken of the rows at just that radius. */
  private final double[] limits = new double[NEIGHBORHOODS];

  private final double[] tied = new double[NEIGHBORHOODS];

  /** Whether the sample of rows is the whole design, which is then fitted as it is. */
  public static boolean isWhole(Sampling sampling) {
    return sampling.rows() <= Sampling.FIT_ROWS;
  }

  /**
   * For a design that is not {@link #isWhole}.
   *
   * @param sampled its sample of rows
   * @param inputs those that enter the distance
   */
  public FitSample(Sampling sampling, List<double[]> sampled, int[] inputs) {
    this.sampling = sampling;
    this.inputs = inputs;
    Moments[] moments =
        Arrays.stream(inputs)
            .mapToObj(
                input -> Moments.of(sampled.stream().mapToDouble(row -> row[input]).toArray()))
            .toArray(Moments[]::new);
    means = Arrays.stream(moments).mapToDouble(Moments::mean).toArray();
    units = Arrays.stream(moments).mapToDouble(Moments::unit).toArray();
    centres = tree(luckiest(sampled, NEIGHBORHOODS));
    KdTree all = tree(sampled);
    NearestRows nearest = new NearestRows(all, true);
    int seen = Math.max(LEAST_SEEN, (int) Math.ceil(NEIGHBORHOOD_ROWS * sampling.rowShare()));
    double[] centre = new double[inputs.length];
    for (int at = 0; at < NEIGHBORHOODS; at++) {
      centres.copyPoint(at, centre);
      nearest.find(centre, seen, -1);
      double limit = all.squaredDistance(nearest.position(nearest.count() - 1), centre);
      // Repeats of one point may be more than the driver holds.
      long ties =
          IntStream.range(0, all.size())
              .filter(i -> all.squaredDistance(i, centre) == limit)
              .count();
      limits[at] = limit;
      tied[at] = Math.min(1, (double) seen / ties);
    }
  }

  private List<double[]> luckiest(List<double[]> rows, int count) {
    return rows.stream()
        .sorted(Comparator.comparingDouble(row -> Lots.ofRow(row, sampling.seed())))
        .limit(count)
        .toList();
  }

  private KdTree tree(List<double[]> rows) {
    double[] points = new double[rows.size() * inputs.length];
    for (int at = 0; at < rows.size(); at++) {
      standardise(rows.get(at), points, at * inputs.length);
    }
    return new KdTree(points, inputs.length);
  }

  private void standardise(double[] row, double[] out, int at) {
    for (int axis = 0; axis < inputs.length; axis++) {
      double value = (row[inputs[axis]] - means[axis]) / units[axis];
      out[at + axis] = Double.isNaN(value) ? 0 : Math.max(-FARTHEST, Math.min(FARTHEST, value));
    }
  }

  /** A numbered row in the ball about a centre. */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  public record Neighbor(int centre, double squaredDistance, double[] row)
      implements Serializable {}

  /** Those of some numbered rows that lie in the ball about their nearest centre. */
  public List<Neighbor> neighbors(Iterator<double[]> numbered) {
    List<Neighbor> found = new ArrayList<>();
    NearestRows nearest = new NearestRows(centres, true);
    double[] point = new double[inputs.length];
    while (numbered.hasNext()) {
      double[] row = numbered.next();
      standardise(row, point, 0);
      nearest.find(point, 1, -1);
      int centre = nearest.position(0);
      double distance = centres.squaredDistance(centre, point);
      if (distance < limits[centre]
          || (distance == limits[centre] && Lots.ofRow(row, sampling.seed()) < tied[centre])) {
        found.add(new Neighbor(centre, distance, row));
      }
    }
    return found;
  }

  /**
   * The sample, in the table's order.
   *
   * @param neighbors of the whole design, in its order
   * @param landmarks rows that it must have
   */
  public List<double[]> rows(
      List<double[]> sampled, List<Neighbor> neighbors, Collection<double[]> landmarks) {
    NavigableSet<double[]> rows =
        new TreeSet<>(Comparator.comparingDouble((double[] row) -> row[row.length - 1]));
    rows.addAll(landmarks);
    rows.addAll(luckiest(sampled, SINGLES));
    int[] taken = new int[NEIGHBORHOODS];
    for (Neighbor neighbor :
        neighbors.stream().sorted(Comparator.comparingDouble(Neighbor::squaredDistance)).toList()) {
      if (taken[neighbor.centre]++ < NEIGHBORHOOD_ROWS) {
        rows.add(neighbor.row);
      }
    }
    return List.copyOf(rows);
  }
}

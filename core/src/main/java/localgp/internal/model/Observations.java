package localgp.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.kernel.Parameter;

/**
 * What a process is conditioned on: one transformed response for each point, with its noise.
 *
 * <p>Repeats of a point are pooled exactly. Rows with noise variances n_i say just what their mean
 * weighted by 1 / n_i says with the variance 1 / sum(1 / n_i). {@link Copies} say nothing.
 */
public final class Observations {
  /** The noise of a point whose rows are all discounted: it then has no weight. */
  public static final double IGNORED = 1e30;

  /** Stands for no noise at all in a weight, so that such rows share it equally. */
  private static final double LEAST_NOISE = 1e-200;

  private final int[] pointOfRow;
  private final int[] firstRows;
  private final double[] responses;
  private final double[] noise;

  public Observations(Design design, ProcessModel process) {
    pointOfRow =
        process.classic() ? IntStream.range(0, design.rows()).toArray() : Repeats.firstRows(design);
    firstRows = IntStream.range(0, design.rows()).filter(row -> pointOfRow[row] == row).toArray();
    Repeats.number(pointOfRow);
    responses = new double[firstRows.length];
    noise = new double[firstRows.length];
    Arrays.fill(noise, IGNORED);
    BitSet unused = firstRows.length == design.rows() ? new BitSet() : Copies.in(design);
    process.discounted().forEach(unused::set);

    double variance = process.values().get(Parameter.VARIANCE);
    PointNoise own = new PointNoise(process);
    double[] point = new double[design.inputs()];
    for (int row = unused.nextClearBit(0);
        row < design.rows();
        row = unused.nextClearBit(row + 1)) {
      design.copyRow(row, point);
      double known = errorVariance(design, process.warp(), row);
      add(
          pointOfRow[row],
          value(design, process.warp(), row),
          own.at(point) + (known > 0 && variance > 0 ? known / variance : 0));
    }
  }

  /**
   * A row's measurement of z: its transformed response, or what {@link StandIns stands in} for it.
   */
  public static double value(Design design, Warp warp, int row) {
    return design.standIns().isEmpty()
        ? warp.forward(design.response()[row])
        : design.standIns().get().values()[row];
  }

  /** The variance of that measurement, beside the process's own noise. */
  public static double errorVariance(Design design, Warp warp, int row) {
    return knownNoise(design, warp, row)
        + (design.standIns().isEmpty() ? 0 : design.standIns().get().variances()[row]);
  }

  /** The variance of a row's known measurement error, after the transform. */
  public static double knownNoise(Design design, Warp warp, int row) {
    double known = design.knownNoise(row);
    double slope = known == 0 ? 0 : warp.slope(design.response()[row], Math.sqrt(known));
    return known * slope * slope;
  }

  private void add(int point, double response, double rowNoise) {
    if (noise[point] == IGNORED) {
      responses[point] = response;
      noise[point] = Math.max(rowNoise, LEAST_NOISE);
      return;
    }
    double added = Math.max(rowNoise, LEAST_NOISE);
    double share = noise[point] / (noise[point] + added);
    responses[point] += share * (response - responses[point]);
    noise[point] = share * added;
  }

  public int points() {
    return firstRows.length;
  }

  public int pointOf(int row) {
    return pointOfRow[row];
  }

  public int firstRow(int point) {
    return firstRows[point];
  }

  public double response(int point) {
    return responses[point];
  }

  /** A point's noise variance, as a share of the process variance. */
  public double noise(int point) {
    return noise[point] <= LEAST_NOISE ? 0 : noise[point];
  }
}

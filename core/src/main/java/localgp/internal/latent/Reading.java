package localgp.internal.latent;

import localgp.internal.distribution.Link;
import localgp.internal.distribution.Tilt;
import localgp.internal.distribution.Warp;
import localgp.internal.model.Design;
import localgp.internal.model.Observations;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * One row of a {@link Block}, with its stand-in so far. That is the Gaussian measurement which
 * moves the mean and the variance of z just as the row does, given all the other rows.
 */
final class Reading {
  /** The share of the way that a stand-in moves at once. All move together, and would overshoot. */
  private static final double STEP = 0.7;

  /** A stand-in's variance keeps within this factor of z's own, so that no sum loses the other. */
  private static final double RANGE = 1e7;

  final int row;

  /** The variance of z about the process: its own noise, and any known error. */
  private final double noise;

  private final Warp warp;
  private final @Nullable Link link;
  private final double y;
  private final double side;

  /** The mean function, and what the exposure adds to it. */
  private final double mean;

  private final double offset;

  // Of z less both of those.
  private double value;
  private double variance;
  private double residual;
  private double logProbability;
  private boolean begun;

  Reading(Design design, int row, Warp warp, double mean, double offset, double noise) {
    this.row = row;
    this.warp = warp;
    this.mean = mean;
    this.offset = offset;
    this.noise = noise + Observations.knownNoise(design, warp, row);
    link = warp.link().orElse(null);
    y = design.response()[row];
    side = design.side(row);
  }

  private boolean isMeasured() {
    return link == null && side == 0;
  }

  /**
   * Revises the stand-in, given what all the others say of the process here.
   *
   * @return by how many of its deviations that moved the mean of z
   */
  double revise(double othersMean, double othersVariance) {
    double centre = mean + offset + othersMean;
    double spread = othersVariance + noise;
    Tilt tilt =
        link != null
            ? link.tilt(y, centre, spread)
            : side != 0
                ? Tilt.beyond(warp.forward(y), side, centre, spread)
                : Tilt.at(warp.forward(y), centre, spread);
    logProbability = tilt.logProbability();
    double before = residual;
    residual = othersMean + spread * tilt.pull();
    double moved = Math.abs(residual - before) / Math.sqrt(spread);
    if (isMeasured()) {
      value = warp.forward(y) - mean;
      return 0;
    }
    double curvature = Math.max(tilt.curvature(), 1 / (RANGE * spread));
    double precision = (begun ? STEP : 1) / Math.max(1 / curvature - spread, spread / RANGE);
    double kept = begun ? (1 - STEP) / variance : 0;
    variance = 1 / (precision + kept);
    value = variance * (precision * (othersMean + tilt.pull() / curvature) + kept * value);
    begun = true;
    return moved;
  }

  /** That of the stand-in as a measurement of the process. */
  double precision() {
    return 1 / (noise + variance);
  }

  /** The stand-in less the mean function. */
  double departure() {
    return value;
  }

  double value() {
    return isMeasured() ? warp.forward(y) : mean + value;
  }

  double variance() {
    return variance;
  }

  /** The expected z less the mean function. */
  double residual() {
    return residual;
  }

  /** Of the response in the user's units, given the other rows. */
  double logDensity() {
    return logProbability + (isMeasured() ? FastMath.log(warp.slope(y, Math.sqrt(noise))) : 0);
  }
}

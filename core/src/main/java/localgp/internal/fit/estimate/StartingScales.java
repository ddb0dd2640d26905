package localgp.internal.fit.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.fit.sample.PooledResponses;
import localgp.internal.fit.sample.Sample;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.ProcessModel;
import localgp.internal.task.Task;

/**
 * Reads short scales off the rows, before any likelihood. From a start where every scale is long, a
 * fast input looks like noise and has no slope to follow. So each input in turn is stretched, and
 * stays so if a row's nearest others then resemble it clearly more.
 */
public final class StartingScales {
  private static final List<Integer> STRETCHES = List.of(6, 36, 216, 1_296);
  private static final int PROBES = 600;
  private static final int NEIGHBORS = 3;

  /** The points times their features stay within this. */
  private static final int MOST_NUMBERS = 200_000;

  /** A stretch must leave at most this share of the differences. */
  private static final double CLEAR = 0.95;

  private final double[] features;
  private final int[] scaleOfFeature;
  private final PooledResponses responses;
  private final int points;

  private StartingScales(Sample sample, ProcessModel guess) {
    features = sample.featuresOf(guess.inputs());
    scaleOfFeature = guess.inputs().scaleOfFeature();
    responses = sample.pooled(guess.warp());
    points = Math.min(sample.points(), MOST_NUMBERS / scaleOfFeature.length);
  }

  /** The guess, with a shorter theta for each input that shows itself to be fast. */
  public static ProcessModel of(Sample sample, ProcessModel guess) {
    StartingScales scales = new StartingScales(sample, guess);
    double[] theta = guess.values().array(Parameter.THETA, 0);
    double least = scales.difference(theta);
    for (int input = 0; input < theta.length && theta.length > 1; input++) {
      List<double[]> trials = new ArrayList<>();
      for (int stretch : STRETCHES) {
        trials.add(theta.clone());
        trials.get(trials.size() - 1)[input] /= stretch * stretch;
      }
      List<Double> differences = trials.parallelStream().map(scales::difference).toList();
      if (Collections.min(differences) < CLEAR * least) {
        least = Collections.min(differences);
        theta = trials.get(differences.indexOf(least));
      }
    }
    return guess.with(guess.values().with(Parameter.THETA, 0, theta));
  }

  /** The sum of how far some responses lie from the mean of their nearest others. */
  private double difference(double[] theta) {
    Task.stopIfCancelled();
    int axes = scaleOfFeature.length;
    double[] factors =
        Arrays.stream(scaleOfFeature).mapToDouble(at -> 1 / Math.sqrt(theta[at])).toArray();
    double[] scaled = new double[points * axes];
    Arrays.setAll(scaled, at -> features[at] * factors[at % axes]);
    KdTree tree = new KdTree(scaled, axes);
    NearestRows nearest = new NearestRows(tree, true);
    double[] point = new double[axes];
    double sum = 0;
    for (int position = 0; position < points; position++) {
      if (tree.row(position) < PROBES) {
        tree.copyPoint(position, point);
        nearest.find(point, NEIGHBORS, position);
        double others =
            IntStream.range(0, NEIGHBORS)
                .mapToDouble(rank -> responses.mean(tree.row(nearest.position(rank))))
                .sum();
        sum += Math.abs(responses.mean(tree.row(position)) - others / NEIGHBORS);
      }
    }
    return sum;
  }
}

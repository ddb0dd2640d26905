package localgp.internal.outlier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.input.InputMap;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.FailedRuns;

/**
 * Finds where failed rows lie together. A failed row's ball reaches to the nearest good one. If a
 * share q of all rows failed at random, it would hold c further failed ones with the chance q^c.
 * Balls that chance explains are passed over. Distance is in the standardised inputs, since a
 * failure may hang on an input that the response does not.
 */
public final class FailedRegions {
  private static final double CHANCE = 0.01;

  /** Chance alone passes its share of the balls, so this many times as many must pass. */
  private static final double CLEAR = 10;

  private static final int MOST_FAILED = 20_000;
  private static final int MOST_GOOD = 200_000;
  private static final int MOST_BALLS = 2_000;

  /** Where nearly all rows fail, a ball of so many counts whatever its chance. */
  private static final int MOST_NEEDED = 200;

  private FailedRegions() {}

  private record Ball(int position, double squaredRadius) {}

  /** The failed rows are the design's blanks, and those whose response is one of the codes. */
  public static FailedRuns of(Design design, InputMap inputs, List<Double> codes) {
    if (codes.isEmpty() && design.blanks().isEmpty()) {
      return FailedRuns.NONE;
    }
    IntPredicate coded = row -> codes.contains(design.response()[row] + 0.0);
    int[] good =
        thinned(IntStream.range(0, design.rows()).filter(coded.negate()).toArray(), MOST_GOOD);
    double[] failed =
        design.features(
            inputs,
            thinned(IntStream.range(0, design.rows()).filter(coded).toArray(), MOST_FAILED));
    if (!design.blanks().isEmpty()) {
      Design blanks =
          Design.ofRows(
              design.blanks().toArray(double[][]::new), new double[design.blanks().size()]);
      int[] some = thinned(IntStream.range(0, blanks.rows()).toArray(), MOST_FAILED);
      failed =
          DoubleStream.concat(Arrays.stream(failed), Arrays.stream(blanks.features(inputs, some)))
              .toArray();
    }
    KdTree tree = tree(failed, inputs);
    List<Ball> balls = balls(tree, tree(design.features(inputs, good), inputs));
    return new FailedRuns(
        codes,
        inputs,
        balls.stream()
            .flatMap(
                ball ->
                    IntStream.range(0, tree.inputs())
                        .mapToObj(axis -> tree.coordinate(ball.position, axis)))
            .toList(),
        balls.stream().map(Ball::squaredRadius).toList());
  }

  private static int[] thinned(int[] rows, int most) {
    SplittableRandom random = new SplittableRandom(0);
    return Arrays.stream(rows).filter(row -> random.nextDouble() * rows.length < most).toArray();
  }

  private static KdTree tree(double[] features, InputMap inputs) {
    Arrays.setAll(
        features, at -> Math.max(-Embedding.FARTHEST, Math.min(Embedding.FARTHEST, features[at])));
    return new KdTree(features, inputs.features());
  }

  private static List<Ball> balls(KdTree failed, KdTree good) {
    double share = (double) failed.size() / (failed.size() + good.size());
    int needed =
        (int) Math.min(MOST_NEEDED, Math.ceil(StrictMath.log(CHANCE) / StrictMath.log(share)));
    NearestRows nearestGood = new NearestRows(good, true);
    NearestRows nearestFailed = new NearestRows(failed, true);
    // A run that was tried again is no further sign.
    double[] point = new double[failed.inputs()];
    nearestFailed.hide(at -> failed.squaredDistance(at, point) == 0);
    List<Ball> balls = new ArrayList<>();
    for (int at = 0; at < failed.size(); at++) {
      failed.copyPoint(at, point);
      nearestGood.find(point, 1, -1);
      nearestFailed.find(point, Math.max(2, needed), -1);
      if (nearestFailed.count() >= Math.max(2, needed)
          && nearestFailed.squaredDistance(nearestFailed.count() - 1)
              < nearestGood.squaredDistance(0)) {
        balls.add(new Ball(at, nearestGood.squaredDistance(0)));
      }
    }
    if (balls.size() < CLEAR * CHANCE * failed.size()) {
      return List.of();
    }
    return Arrays.stream(thinned(IntStream.range(0, balls.size()).toArray(), MOST_BALLS))
        .mapToObj(balls::get)
        .toList();
  }
}

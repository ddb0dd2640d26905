package localgp.benchmarks;

import java.util.Arrays;
import localgp.internal.predict.Predictor;

/**
 * Prints, as CSV, the milliseconds per location of both exact methods on the paper's 6-D example.
 * They take turns in one JVM, since a shared cache's speed drifts by more than they may differ.
 */
public final class BoundGain {
  private static final int ROUNDS = 15;

  private BoundGain() {}

  public static void main(String[] arguments) {
    PaperExample example = PaperExample.cube();
    System.out.println("theta,exhaustive,max_distance");
    for (String theta : new String[] {"0.15", "15"}) {
      String options = "size=30 theta=" + theta + " method=";
      Predictor exhaustive = example.model(options + "exhaustive").newPredictor();
      Predictor bounded = example.model(options + "max-distance").newPredictor();
      double[][] times = new double[2][2 * ROUNDS];
      for (int round = 0; round < 2 * ROUNDS; round++) {
        times[0][round] = milliseconds(exhaustive, example.locations);
        times[1][round] = milliseconds(bounded, example.locations);
      }
      System.out.println(theta + "," + settled(times[0]) + "," + settled(times[1]));
    }
  }

  private static double milliseconds(Predictor predictor, double[][] locations) {
    long start = System.nanoTime();
    Arrays.stream(locations).forEach(location -> predictor.predict(location, 1));
    return (System.nanoTime() - start) / 1e6 / locations.length;
  }

  /** The median of the later half of the rounds; the earlier half warms up. */
  static double settled(double[] rounds) {
    return Arrays.stream(rounds).skip(rounds.length / 2).sorted().toArray()[rounds.length / 4];
  }
}

package localgp.internal.cli;

import java.util.Arrays;
import java.util.SplittableRandom;
import localgp.LocalGP;
import localgp.internal.task.Task;
import localgp.settings.Settings;

/**
 * Fits made-up rows on a spare core while Spark starts, so that the user's fit finds its loops
 * compiled. Nothing comes of that fit, and closing stops it.
 */
final class WarmUp implements AutoCloseable {
  private static final int ROWS = 1_000;

  private final Task<?> fit = Task.start(1, WarmUp::fit);

  static LocalGP fit() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] inputs = new double[ROWS][];
    Arrays.setAll(inputs, row -> random.doubles(2).toArray());
    double[] response = new double[ROWS];
    Arrays.setAll(
        response,
        row ->
            Math.sin(9 * inputs[row][0]) * Math.cos(7 * inputs[row][1]) + random.nextDouble(0.1));
    return LocalGP.fit(inputs, response, Settings.defaults());
  }

  @Override
  public void close() {
    fit.cancel();
  }
}

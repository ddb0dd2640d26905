package localgp;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.settings.Settings;

/** Short ways to make test data and models. */
public final class Models {
  private Models() {}

  /** From options such as {@code "kernel=gaussian size=30"}. */
  public static Settings settings(String options) {
    Settings settings = Settings.defaults();
    for (String option : options.split(" ", -1)) {
      String[] parts = option.split("=", 2);
      settings = option.isEmpty() ? settings : settings.with(parts[0], parts[1]);
    }
    return settings;
  }

  public static Emulator fit(Design design, String options) {
    return Fitter.fit(design, settings(options));
  }

  /** Points in the unit cube. */
  public static double[][] uniform(Random random, int rows, int inputs) {
    double[][] points = new double[rows][];
    Arrays.setAll(points, row -> random.doubles(inputs).toArray());
    return points;
  }

  public static Design design(double[][] points, ToDoubleFunction<double[]> response) {
    return Design.ofRows(points, Arrays.stream(points).mapToDouble(response).toArray());
  }

  /** A smooth function of every input. */
  public static double waves(double[] point) {
    double sum = 0;
    for (int input = 0; input < point.length; input++) {
      sum += Math.sin(3 * point[input] + input) / (input + 1);
    }
    return sum;
  }
}

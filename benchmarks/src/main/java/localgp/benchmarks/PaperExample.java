package localgp.benchmarks;

import java.util.Arrays;
import java.util.stream.Stream;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.settings.Settings;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/** One of the paper's two examples. Its searches depend on no response, so that is zero. */
final class PaperExample {
  final Design design;
  final double[][] locations;
  private final String options;

  private PaperExample(double[][] points, double[][] locations, String options) {
    design = Design.ofRows(points, new double[points.length]);
    this.locations = locations;
    this.options = "kernel=gaussian nugget=0 process-variance=1 candidates=all " + options;
  }

  /** A 50 by 50 grid on [-10, 10]^2, and 100 Sobol locations. */
  static PaperExample plane() {
    double[][] grid = new double[2_500][];
    Arrays.setAll(grid, row -> new double[] {tick(row % 50), tick(row / 50)});
    return new PaperExample(grid, sobol(2, 1, 100, 10), "theta=3 neighbors=8 features=200");
  }

  /** 50,000 Sobol points in [-1, 1]^6, and the next 20 as locations. */
  static PaperExample cube() {
    return new PaperExample(
        sobol(6, 1, 50_000, 1), sobol(6, 50_001, 20, 1), "theta=0.15 neighbors=30 features=300");
  }

  private static double tick(int index) {
    return -10 + 20.0 * index / 49;
  }

  private static double[][] sobol(int inputs, int first, int count, double halfWidth) {
    return Stream.generate(new SobolSequenceGenerator(inputs)::nextVector)
        .skip(first)
        .limit(count)
        .map(unit -> Arrays.stream(unit).map(u -> (2 * u - 1) * halfWidth).toArray())
        .toArray(double[][]::new);
  }

  /** The example's model, with further options such as {@code "method=feature size=31"}. */
  Emulator model(String further) {
    return model(design, options + " " + further);
  }

  static Emulator model(Design design, String options) {
    Settings settings = Settings.defaults();
    for (String option : options.split(" ", -1)) {
      String[] parts = option.split("=", 2);
      settings = settings.with(parts[0], parts[1]);
    }
    return Fitter.fit(design, settings);
  }
}

package localgp.benchmarks;

import static java.lang.Math.PI;
import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;

import java.util.Random;
import java.util.function.ToDoubleFunction;

/** Standard test functions of the computer experiments literature, on the unit cube. */
final class TestFunctions {
  private TestFunctions() {}

  /** A piston's cycle time; 7 inputs. */
  static double piston(double[] x) {
    double mass = 30 + 30 * x[0];
    double area = 0.005 + 0.015 * x[1];
    double startVolume = 0.002 + 0.008 * x[2];
    double spring = 1_000 + 4_000 * x[3];
    double pressure = 90_000 + 20_000 * x[4];
    double gas = pressure * startVolume * (290 + 6 * x[5]) / (340 + 20 * x[6]);
    double force = pressure * area + 19.62 * mass - spring * startVolume / area;
    double volume = area / (2 * spring) * (sqrt(force * force + 4 * spring * gas) - force);
    return 2 * PI * sqrt(mass / (spring + area * area * gas / (volume * volume)));
  }

  /** The reach of a four-segment arm; 8 inputs, with a cusp at zero. */
  static double robotArm(double[] x) {
    double angle = 0;
    double across = 0;
    double up = 0;
    for (int segment = 0; segment < 4; segment++) {
      angle += 2 * PI * x[segment];
      across += x[4 + segment] * cos(angle);
      up += x[4 + segment] * sin(angle);
    }
    return Math.hypot(across, up);
  }

  /** Friedman's function of the first 5 inputs. */
  static double friedman(double[] x) {
    return 10 * sin(PI * x[0] * x[1]) + 20 * pow(x[2] - 0.5, 2) + 10 * x[3] + 5 * x[4];
  }

  /** Sobol's g function, which has a kink along each input, ever weaker. */
  static double kinks(double[] x) {
    double product = 1;
    for (int input = 0; input < x.length; input++) {
      product *= (Math.abs(4 * x[input] - 2) + input * input) / (1 + input * input);
    }
    return product;
  }

  /** Gramacy's exponential: flat but for one corner; 2 inputs. */
  static double corner(double[] x) {
    double a = 8 * x[0] - 2;
    double b = 8 * x[1] - 2;
    return a * exp(-a * a - b * b);
  }

  /** A sum of random waves with nearly the Matern covariance of smoothness {@code twiceNu / 2}. */
  static ToDoubleFunction<double[]> field(Random random, int inputs, int twiceNu, double range) {
    double[][] waves = new double[3_000][inputs + 1];
    for (double[] wave : waves) {
      double chiSquare = 0;
      for (int i = 0; i < twiceNu; i++) {
        chiSquare += pow(random.nextGaussian(), 2);
      }
      for (int input = 0; input < inputs; input++) {
        wave[input] = random.nextGaussian() * sqrt(twiceNu / chiSquare) / range;
      }
      wave[inputs] = 2 * PI * random.nextDouble();
    }
    return x -> {
      double sum = 0;
      for (double[] wave : waves) {
        double phase = wave[inputs];
        for (int input = 0; input < inputs; input++) {
          phase += wave[input] * x[input];
        }
        sum += cos(phase);
      }
      return sum * sqrt(2.0 / waves.length);
    };
  }
}

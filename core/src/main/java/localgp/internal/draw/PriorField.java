package localgp.internal.draw;

import static localgp.internal.simd.Loops.STRIP_LANES;
import static localgp.internal.simd.Simd.LOOPS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import localgp.internal.kernel.Covariance;
import localgp.internal.kernel.Metric;
import localgp.internal.patch.Patch;
import localgp.internal.search.SearchSpace;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.util.FastMath;

/**
 * Draws of the prior process for a process variance of 1, as sums of waves a z cos(w . x + b) with
 * normal z and uniform b. Immutable.
 *
 * <p>Each family of {@link #FAMILY} draws has its own frequencies w from {@link Scales}, and its
 * amplitudes a weigh them back to the {@link Spectrum}. So over the families the covariance is the
 * kernel's. A patch with a covariance of its own takes the same waves at other amplitudes, which
 * keeps its draws in step with its neighbours'.
 */
public final class PriorField {
  /** The draws that share their frequencies. */
  static final int FAMILY = STRIP_LANES;

  /** The least draws that are made, from which blended patches' correlation is estimated. */
  public static final int LEAST_DRAWS = 2 * FAMILY;

  /** The waves of one kernel in one family. */
  private static final int WAVES = 1_024;

  /** So many waves at a strip of points stay in the fastest cache. */
  private static final int TILE = 128;

  /** Coordinates are folded back within this, so that their phases keep some digits. */
  private static final double FARTHEST = 1e9;

  /**
   * Some waves of one kernel and family.
   *
   * @param frequencies by wave: the turns per unit of each axis, and then the phase
   * @param densities by wave: that of {@link Scales}, times the number of waves
   * @param normals by draw and wave
   */
  @SuppressWarnings("ArrayRecordComponent") // Tiles are never compared.
  private record Tile(
      int kernel, int family, double[][] frequencies, double[] densities, double[][] normals) {}

  private final Covariance covariance;
  private final long key;
  private final boolean adapted;
  private final List<Spectrum> spectra = new ArrayList<>();
  private final List<Tile> tiles = new ArrayList<>();

  /** By draw, the slope along each axis of the linear terms. */
  private final double[][] slopes;

  private final double[][] globalAmplitudes;

  /** The k-th draw depends on the key, but not on how many there are. */
  public PriorField(SearchSpace space, long key, int draws, boolean adapted) {
    this.key = key;
    this.adapted = adapted;
    covariance = space.covariance();
    slopes = new double[padded(draws)][];
    Arrays.setAll(slopes, draw -> new Variates(key(Use.SLOPES, draw)).normals(covariance.terms()));
    Resolution resolution = new Resolution(space);
    for (int kernel = 0; kernel < covariance.kernels(); kernel++) {
      Spectrum spectrum =
          new Spectrum(covariance.correlations().get(kernel), covariance.axes(kernel));
      spectra.add(spectrum);
      Scales scales =
          new Scales(spectrum, resolution.extent(kernel), resolution.leastVariance(), adapted);
      for (int family = 0; family < slopes.length / FAMILY; family++) {
        addWaves(kernel, family, scales);
      }
    }
    globalAmplitudes = amplitudes(covariance, List.of());
  }

  /** What random numbers are needed for. */
  public enum Use {
    WAVES(1),
    SLOPES(2),
    ROW_NOISE(3),
    LOCATION_NOISE(4);

    private final int code;

    Use(int code) {
      this.code = code;
    }
  }

  public long key(Use use, long number) {
    return Variates.key(Variates.key(key, use.code), number);
  }

  /** How many draws are made where so many are wanted. */
  public static int padded(int draws) {
    return Math.max(LEAST_DRAWS, (draws + FAMILY - 1) / FAMILY * FAMILY);
  }

  /** The memory of one set of {@link #amplitudes}. */
  public static long amplitudeBytes(int draws, int kernels) {
    return (long) padded(draws) / FAMILY * kernels * WAVES * Double.BYTES;
  }

  /** The memory of a field. */
  public static long bytesNeeded(int draws, int kernels, int axes) {
    return amplitudeBytes(draws, kernels) * (FAMILY + axes + 6);
  }

  private void addWaves(int kernel, int family, Scales scales) {
    Variates random = new Variates(Variates.key(key(Use.WAVES, kernel), family));
    int axes = covariance.axes(kernel);
    for (int first = 0; first < WAVES; first += TILE) {
      Tile tile =
          new Tile(kernel, family, new double[TILE][], new double[TILE], new double[FAMILY][]);
      for (int wave = 0; wave < TILE; wave++) {
        Scales.Scale scale = scales.at((first + wave + random.uniform()) / WAVES);
        double[] direction = random.normals(axes);
        double turns =
            FastMath.exp(scale.t())
                / (2 * Math.PI * Math.sqrt(LOOPS.dot(direction, direction, axes)));
        double[] frequency = new double[axes + 1];
        Arrays.setAll(frequency, axis -> axis < axes ? turns * direction[axis] : random.uniform());
        tile.frequencies[wave] = frequency;
        tile.densities[wave] = WAVES * scale.density();
      }
      Arrays.setAll(tile.normals, draw -> random.normals(TILE));
      tiles.add(tile);
    }
  }

  /** The number of draws, with those that fill the last family. */
  public int draws() {
    return slopes.length;
  }

  /** Whether its frequencies suit patches with covariances of their own. */
  boolean adapted() {
    return adapted;
  }

  /**
   * By tile and wave, for a covariance whose kernels have these maps A from the global axes. Its
   * spectral density at w is the global one at A^-T w, over det A.
   */
  private double[][] amplitudes(Covariance own, List<Metric> metrics) {
    List<LUDecomposition> maps =
        metrics.stream()
            .map(metric -> new LUDecomposition(metric.matrix().transpose(), 0))
            .toList();
    List<Metric> inverses =
        maps.stream().map(map -> new Metric(map.getSolver().getInverse())).toList();
    double[][] amplitudes = new double[tiles.size()][TILE];
    double[] mapped = new double[covariance.width()];
    for (int at = 0; at < amplitudes.length; at++) {
      Tile tile = tiles.get(at);
      int axes = covariance.axes(tile.kernel);
      boolean moved = tile.kernel < maps.size();
      double variance =
          own.weights().get(tile.kernel)
              / (moved ? Math.abs(maps.get(tile.kernel).getDeterminant()) : 1);
      for (int wave = 0; wave < TILE; wave++) {
        double t = logRadius(tile.frequencies[wave], axes);
        double ownT = t;
        if (moved) {
          inverses.get(tile.kernel).apply(tile.frequencies[wave], 0, mapped, 0);
          ownT = logRadius(mapped, axes);
        }
        double density =
            FastMath.exp(spectra.get(tile.kernel).logDensity(ownT) + axes * (t - ownT));
        amplitudes[at][wave] = Math.sqrt(2 * variance * density / tile.densities[wave]);
      }
    }
    return amplitudes;
  }

  double[][] amplitudes(Patch patch) {
    return adapted ? amplitudes(patch.covariance(), patch.metrics()) : globalAmplitudes;
  }

  double[][] globalAmplitudes() {
    return globalAmplitudes;
  }

  private static double logRadius(double[] turns, int axes) {
    return FastMath.log(4 * Math.PI * Math.PI * LOOPS.dot(turns, turns, axes)) / 2;
  }

  /** Evaluates the draws, with its own scratch space. For one thread. */
  final class Evaluator {
    /** For each kernel its axes and then ones, and last the linear terms' axes and any factors. */
    private final double[][] strips = new double[covariance.kernels() + 1][];

    private final double[] point = new double[covariance.width()];
    private final double[] waves = new double[TILE * STRIP_LANES];
    private final double[] sums = new double[draws() * STRIP_LANES];

    Evaluator() {
      for (int part = 0; part < strips.length; part++) {
        strips[part] = new double[(point.length + 1) * STRIP_LANES];
        Arrays.fill(strips[part], 1);
      }
    }

    /** By point and draw. {@code points} writes the global axes of the point of each number. */
    double[][] at(int count, ObjIntConsumer<double[]> points, double[][] amplitudes) {
      double[][] values = new double[count][draws()];
      for (int first = 0; first < count; first += STRIP_LANES) {
        int lanes = Math.min(STRIP_LANES, count - first);
        for (int lane = 0; lane < lanes; lane++) {
          points.accept(point, first + lane);
          set(lane);
        }
        sum(amplitudes);
        for (int lane = 0; lane < lanes; lane++) {
          for (int draw = 0; draw < draws(); draw++) {
            values[first + lane][draw] = sums[draw * STRIP_LANES + lane];
          }
        }
      }
      return values;
    }

    private void set(int lane) {
      for (int axis = 0, part = 0; axis < point.length; axis++) {
        part += part < covariance.kernels() && axis == covariance.firstAxis(part + 1) ? 1 : 0;
        boolean folded = part < covariance.kernels() && Math.abs(point[axis]) > FARTHEST;
        strips[part][(axis - covariance.firstAxis(part)) * STRIP_LANES + lane] =
            folded ? point[axis] % FARTHEST : point[axis];
      }
    }

    private void sum(double[][] amplitudes) {
      Arrays.fill(sums, 0);
      LOOPS.multiplyLanes(slopes, covariance.terms(), strips[covariance.kernels()], 0, sums, 0);
      for (int at = 0; at < amplitudes.length; at++) {
        Tile tile = tiles.get(at);
        Arrays.fill(waves, 0);
        LOOPS.multiplyLanes(
            tile.frequencies, covariance.axes(tile.kernel) + 1, strips[tile.kernel], 0, waves, 0);
        LOOPS.cosineLanes(amplitudes[at], waves);
        if (covariance.isRowsOnly(tile.kernel)) {
          Arrays.setAll(waves, u -> strips[tile.kernel][u % STRIP_LANES] < 0 ? 0 : waves[u]);
        }
        if (covariance.scaled()) {
          int factors = (covariance.terms() + tile.kernel) * STRIP_LANES;
          Arrays.setAll(
              waves, u -> waves[u] * strips[covariance.kernels()][factors + u % STRIP_LANES]);
        }
        LOOPS.multiplyLanes(tile.normals, TILE, waves, 0, sums, tile.family * FAMILY * STRIP_LANES);
      }
    }
  }
}

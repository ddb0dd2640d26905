package localgp.internal.model;

import static localgp.internal.simd.Simd.LOOPS;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.saved.Fields;

/**
 * Some numbers that vary smoothly over the first kernel's space: a weighted mean of those at some
 * nodes. A node at the distance d, whose fellows lie about h from it, has
 *
 * <pre>
 * the weight (s h^2 + b + d^2)^-q, and gives its numbers over 1 + d^2 / (12 h)^2.
 * </pre>
 *
 * So the field follows a few nodes among the rows, averages ever more of them in a gap, and fades
 * to 0 far away. The larger the smoothing s and a reading's blur b, the more nodes it averages. The
 * power q grows with the axes, which keeps the many far nodes from outweighing the near ones.
 * Immutable.
 */
public final class SmoothField implements Serializable {
  /** The field of no numbers. */
  public static final SmoothField NONE = new SmoothField(new double[0][], new double[0][], 1);

  private static final long serialVersionUID = 1;

  private static final double FADING = 12;

  /** Rows seldom fill more axes than this, however many they have. */
  private static final int MOST_AXES = 8;

  // By axis or by number, and then by node.
  private final double[][] places;
  private final double[][] numbers;

  private final double smoothing;

  /** By node, h^2. */
  private final double[] spacings;

  /** From each node's place and numbers, which are rounded to floats as they are saved. */
  public static SmoothField of(List<double[]> places, List<double[]> numbers, double smoothing) {
    return new SmoothField(columns(places), columns(numbers), smoothing);
  }

  private static double[][] columns(List<double[]> rows) {
    return IntStream.range(0, rows.get(0).length)
        .mapToObj(at -> rows.stream().mapToDouble(row -> (float) row[at]).toArray())
        .toArray(double[][]::new);
  }

  private SmoothField(double[][] places, double[][] numbers, double smoothing) {
    if (!(smoothing > 0)) {
      throw new IllegalArgumentException("a field's smoothing must be positive");
    }
    this.smoothing = smoothing;
    this.places = places;
    this.numbers = numbers;
    int axes = places.length;
    spacings = new double[axes == 0 ? 0 : places[0].length];
    if (spacings.length > 0) {
      double[] points = new double[spacings.length * axes];
      Arrays.setAll(points, at -> places[at % axes][at / axes]);
      NearestRows nearest = new NearestRows(new KdTree(points, axes), true);
      for (int node = 0; node < spacings.length; node++) {
        nearest.find(place(node), 3, -1);
        spacings[node] = Math.max(Float.MIN_NORMAL, nearest.squaredDistance(nearest.count() - 1));
      }
    }
  }

  public int nodes() {
    return spacings.length;
  }

  public int axes() {
    return places.length;
  }

  /** How many numbers it has at each place. */
  public int width() {
    return numbers.length;
  }

  public double[] place(int node) {
    return Arrays.stream(places).mapToDouble(column -> column[node]).toArray();
  }

  /** The numbers at a point, without some nodes. */
  public double[] at(double[] point, double blur, int[] without) {
    double[] distances = new double[nodes()];
    LOOPS.squaredDistances(places, point, distances, 0, distances.length);
    double[] weights = widened(distances, blur);
    Arrays.stream(without).forEach(node -> weights[node] = Double.POSITIVE_INFINITY);
    double least = Double.MAX_VALUE;
    for (double weight : weights) {
      least = weight < least ? weight : least;
    }
    int power = 2 + (Math.min(axes(), MOST_AXES) + 1) / 2;

    double sum = 0;
    for (int node = 0; node < weights.length; node++) {
      double ratio = least / weights[node];
      double weight = ratio;
      for (int k = 1; k < power; k++) {
        weight *= ratio;
      }
      double reach = FADING * FADING * spacings[node];
      weights[node] = weight * reach / (reach + distances[node]);
      sum += weight;
    }
    double[] values = new double[width()];
    for (int at = 0; at < values.length && sum > 0; at++) {
      values[at] = LOOPS.dot(weights, numbers[at], weights.length) / sum;
    }
    return values;
  }

  private double[] widened(double[] distances, double blur) {
    double[] widened = new double[distances.length];
    for (int node = 0; node < widened.length; node++) {
      widened[node] = distances[node] + smoothing * spacings[node] + blur;
    }

    return widened;
  }

  /** The node nearest to a point. */
  public int nearest(double[] point) {
    double[] distances = new double[nodes()];
    LOOPS.squaredDistances(places, point, distances, 0, distances.length);
    int nearest = 0;
    for (int node = 1; node < distances.length; node++) {
      nearest = distances[node] < distances[nearest] ? node : nearest;
    }
    return nearest;
  }

  /** Each column is text: its big-endian floats in Base64. */
  Fields save() {
    return new Fields()
        .put("smoothing", smoothing)
        .put("places", Arrays.stream(places).map(SmoothField::packed).toList())
        .put("numbers", Arrays.stream(numbers).map(SmoothField::packed).toList());
  }

  private static String packed(double[] column) {
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * column.length);
    Arrays.stream(column).forEach(value -> bytes.putFloat((float) value));
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  static SmoothField load(Fields saved) {
    double[][] places = unpacked(saved, "places");
    double[][] numbers = unpacked(saved, "numbers");
    int nodes = places.length == 0 ? 0 : places[0].length;
    for (double[][] columns : List.of(places, numbers)) {
      for (double[] column : columns) {
        if (column.length != nodes || !Arrays.stream(column).allMatch(Double::isFinite)) {
          throw new IllegalArgumentException("a field lacks a finite number for some node");
        }
      }
    }
    return new SmoothField(places, numbers, saved.number("smoothing"));
  }

  private static double[][] unpacked(Fields saved, String name) {
    return saved.texts(name).stream()
        .map(text -> ByteBuffer.wrap(Base64.getDecoder().decode(text)).asFloatBuffer())
        .map(floats -> IntStream.range(0, floats.limit()).mapToDouble(floats::get).toArray())
        .toArray(double[][]::new);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SmoothField that
        && smoothing == that.smoothing
        && Arrays.deepEquals(places, that.places)
        && Arrays.deepEquals(numbers, that.numbers);
  }

  @Override
  public int hashCode() {
    return Objects.hash(Arrays.deepHashCode(places), Arrays.deepHashCode(numbers));
  }
}

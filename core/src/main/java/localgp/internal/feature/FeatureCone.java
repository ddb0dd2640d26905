package localgp.internal.feature;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import localgp.internal.search.SubDesign;

/**
 * Theorem 2: R(u) is about |C(x)|^2 cos^2 of the angle between C(x) and C(u), the features of the
 * location and the row with the sub-design's projected out.
 *
 * <p>Each new direction changes C(x)'C(u) and |C(u)|^2 by one term, so a row costs one inner
 * product per stage, and pays only when it is asked about. Rows are known by a slot of the caller's
 * choice.
 */
final class FeatureCone {
  private final FeatureIndex index;
  private final SubDesign design;
  private final SpanRemoval projection;
  private final double[] location;
  private final double[] locationComponents;
  private final double[] scratch;
  private double locationSquaredLength;

  private double[] products = new double[0];
  private double[] squaredLengths = new double[0];

  /** One more than the directions applied to a slot; 0 for a slot not seen yet. */
  private int[] progress = new int[0];

  FeatureCone(FeatureIndex index, SubDesign design) {
    this.index = index;
    this.design = design;
    location = new double[index.nystrom().features()];
    projection = new SpanRemoval(location.length, design.space().nugget(), design.capacity());
    locationComponents = new double[design.capacity()];
    scratch = new double[index.nystrom().landmarks()];
  }

  void begin() {
    index.nystrom().map(design.location(), scratch, location);
    locationSquaredLength = LOOPS.dot(location, location, location.length);
    projection.clear();
    Arrays.fill(progress, 0);
  }

  /** U(x). */
  double[] locationFeatures() {
    return location;
  }

  /** Catches up with the sub-design. */
  void update() {
    for (int j = projection.size(); j < design.size(); j++) {
      projection.add(index.features(design.position(j)));
      locationComponents[j] = projection.along(j, location);
      locationSquaredLength -= locationComponents[j] * locationComponents[j];
    }
  }

  /** The half-angle of the cone of rows whose approximate R is at least the threshold. */
  double halfAngle(double threshold) {
    return threshold > 0 && locationSquaredLength > 0
        ? StrictMath.acos(Math.min(1, Math.sqrt(threshold / locationSquaredLength)))
        : Math.PI / 2;
  }

  /** The approximate R of a row. */
  double reduction(int slot, int position) {
    if (slot >= progress.length) {
      products = Arrays.copyOf(products, 2 * slot + 1);
      squaredLengths = Arrays.copyOf(squaredLengths, products.length);
      progress = Arrays.copyOf(progress, products.length);
    }
    double[] features = index.features(position);
    if (progress[slot] == 0) {
      products[slot] = LOOPS.dot(features, location, location.length);
      squaredLengths[slot] =
          LOOPS.dot(features, features, location.length) + design.space().nugget();
      progress[slot] = 1;
    }
    for (int j = progress[slot] - 1; j < projection.size(); j++) {
      double component = projection.along(j, features);
      products[slot] -= component * locationComponents[j];
      squaredLengths[slot] -= component * component;
    }
    progress[slot] = projection.size() + 1;
    return squaredLengths[slot] > SpanRemoval.LEAST_SQUARED_LENGTH
        ? products[slot] * products[slot] / squaredLengths[slot]
        : 0;
  }
}

package localgp.internal.feature;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import localgp.internal.search.SubDesign;

/**
 * Random-hyperplane hashing of the projected features C(u), which never reads a row's features.
 *
 * <p>A row's signature is the signs of its sketch R U(u), after the sub-design's sketches are
 * projected out. That equals P R C(u), with P independent of how R acts on C(u), so each bit is
 * again a random hyperplane through the projected space, and two signatures differ in a share of
 * their bits that estimates the angle over pi. The cones are too wide for whole signatures to
 * collide, so a query probes every bucket within a Hamming radius of its own signature, and of the
 * complement, which is the cone's other sign.
 */
final class HyperplaneHash {
  private final FeatureIndex index;
  private final SubDesign design;
  private final int bits;
  private final SpanRemoval projection;
  private final double[] locationSketch;
  private final double[] query;
  private double[][] residuals = new double[0][];

  /** One more than the directions removed from a slot; 0 for a slot not seen yet. */
  private int[] progress = new int[0];

  private int radius;

  HyperplaneHash(FeatureIndex index, SubDesign design) {
    this.index = index;
    this.design = design;
    bits = index.hyperplanes();
    projection = new SpanRemoval(bits, design.space().nugget(), design.capacity());
    locationSketch = new double[bits];
    query = new double[bits];
  }

  void begin(double[] locationFeatures) {
    for (int plane = 0; plane < bits; plane++) {
      locationSketch[plane] =
          LOOPS.dot(index.normal(plane), locationFeatures, locationFeatures.length);
    }
    System.arraycopy(locationSketch, 0, query, 0, bits);
    projection.clear();
    Arrays.fill(progress, 0);
  }

  /** Catches up with the sub-design, and aims at a cone of the given half-angle about C(x). */
  void aim(double halfAngle) {
    for (int j = projection.size(); j < design.size(); j++) {
      projection.add(index.sketch(design.position(j)));
      projection.remove(j, locationSketch, query);
    }
    // Half a standard deviation more, so that most rows at the cone's edge are still retrieved.
    double share = halfAngle / Math.PI;
    radius = (int) Math.ceil(bits * share + Math.sqrt(bits * share * (1 - share)) / 2);
  }

  /** Whether the query reaches a row's bucket. */
  boolean retrieves(int slot, int position) {
    if (slot >= progress.length) {
      int old = progress.length;
      progress = Arrays.copyOf(progress, slot + slot / 2 + 1);
      residuals = Arrays.copyOf(residuals, progress.length);
      for (int i = old; i < residuals.length; i++) {
        residuals[i] = new double[bits];
      }
    }
    double[] sketch = index.sketch(position);
    double[] residual = residuals[slot];
    if (progress[slot] == 0) {
      System.arraycopy(sketch, 0, residual, 0, bits);
      progress[slot] = 1;
    }
    for (int j = progress[slot] - 1; j < projection.size(); j++) {
      projection.remove(j, sketch, residual);
    }
    progress[slot] = projection.size() + 1;
    int differing = LOOPS.differingSigns(residual, query);
    return Math.min(differing, bits - differing) <= radius;
  }
}

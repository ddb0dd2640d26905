package localgp.internal.simd;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.OR;
import static localgp.internal.simd.Loops.BLOCK;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Distances to the 16 children of a tree node, two vectors at a time. */
final class VectorBlocks {
  private static final VectorSpecies<Float> FLOATS =
      VectorMath.LANES >= 4 ? FloatVector.SPECIES_256 : FloatVector.SPECIES_128;
  private static final int LANES = FLOATS.length();

  /**
   * Java 17 has no fast way from a mask to bits, so lanes that hold them are blended and merged.
   */
  private static final float[] BITS = new float[BLOCK];

  static {
    IntStream.range(0, BLOCK).forEach(k -> BITS[k] = Float.intBitsToFloat(1 << k));
  }

  private VectorBlocks() {}

  static int lowerToPoints(
      float[] blocks, int block, float[] point, float limit, float[] out, int outAt) {
    int mask = 0;
    for (int k = 0; k < BLOCK; k += 2 * LANES) {
      int start = block * point.length * BLOCK + k;
      FloatVector first = FloatVector.zero(FLOATS);
      FloatVector second = first;
      for (int i = 0; i < point.length; i++) {
        FloatVector x = FloatVector.broadcast(FLOATS, point[i]);
        FloatVector a = fromArray(FLOATS, blocks, start + i * BLOCK).sub(x);
        FloatVector b = fromArray(FLOATS, blocks, start + i * BLOCK + LANES).sub(x);
        first = a.fma(a, first);
        second = b.fma(b, second);
      }
      FloatVector oldFirst = fromArray(FLOATS, out, outAt + k);
      FloatVector oldSecond = fromArray(FLOATS, out, outAt + k + LANES);
      first = oldFirst.blend(first, first.lt(oldFirst));
      second = oldSecond.blend(second, second.lt(oldSecond));
      first.intoArray(out, outAt + k);
      second.intoArray(out, outAt + k + LANES);
      FloatVector zero = FloatVector.zero(FLOATS);
      mask |=
          zero.blend(fromArray(FLOATS, BITS, k), first.compare(LE, limit))
              .reinterpretAsInts()
              .or(
                  zero.blend(fromArray(FLOATS, BITS, k + LANES), second.compare(LE, limit))
                      .reinterpretAsInts())
              .reduceLanes(OR);
    }
    return mask;
  }

  static int lowerToBoxes(
      float[] blocks, int block, float[] point, float limit, float[] out, int outAt) {
    int mask = 0;
    for (int k = 0; k < BLOCK; k += LANES) {
      int start = block * point.length * 2 * BLOCK + k;
      FloatVector sum = FloatVector.zero(FLOATS);
      for (int i = 0; i < point.length; i++) {
        FloatVector x = FloatVector.broadcast(FLOATS, point[i]);
        FloatVector below = fromArray(FLOATS, blocks, start + 2 * i * BLOCK).sub(x);
        FloatVector above = x.sub(fromArray(FLOATS, blocks, start + 2 * i * BLOCK + BLOCK));
        FloatVector twiceGap = below.add(below.abs()).add(above.add(above.abs()));
        sum = twiceGap.fma(twiceGap, sum);
      }
      FloatVector distance = sum.mul(0.25f);
      FloatVector old = fromArray(FLOATS, out, outAt + k);
      FloatVector least = old.blend(distance, distance.lt(old));
      least.intoArray(out, outAt + k);
      mask |=
          FloatVector.zero(FLOATS)
              .blend(fromArray(FLOATS, BITS, k), least.compare(LE, limit))
              .reinterpretAsInts()
              .reduceLanes(OR);
    }
    return mask;
  }
}

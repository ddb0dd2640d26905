package localgp.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;

/** The vector loops must give the scalar loops' bits, and leave all outside a range alone. */
@PropertyDefaults(tries = 300)
class LoopsTest {
  private static final Loops SCALAR = new ScalarLoops();
  private static final int LENGTH = 600;

  @Example
  void theTwoImplementationsDiffer() {
    assertThat(Simd.LOOPS.getClass().getSimpleName()).isEqualTo("VectorLoops");
    assertThat(Simd.isVector()).isTrue();
  }

  @Property(seed = "1")
  void columnSums(
      @ForAll long seed,
      @ForAll @IntRange(max = 9) int from,
      @ForAll @IntRange(min = 9, max = LENGTH) int to,
      @ForAll @IntRange(min = 1, max = 25) int count) {
    assertSame(
        seed,
        (loops, random) -> {
          double[][] columns = columns(random, count);
          double[][] out = columns(random, 2);
          double[] point = random.doubles(count).toArray();
          loops.squaredDistances(columns, point, out[0], from, to);
          loops.subtractProducts(columns, point, count, out[1], from, to);
          return new Object[] {
            out,
            loops.dot(out[0], out[1], to),
            loops.firstAtLeast(columns[0], 0.98, from, to),
            loops.differingSigns(Arrays.copyOf(columns[0], to), Arrays.copyOf(out[1], to))
          };
        });
  }

  @Property(seed = "2")
  void elementaryFunctions(
      @ForAll long seed,
      @ForAll @IntRange(max = 9) int from,
      @ForAll @IntRange(min = 9, max = LENGTH) int to) {
    assertSame(
        seed,
        (loops, random) -> {
          double[][] values = columns(random, 3);
          for (double[] column : values) {
            Arrays.setAll(column, i -> i % 11 == 0 ? 0 : Math.exp(20 * column[i]));
            column[7] = Double.POSITIVE_INFINITY;
          }
          loops.decay(values[0], from, to);
          loops.matern(values[1], 5, 1, 1.0 / 3, from, to);
          loops.negativeLog(values[2], 0.7, from, to);
          return values;
        });
  }

  @Property(seed = "3")
  void conditioning(
      @ForAll long seed,
      @ForAll @IntRange(max = 9) int from,
      @ForAll @IntRange(min = 9, max = LENGTH) int to) {
    assertSame(
        seed,
        (loops, random) -> {
          double[][] a = columns(random, 4);
          return new Object[] {
            a, loops.condition(a[0], 0.4, 0.3, a[1], a[2], 0.01, a[3], from, to)
          };
        });
  }

  @Property(seed = "5")
  void severalTargets(
      @ForAll long seed,
      @ForAll @IntRange(max = 9) int from,
      @ForAll @IntRange(min = 9, max = LENGTH) int to) {
    assertSame(
        seed,
        (loops, random) -> {
          double[][] targets = columns(random, 6);
          double[][] a = columns(random, 4);
          loops.conditionTargets(targets, a[0], a[1], a[2], a[3], from, to);
          loops.combine(a[0], 0.3, a[1], -2, from, to);
          return new Object[] {targets, a};
        });
  }

  @Property(seed = "6")
  void problemsSideBySide(
      @ForAll long seed,
      @ForAll @IntRange(max = 11) int count,
      @ForAll @IntRange(min = 1, max = 3) int axes) {
    int lanes = Loops.STRIP_LANES;
    assertSame(
        seed,
        (loops, random) -> {
          double[][] a = columns(random, 8);
          loops.eliminate(a[0], 5, a[1], 3, 2 * lanes, a[2], 300, -lanes, count, a[3], 7);
          loops.squaredGaps(a[1], axes * lanes, count, a[2], lanes, axes, a[4], 9);
          loops.squaredGapsToRows(a, 1, axes, count, a[3], a[5], 2);
          loops.solveLanes(columns(random, count), a[6], count, a[7], 1);
          loops.multiplyLanes(columns(random, count), axes + 2, a[1], 2, a[0], 3);
          loops.cosineLanes(Arrays.copyOf(a[3], count), a[2]);
          return a;
        });
  }

  @Property(seed = "4")
  void treeBlocks(@ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int inputs) {
    assertSame(
        seed,
        (loops, random) -> {
          float[] blocks = floats(random, 4 * Loops.BLOCK * inputs, 1);
          float[] point = floats(random, inputs, 1);
          float[] out = floats(random, 3 * Loops.BLOCK, inputs);
          blocks[random.nextInt(blocks.length)] = Float.NaN;
          out[random.nextInt(out.length)] = Float.NaN;
          return new Object[] {
            out,
            loops.lowerToPoints(blocks, 1, point, inputs / 6f, out, 0),
            loops.lowerToBoxes(blocks, 1, point, inputs / 6f, out, Loops.BLOCK)
          };
        });
  }

  @Example
  void expAndLogAreAsExactAsTheirArguments() {
    Random random = new Random(5);
    for (int i = 0; i < 20_000; i++) {
      double s = random.nextDouble(-1, 1) * (i % 2 == 0 ? 230 : 2);
      double t = Math.exp(-s);
      assertThat(Elementary.decay(s)).isCloseTo(t, within((2 + Math.abs(s) / 2) * Math.ulp(t)));
      assertThat(Elementary.log(t)).isCloseTo(Math.log(t), within(3 * Math.ulp(Math.log(t))));
    }
    assertThat(Elementary.decay(0)).isEqualTo(1);
  }

  @Example
  void noMethodTakesOrReturnsAVectorForTheJitToBox() throws ClassNotFoundException {
    for (String name :
        List.of("VectorLoops", "VectorMath", "VectorColumns", "VectorBlocks", "VectorLanes")) {
      assertThat(Class.forName(Loops.class.getPackageName() + "." + name).getDeclaredMethods())
          .isNotEmpty()
          .noneMatch(method -> method.toString().contains("jdk.incubator.vector"));
    }
  }

  private static void assertSame(long seed, BiFunction<Loops, Random, Object[]> run) {
    assertThat(Arrays.deepToString(run.apply(Simd.LOOPS, new Random(seed))))
        .isEqualTo(Arrays.deepToString(run.apply(SCALAR, new Random(seed))));
  }

  private static double[][] columns(Random random, int count) {
    double[][] columns = new double[count][];
    Arrays.setAll(columns, i -> random.doubles(LENGTH, -1, 1).toArray());
    return columns;
  }

  private static float[] floats(Random random, int length, float bound) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = random.nextFloat(bound);
    }
    return values;
  }
}

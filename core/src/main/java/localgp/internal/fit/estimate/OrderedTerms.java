package localgp.internal.fit.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import localgp.internal.fit.sample.Sample;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.input.InputMap;
import localgp.internal.kernel.Metric;
import localgp.internal.likelihood.Term;
import localgp.internal.model.ProcessModel;

/**
 * The terms of Vecchia's likelihood. The points are in a random order, and each is conditioned on
 * the nearest of those before it. Early points thus show the long scales, and late ones the short.
 *
 * <p>Of a large sample only some points give a term, fewer of the later ones. That is a partial
 * likelihood (Cox, 1975). Every process gets the same points, so their likelihoods compare.
 */
final class OrderedTerms {
  /** One tree finds the neighbours of points whose places in the order are within this factor. */
  private static final int SPAN = 4;

  private static final int BATCH = 128;

  /** Terms that do without their group err together, so more than this would overrate it. */
  private static final int BLIND_PER_GROUP = 10;

  /** Each target's neighbours under one metric, the nearest first. */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Neighbours(InputMap inputs, Metric metric, int[][] ofTargets) {}

  private final Sample sample;
  private final int[] targets;
  private final int[] runs;
  private int[] companions = {};
  private final int blindEvery;
  private final int count;
  private final List<Neighbours> known = new ArrayList<>();

  /** With {@code most} terms at the most, which lie as {@link #thinned} says. */
  OrderedTerms(Sample sample, int most, double power, int count) {
    this.sample = sample;
    this.count = count;
    targets = thinned(sample.runs(), most, power);
    runs = shares(sample.runs(), most);
    blindEvery =
        (int) Math.max(2, targets.length / Math.max(1, BLIND_PER_GROUP * sample.groups().count()));
  }

  /**
   * Up to {@code most} of the numbers below {@code count}, which grow as this power of their place.
   */
  static int[] thinned(int count, int most, double power) {
    int[] chosen = new int[Math.min(most, count)];
    Arrays.setAll(
        chosen,
        t ->
            (int)
                Math.max(
                    t == 0 ? 0 : chosen[t - 1] + 1,
                    count * StrictMath.pow((double) t / most, power)));
    return chosen;
  }

  /**
   * The same for runs of so many numbers that lie one after another, the shorter last. Each gets an
   * equal share, or all that it has.
   */
  static int[] thinned(int[] runs, int most, double power) {
    int[] shares = shares(runs, most);
    return IntStream.range(0, runs.length)
        .flatMap(
            run -> {
              int first = Arrays.stream(runs, 0, run).sum();
              return Arrays.stream(thinned(runs[run], shares[run], power)).map(at -> first + at);
            })
        .toArray();
  }

  private static int[] shares(int[] runs, int most) {
    int[] shares = new int[runs.length];
    for (int run = runs.length - 1, left = most; run >= 0; left -= shares[run--]) {
      shares[run] = Math.min(runs[run], left / (run + 1));
    }
    return shares;
  }

  /** The terms of each source, in their order. */
  int[] runs() {
    return runs;
  }

  /** The points that give a term, ascending. */
  int[] targets() {
    return targets;
  }

  /** Kernels differ on which points are near, so they take turns to name a neighbour. */
  List<Term> of(ProcessModel process) {
    List<int[][]> all =
        process.searchedKernels().stream().map(kernel -> neighbours(process, kernel)).toList();
    // An unrelated source has nothing to learn from the others' rows.
    List<int[][]> own =
        process.searchedKernels().stream()
            .filter(kernel -> SourceTerms.isDiscrepancy(process, kernel))
            .map(kernel -> neighbours(process, kernel))
            .toList();
    List<Boolean> alone =
        IntStream.range(0, process.kinds().count())
            .mapToObj(kind -> !own.isEmpty() && SourceTerms.isUnrelated(process, kind))
            .toList();
    int[] kinds = alone.contains(true) ? process.kinds().of(sample.design()) : new int[0];
    int plentiful = sample.runs()[0];
    int[] beside = companions(process);
    IntFunction<IntStream> withCompanion =
        point ->
            point < plentiful
                ? IntStream.of(point)
                : IntStream.of(point, beside[point - plentiful]);
    return IntStream.range(0, targets.length)
        .parallel()
        .mapToObj(
            t -> {
              List<int[][]> kernels =
                  targets[t] >= plentiful
                          && kinds.length > 0
                          && alone.get(kinds[sample.firstRow(targets[t])])
                      ? own
                      : all;
              IntStream inTurn =
                  IntStream.range(0, kernels.get(0)[t].length * kernels.size())
                      .map(i -> kernels.get(i % kernels.size())[t][i / kernels.size()]);
              IntStream rows =
                  kernels.size() == 1
                      ? inTurn
                      : inTurn.flatMap(withCompanion).distinct().limit(count);
              return new Term(IntStream.concat(rows, IntStream.of(targets[t])).toArray(), 1);
            })
        .toList();
  }

  /**
   * For each point of a further source, the nearest of the first source. Only beside that does it
   * show its discrepancy.
   */
  private int[] companions(ProcessModel process) {
    int first = sample.runs()[0];
    if (companions.length < sample.points() - first) {
      int axes = process.inputs().features();
      double[] points = sample.embedded(process, 0);
      KdTree tree = new KdTree(Arrays.copyOf(points, first * axes), axes);
      NearestRows nearest = new NearestRows(tree, true);
      companions = new int[sample.points() - first];
      for (int at = first; at < sample.points(); at++) {
        nearest.find(Arrays.copyOfRange(points, at * axes, (at + 1) * axes), 1, -1);
        companions[at - first] = tree.row(nearest.position(0));
      }
    }
    return companions;
  }

  /** Whether two processes have the same terms. */
  boolean alike(ProcessModel one, ProcessModel other) {
    return one.searchedKernels().stream()
        .allMatch(kernel -> neighbours(one, kernel) == neighbours(other, kernel));
  }

  private int[][] neighbours(ProcessModel process, int kernel) {
    Metric metric = process.metric(kernel);
    for (Neighbours found : known) {
      if (found.inputs.equals(process.inputs(kernel)) && !Ascent.isStale(found.metric, metric)) {
        return found.ofTargets;
      }
    }
    double[] points = sample.embedded(process, kernel);
    int[][] ofTargets = new int[targets.length][];
    IntStream.iterate(sample.points(), size -> size > 0, size -> size / SPAN)
        .boxed()
        .toList()
        .parallelStream()
        .forEach(size -> find(points, size, metric.axes(), ofTargets));
    known.add(new Neighbours(process.inputs(kernel), metric, ofTargets));
    return ofTargets;
  }

  /** Some targets do without their own group, as a location at a new site must. */
  private void find(double[] points, int size, int axes, int[][] ofTargets) {
    KdTree tree = new KdTree(Arrays.copyOf(points, size * axes), axes);
    int[] own =
        IntStream.range(0, targets.length)
            .filter(t -> targets[t] < size && targets[t] >= size / SPAN)
            .toArray();
    IntStream.range(0, (own.length + BATCH - 1) / BATCH)
        .parallel()
        .forEach(
            batch -> {
              NearestRows nearest = new NearestRows(tree, true);
              for (int i = batch * BATCH; i < Math.min(own.length, (batch + 1) * BATCH); i++) {
                int target = targets[own[i]];
                int group = own[i] % blindEvery == 0 ? groupOf(target) : -1;
                nearest.hide(
                    at -> tree.row(at) >= target || (group >= 0 && groupOf(tree.row(at)) == group));
                nearest.find(
                    Arrays.copyOfRange(points, target * axes, (target + 1) * axes), count, -1);
                ofTargets[own[i]] =
                    IntStream.range(0, nearest.count())
                        .map(rank -> tree.row(nearest.position(rank)))
                        .toArray();
              }
            });
  }

  private int groupOf(int point) {
    return sample.groups().label(sample.firstRow(point));
  }
}

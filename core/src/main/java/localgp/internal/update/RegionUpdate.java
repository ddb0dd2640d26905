package localgp.internal.update;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import localgp.internal.index.NearestRows;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;
import localgp.internal.region.Region;
import localgp.internal.search.SearchSpace;
import localgp.internal.search.SideIndex;

/**
 * One region of a partitioned design, with some more rows.
 *
 * @param check of the added rows that are its own, and not of its halo
 * @param ownDiscounted the table's positions of those among them that have no weight
 */
@SuppressWarnings("ArrayRecordComponent") // Updates are never compared.
public record RegionUpdate(Region region, boolean changed, Check check, long[] ownDiscounted)
    implements Serializable {
  /** A halo reaches at least so many rows of the design, as that of a fit does... */
  private static final int NEIGHBORS = 1_000;

  /** ...and of the sample, in which they may lie in tight neighbourhoods. */
  private static final int LEAST_SAMPLED = 64;

  /** What is near under a further kernel may be far under the first. So many of those count. */
  private static final int UNDER_FURTHER = 8;

  /**
   * By region, the rows that it needs: its own, and those among whose nearest rows it has some.
   * Unlike a fit, this sends no thin sample to far regions, so those stay as they are.
   *
   * @param rows how many the whole design has
   */
  public static SortedMap<Integer, int[]> route(
      Emulator sample, Cuts cuts, long rows, Design brought) {
    SearchSpace space = sample.index().space();
    double share = (double) sample.design().rows() / rows;
    int reach = (int) Math.max(LEAST_SAMPLED, share * Math.max(NEIGHBORS, sample.candidates()));
    NearestRows nearest = new NearestRows(space.tree(), true);
    List<SideIndex.Finder> further =
        space.sides().stream()
            .limit(sample.index().process().fullKernels() - 1L)
            .map(SideIndex::finder)
            .toList();
    Embedding embedding = new Embedding(sample.index().process());
    double[] point = new double[brought.inputs()];
    double[] axes = new double[embedding.covariance().width()];
    double[] radii = new double[cuts.axes()];
    Map<Integer, IntStream.Builder> byRegion = new HashMap<>();
    for (int row = 0; row < brought.rows(); row++) {
      brought.copyRow(row, point);
      embedding.apply(point, axes);
      nearest.find(axes, reach, -1);
      Arrays.fill(radii, Math.sqrt(nearest.squaredDistance(nearest.count() - 1)));
      for (SideIndex.Finder finder : further) {
        finder.find(
            axes,
            UNDER_FURTHER,
            null,
            at ->
                Arrays.setAll(
                    radii,
                    axis ->
                        Math.max(radii[axis], Math.abs(space.coordinate(at, axis) - axes[axis]))));
      }
      int own = row;
      cuts.within(
          axes,
          radii,
          region -> byRegion.computeIfAbsent(region, any -> IntStream.builder()).add(own));
    }
    SortedMap<Integer, int[]> routes = new TreeMap<>();
    byRegion.forEach((region, some) -> routes.put(region, some.build().toArray()));
    return routes;
  }

  /** {@code brought} holds the rows that were routed to the region of this number. */
  public static RegionUpdate of(
      Region old, Region brought, Emulator sample, Cuts cuts, int number) {
    Emulator model = old.emulator(sample);
    Set<Long> own =
        Arrays.stream(
                brought.own(
                    IntStream.range(0, brought.design().rows()),
                    model.index().process(),
                    cuts,
                    number))
            .boxed()
            .collect(Collectors.toSet());
    Update update =
        Update.of(model, brought.design(), row -> own.contains(brought.sourceRows()[row]));
    long[] sourceRows =
        LongStream.concat(
                Arrays.stream(old.sourceRows()),
                Arrays.stream(update.kept()).mapToLong(row -> brought.sourceRows()[row]))
            .toArray();
    List<Integer> discounted = update.parameters().process().discounted();
    return new RegionUpdate(
        new Region(update.design(), sourceRows, discounted),
        update.kept().length > 0,
        update.check(),
        discounted.stream().mapToLong(row -> sourceRows[row]).filter(own::contains).toArray());
  }
}

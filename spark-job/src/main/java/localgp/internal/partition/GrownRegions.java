package localgp.internal.partition;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.Lazy;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;
import localgp.internal.region.Region;
import localgp.internal.table.scan.Tasks;
import localgp.internal.training.TrainingData;
import localgp.internal.update.Check;
import localgp.internal.update.RegionUpdate;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/**
 * Regions of which some have more rows than they had. Only those are read and made anew.
 *
 * @param made a partition for each region, which is empty unless rows were sent to it
 * @param changed the numbers of those that took some
 */
public record GrownRegions(Regions.Store old, Regions.Store made, Set<Integer> changed)
    implements Regions.Store {

  /** The regions with more rows, and how the model did on those. */
  public record Outcome(Regions regions, Check check) {}

  private record Work(Emulator sample, Cuts cuts, Map<Integer, Region> brought)
      implements Serializable {}

  private record Report(int number, int size, boolean changed, Check check, List<Long> discounted)
      implements Serializable {}

  /** The rows' table counts as the continuation of the one that the regions were made from. */
  public static Outcome add(
      Regions regions, Emulator sample, TrainingData rows, JavaSparkContext spark) {
    long before = regions.rows() + regions.dropped();
    Map<Integer, Region> brought = new TreeMap<>();
    RegionUpdate.route(sample, regions.cuts(), regions.rows(), rows.design())
        .forEach(
            (number, own) -> {
              long[] sources =
                  Arrays.stream(own).mapToLong(row -> before + rows.sourceRow(row)).toArray();
              brought.put(number, new Region(rows.design().select(own), sources, List.of()));
            });
    regions.requireRoom(sample, spark);
    PerExecutor<Work> work =
        PerExecutor.broadcast(spark, new Work(sample, regions.cuts(), brought));
    JavaRDD<JavaSerialized<RegionUpdate>> updates =
        regions
            .store()
            .open(spark)
            .mapPartitionsWithIndex((number, held) -> update(work.value(), number, held), false)
            .persist(StorageLevel.DISK_ONLY());
    List<Report> reports =
        Tasks.refusing(updates.mapPartitionsWithIndex(GrownRegions::report, false)::collect)
            .stream()
            .map(JavaSerialized::content)
            .toList();
    Regions.Store store =
        new GrownRegions(
            regions.store(),
            new RowShuffle.Held(updates.map(one -> new JavaSerialized<>(one.content().region()))),
            reports.stream()
                .filter(Report::changed)
                .map(Report::number)
                .collect(Collectors.toSet()));
    return outcome(regions, reports, rows, sample.settings().get(Settings.LEVEL), store);
  }

  private static Iterator<JavaSerialized<RegionUpdate>> update(
      Work work, int number, Iterator<JavaSerialized<Region>> held) {
    return Stream.ofNullable(work.brought.get(number))
        .map(rows -> RegionUpdate.of(held.next().content(), rows, work.sample, work.cuts, number))
        .map(JavaSerialized::new)
        .iterator();
  }

  private static Iterator<JavaSerialized<Report>> report(
      int number, Iterator<JavaSerialized<RegionUpdate>> updates) {
    return Lazy.map(
        updates,
        held -> {
          RegionUpdate update = held.content();
          return new JavaSerialized<>(
              new Report(
                  number,
                  update.region().design().rows(),
                  update.changed(),
                  update.check(),
                  Arrays.stream(update.ownDiscounted()).boxed().toList()));
        });
  }

  private static Outcome outcome(
      Regions old, List<Report> reports, TrainingData rows, double level, Regions.Store store) {
    Check check = reports.stream().map(Report::check).reduce(Check.none(level), Check::plus);
    List<Integer> sizes = new ArrayList<>(old.sizes());
    reports.forEach(report -> sizes.set(report.number, report.size));
    long discounted = old.discounted() + check.discounted();
    List<Integer> listed =
        Stream.concat(
                old.discountedRows().stream(),
                reports.stream()
                    .flatMap(report -> report.discounted.stream())
                    .filter(row -> row <= Integer.MAX_VALUE)
                    .map(Long::intValue)
                    .sorted())
            .toList();
    return new Outcome(
        new Regions(
            old.cuts(),
            old.rows() + check.added(),
            old.dropped() + rows.design().rows() + rows.droppedRows() - check.added(),
            List.copyOf(sizes),
            discounted,
            listed.size() == discounted ? listed : List.of(),
            store),
        check);
  }

  @Override
  public JavaRDD<JavaSerialized<Region>> open(JavaSparkContext spark) {
    Set<Integer> newer = changed;
    JavaRDD<JavaSerialized<Region>> grown =
        made.open(spark)
            .mapPartitionsWithIndex(
                (number, one) -> newer.contains(number) ? one : Collections.emptyIterator(), false);
    return old.open(spark)
        .zipPartitions(grown, (before, after) -> after.hasNext() ? after : before);
  }

  @Override
  public Optional<Regions.Stored> stored(int region) {
    return changed.contains(region) ? Optional.empty() : old.stored(region);
  }
}

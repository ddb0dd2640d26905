package localgp.internal.partition;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.command.Audience;
import localgp.internal.command.Units;
import localgp.internal.model.Finding;
import localgp.internal.model.Parameters;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;
import localgp.internal.region.Region;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One response's rows, cut into regions.
 *
 * @param sizes by region, its rows with those of its halo
 * @param discounted how many rows have no weight in their own region
 * @param discountedRows their positions in the user's table; none if they are too many to list
 */
public record Regions(
    Cuts cuts,
    long rows,
    long dropped,
    List<Integer> sizes,
    long discounted,
    List<Integer> discountedRows,
    Store store)
    implements Partitioned, Serializable {
  private static final int MOST_LISTED = 1_000_000;

  /** Where regions are kept. */
  public interface Store extends Serializable {
    /** A partition for each region, which is read only if it is computed. */
    JavaRDD<JavaSerialized<Region>> open(JavaSparkContext spark);

    /** The file of a saved model that holds a region as it is, if there is one. */
    default Optional<Stored> stored(int region) {
      return Optional.empty();
    }
  }

  /** A region's file, and its checksum. */
  public record Stored(String path, String sha256) implements Serializable {}

  /** What the driver learns of one region. */
  record Survey(int size, int discounted, List<Integer> listed) implements Serializable {
    static Survey of(Region region, long[] ownDiscounted, int regions) {
      return new Survey(
          region.design().rows(),
          ownDiscounted.length,
          Arrays.stream(ownDiscounted)
              .filter(row -> row <= Integer.MAX_VALUE)
              .limit(MOST_LISTED / regions)
              .mapToObj(row -> (int) row)
              .toList());
    }
  }

  static Regions of(Cuts cuts, Partitioned source, List<Survey> surveys, Store store) {
    long discounted = surveys.stream().mapToLong(Survey::discounted).sum();
    List<Integer> listed = surveys.stream().flatMap(one -> one.listed.stream()).sorted().toList();
    return new Regions(
        cuts,
        source.rows(),
        source.dropped(),
        surveys.stream().map(Survey::size).toList(),
        discounted,
        listed.size() == discounted ? listed : List.of(),
        store);
  }

  @Override
  public Regions regions(Emulator sample, Audience audience) {
    return this;
  }

  public int count() {
    return sizes.size();
  }

  /** Refuses executors that cannot hold a region in each task. */
  public void requireRoom(Emulator sample, JavaSparkContext spark) {
    requireRoom(Collections.max(sizes), sample, spark);
  }

  static void requireRoom(long largest, Emulator sample, JavaSparkContext spark) {
    int axes = sample.index().space().covariance().width();
    new MemoryBudget(largest, sample.design().inputs(), axes, sample.settings(), 1, 1)
        .requireInEachTask(spark);
  }

  /** The sample's parameters, whose findings tell of the outliers in all the rows instead. */
  public Parameters told(Parameters fitted) {
    List<Finding> findings = new ArrayList<>();
    String sampled = "In the sample of the fit, ";
    for (Finding finding : fitted.findings()) {
      if (finding.warning() && finding.option().equals(Settings.OUTLIERS.name())) {
        outliers().ifPresent(findings::add);
      } else if (finding.option().equals("missing") && !finding.words().startsWith(sampled)) {
        findings.add(new Finding(sampled + finding.words(), finding.option(), 0, true));
      } else {
        findings.add(finding);
      }
    }
    return new Parameters(
        fitted.inputs(),
        fitted.process(),
        fitted.search(),
        fitted.patches(),
        fitted.patchesPreferred(),
        List.copyOf(findings));
  }

  private Optional<Finding> outliers() {
    String words =
        Units.count(discounted, "row")
            + (discounted == 1 ? " is" : " are")
            + " plainly contradicted by the rows nearby, and discounted"
            + (discountedRows.isEmpty() ? ". Only a saved model's regions list them" : "");
    return Optional.of(Finding.warning(words, Settings.OUTLIERS)).filter(any -> discounted > 0);
  }
}

package localgp.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import localgp.internal.feature.ConeSurvey;
import localgp.internal.feature.FeatureApproximation;
import localgp.internal.predict.Emulator;
import localgp.internal.search.GreedySearch;
import localgp.internal.search.Hiding;
import localgp.internal.search.Stage;

/** Prints, as CSV, each method's means over an example's locations at every stage to 30. */
public final class PaperTables {
  private static final int STAGES = 30;
  private static final int ROUNDS = 7;

  /** One more row than the last stage, whose candidates are those for the next choice. */
  static final String SIZE = "size=" + (STAGES + 1);

  private static final List<Map.Entry<String, String>> METHODS =
      List.of(
          Map.entry("exhaustive", "method=exhaustive"),
          Map.entry("no k-d tree", "method=max-distance no-kd-tree=true"),
          Map.entry("k-d tree", "method=max-distance"),
          Map.entry("no LSH", "method=feature no-lsh=true"),
          Map.entry("LSH", "method=feature"));

  private PaperTables() {}

  public static void main(String[] arguments) {
    System.out.println(
        "example,method,stage,setup_seconds,captured,seconds,variance,theorem1,scored,"
            + "in_set,retrieved,in_cone,retrieved_in_cone");
    print("2-D", PaperExample.plane());
    print("6-D", PaperExample.cube());
  }

  private static void print(String name, PaperExample example) {
    for (Map.Entry<String, String> method : METHODS) {
      long start = System.nanoTime();
      Emulator model = example.model(method.getValue() + " " + SIZE);
      double setup = (System.nanoTime() - start) / 1e9;
      double captured = model.features().map(features -> features.captured()).orElse(1.0);
      double[] seconds = seconds(model, example.locations);
      double[][] means = means(model, example.locations);
      for (int j = 0; j < STAGES; j++) {
        StringJoiner line = new StringJoiner(",").add(name).add(method.getKey());
        line.add(j + 1 + "," + setup + "," + captured + "," + seconds[j]);
        Arrays.stream(means[j]).forEach(mean -> line.add(Double.toString(mean)));
        System.out.println(line);
      }
    }
  }

  /** The time to take all locations to each stage: the median round, after as many to warm up. */
  private static double[] seconds(Emulator model, double[][] locations) {
    GreedySearch search = model.newSearch(Hiding.NOTHING);
    double[][] rounds = new double[STAGES][2 * ROUNDS];
    for (int round = 0; round < 2 * ROUNDS; round++) {
      for (double[] location : locations) {
        long start = System.nanoTime();
        search.begin(model.embed(location), -1);
        for (int j = 0; j < STAGES && search.step(); j++) {
          rounds[j][round] += (System.nanoTime() - start) / 1e9;
        }
      }
    }
    return Arrays.stream(rounds).mapToDouble(BoundGain::settled).toArray();
  }

  /** By stage: the variance, then counts as shares of the design's rows. */
  private static double[][] means(Emulator model, double[][] locations) {
    double[][] means = new double[STAGES][7];
    GreedySearch search = model.newSearch(Hiding.NOTHING);
    for (double[] location : locations) {
      List<Stage> trace = model.explain(location);
      search.begin(model.embed(location), -1);
      for (int j = 0; j < STAGES && search.step(); j++) {
        means[j][0] += search.design().variance() / locations.length;
        int[] counts = counts(search, trace.get(j));
        for (int i = 0; i < counts.length; i++) {
          means[j][i + 1] += (double) counts[i] / model.design().rows() / locations.length;
        }
      }
    }
    return means;
  }

  private static int[] counts(GreedySearch search, Stage stage) {
    if (search.shortlist() instanceof FeatureApproximation features) {
      ConeSurvey cone = features.survey();
      return new int[] {
        stage.candidates(),
        cone.scoredRows().size(),
        cone.inSet(),
        cone.retrieved(),
        cone.inCone(),
        cone.retrievedInCone()
      };
    }
    search.shortlist().fill();
    return new int[] {stage.candidates(), search.shortlist().examined()};
  }
}

package localgp.benchmarks;

import java.util.List;
import java.util.stream.Collectors;
import localgp.internal.feature.FeatureApproximation;
import localgp.internal.predict.Emulator;
import localgp.internal.search.GreedySearch;
import localgp.internal.search.Hiding;
import localgp.internal.search.Stage;

/** Prints, as CSV, the searches behind the paper's figure: the exact one, and with 500 features. */
public final class PaperRegion {
  private static final double[] LOCATION = {0.216, 0.303};

  private PaperRegion() {}

  public static void main(String[] arguments) {
    PaperExample example = PaperExample.plane();
    List<Stage> exact = example.model(PaperTables.SIZE).explain(LOCATION);
    Emulator model = example.model(PaperTables.SIZE + " method=feature features=500 no-lsh=true");
    GreedySearch search = model.newSearch(Hiding.NOTHING);
    search.begin(model.embed(LOCATION), -1);
    System.out.println("stage,row,variance,radius,candidates,feature_variance,feature_rows");
    for (Stage stage : exact) {
      search.step();
      List<Integer> scored = ((FeatureApproximation) search.shortlist()).survey().scoredRows();
      System.out.printf(
          "%s,%s,%s,%s,%s,%s,%s%n",
          stage.stage(),
          stage.row(),
          stage.variance(),
          stage.radius(),
          stage.candidates(),
          search.design().variance(),
          scored.stream().map(String::valueOf).collect(Collectors.joining(" ")));
    }
  }
}

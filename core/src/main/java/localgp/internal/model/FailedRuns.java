package localgp.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.input.InputMap;
import localgp.internal.saved.Fields;

/**
 * Where the training rows have no response to learn from: balls about failed rows, each of which
 * reaches as far as the nearest row that has one.
 *
 * @param codes the responses that stand for a failure
 * @param centres in the features of {@code inputs}, one after another
 */
public record FailedRuns(
    List<Double> codes, InputMap inputs, List<Double> centres, List<Double> squaredRadii)
    implements Serializable {
  public static final FailedRuns NONE =
      new FailedRuns(List.of(), InputMap.NONE, List.of(), List.of());

  /** A location is tried against the balls with the nearest centres. */
  private static final int TRIED = 16;

  /** Whether a point lies among them. For one thread. */
  public Predicate<double[]> finder() {
    if (centres.isEmpty()) {
      return point -> false;
    }
    KdTree tree =
        new KdTree(centres.stream().mapToDouble(value -> value).toArray(), inputs.features());
    NearestRows nearest = new NearestRows(tree, true);
    double[] features = new double[inputs.features()];
    return point -> {
      inputs.apply(point, features);
      Arrays.setAll(
          features,
          at -> Math.max(-Embedding.FARTHEST, Math.min(Embedding.FARTHEST, features[at])));
      nearest.find(features, TRIED, -1);
      return IntStream.range(0, nearest.count())
          .anyMatch(
              rank ->
                  nearest.squaredDistance(rank)
                      < squaredRadii.get(tree.row(nearest.position(rank))));
    };
  }

  Fields save() {
    return new Fields()
        .put("codes", codes)
        .put("inputs", inputs.save())
        .put("centres", centres)
        .put("squared_radii", squaredRadii);
  }

  static FailedRuns load(Fields saved) {
    return new FailedRuns(
        saved.numbers("codes"),
        InputMap.load(saved.children("inputs")),
        saved.numbers("centres"),
        saved.numbers("squared_radii"));
  }
}

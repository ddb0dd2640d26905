package localgp.internal.input;

import java.util.Collections;
import java.util.List;
import localgp.internal.saved.Fields;

/**
 * An input whose values only name levels: one feature per level, which is 1 for that level and
 * otherwise 0. So all levels are equally far apart. An unknown level has every feature at 0.
 */
public record Category(int input, List<Double> levels) implements Encoding {
  static final String TYPE = "category";

  /** Each level is an axis of the search, which slows down in step with them. */
  public static final int MOST_LEVELS = 100;

  @Override
  public List<Integer> inputs() {
    return Collections.nCopies(levels.size(), input);
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    for (int level = 0; level < levels.size(); level++) {
      features[at + level] = point[input] == levels.get(level) ? 1 : 0;
    }
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    // Nothing lies between two levels.
  }

  @Override
  public double rate(int ignored) {
    return Math.sqrt(2);
  }

  @Override
  public Fields save() {
    return new Fields().put("type", TYPE).put("input", input).put("levels", levels);
  }

  static Category load(Fields saved) {
    return new Category(saved.whole("input"), saved.numbers("levels"));
  }
}

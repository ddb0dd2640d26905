package localgp.internal.input;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.saved.Fields;
import localgp.settings.BadInputException;

/**
 * An input whose values only name levels: one feature per level, which is 1 for that level and
 * otherwise 0. So all levels are equally far apart. An unknown level has every feature at 0.
 *
 * <p>A level that comes after the fit gets no feature, as the parameters go by the features. With L
 * features, it lies at (t, ..., t), on the line that is equally far from all the fitted levels. The
 * first two are as far from those as they are from each other, at t = (1 +- sqrt(1 + L)) / L. Later
 * ones lie that distance further out, on either side in turn.
 *
 * @param later those levels, in the order in which they came
 */
public record Category(int input, List<Double> levels, List<Double> later) implements Encoding {
  static final String TYPE = "category";

  /** Each level is an axis of the search, which slows down in step with them. */
  public static final int MOST_LEVELS = 100;

  public Category(int input, List<Double> levels) {
    this(input, levels, List.of());
  }

  public boolean knows(double value) {
    return levels.contains(value + 0.0) || later.contains(value + 0.0);
  }

  /** With any further levels among these values. */
  public Category knowing(double[] values) {
    Stream<Double> unknown =
        Arrays.stream(values)
            .map(value -> value + 0.0)
            .distinct()
            .filter(value -> !knows(value))
            .sorted()
            .boxed();
    List<Double> all = Stream.concat(later.stream(), unknown).toList();
    if (levels.size() + all.size() > MOST_LEVELS) {
      throw BadInputException.of(
          "Input %d is a category, and would have more than %d levels. Merge rare levels.",
          input + 1, MOST_LEVELS);
    }
    return new Category(input, levels, all);
  }

  @Override
  public List<Integer> inputs() {
    return Collections.nCopies(levels.size(), input);
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    int rank = later.isEmpty() ? -1 : later.indexOf(point[input] + 0.0);
    if (rank >= 0) {
      int count = levels.size();
      int steps = rank / 2;
      double out = Math.sqrt(1 + count) + steps * Math.sqrt(2.0 * count);
      Arrays.fill(features, at, at + count, (rank % 2 == 0 ? 1 - out : 1 + out) / count);
      return;
    }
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
    Fields saved = new Fields().put("type", TYPE).put("input", input).put("levels", levels);
    return later.isEmpty() ? saved : saved.put("later_levels", later);
  }

  static Category load(Fields saved) {
    return new Category(
        saved.whole("input"),
        saved.numbers("levels"),
        saved.has("later_levels") ? saved.numbers("later_levels") : List.of());
  }
}

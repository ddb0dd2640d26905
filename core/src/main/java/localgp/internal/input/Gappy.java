package localgp.internal.input;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import localgp.internal.saved.Fields;

/**
 * A number that some rows lack. Such a row lies at the mean, and one unit off along a second
 * feature. So its squared distance from another row is what that is expected to be.
 */
public record Gappy(Linear known) implements Encoding {
  static final String TYPE = "gappy";

  /** Stands in a design for a missing input. It is finite, and no measurement has these bits. */
  public static final double BLANK = 0x1.0b1a2cp-1000;

  /** Present if the column has blanks. */
  public static Optional<Gappy> of(int input, double[] column) {
    if (Arrays.stream(column).noneMatch(value -> value == BLANK)) {
      return Optional.empty();
    }
    double[] values = Arrays.stream(column).filter(value -> value != BLANK).toArray();
    Moments moments = Moments.of(values.length > 0 ? values : column);
    return Optional.of(new Gappy(new Linear(input, moments.mean(), moments.unit())));
  }

  @Override
  public List<Integer> inputs() {
    return List.of(known.input(), known.input());
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    boolean blank = point[known.input()] == BLANK;
    known.apply(point, features, at);
    features[at] = blank ? 0 : features[at];
    features[at + 1] = blank ? 1 : 0;
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    if (point[known.input()] != BLANK) {
      known.pullBack(point, byFeature, at, byInput);
    }
  }

  @Override
  public double rate(int input) {
    return known.rate(input);
  }

  @Override
  public Fields save() {
    return new Fields().put("type", TYPE).put("known", known.save());
  }

  static Gappy load(Fields saved) {
    return new Gappy(Linear.load(saved.child("known")));
  }
}

package localgp.internal.input;

import java.util.List;
import localgp.internal.saved.Fields;

/** (x - centre) / unit. */
public record Linear(int input, double centre, double unit) implements Encoding {
  static final String TYPE = "linear";

  @Override
  public List<Integer> inputs() {
    return List.of(input);
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    features[at] = (point[input] - centre) / unit;
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    byInput[input] += byFeature[at] / unit;
  }

  @Override
  public double rate(int ignored) {
    return 1 / unit;
  }

  @Override
  public Fields save() {
    return new Fields()
        .put("type", TYPE)
        .put("input", input)
        .put("centre", centre)
        .put("unit", unit);
  }

  static Linear load(Fields saved) {
    return new Linear(saved.whole("input"), saved.number("centre"), saved.number("unit"));
  }
}

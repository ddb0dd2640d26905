package localgp.internal.input;

import java.util.List;
import localgp.internal.saved.Fields;

/**
 * The phase of a cycle along an input that also goes on. It has a lengthscale of its own, beside
 * that input's.
 */
public record Season(Circle phase) implements Encoding {
  static final String TYPE = "season";

  @Override
  public List<Integer> inputs() {
    return phase.inputs();
  }

  @Override
  public List<Integer> scales() {
    return List.of(~phase.input(), ~phase.input());
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    phase.apply(point, features, at);
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    phase.pullBack(point, byFeature, at, byInput);
  }

  @Override
  public double rate(int input) {
    return phase.rate(input);
  }

  @Override
  public Fields save() {
    return phase.save().put("type", TYPE);
  }

  static Season load(Fields saved) {
    return new Season(Circle.load(saved));
  }
}

package localgp.internal.input;

import java.util.List;
import localgp.internal.saved.Fields;
import org.apache.commons.math3.util.FastMath;

/** An input that wraps round, as a point on the unit circle. Distance is the chord. */
public record Circle(int input, double period) implements Encoding {
  static final String TYPE = "circle";

  @Override
  public List<Integer> inputs() {
    return List.of(input, input);
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    double angle = angle(point[input], period);
    features[at] = FastMath.cos(angle);
    features[at + 1] = FastMath.sin(angle);
  }

  /** In radians from 0 to 2 pi. The remainder is exact, so equal directions get equal bits. */
  static double angle(double value, double period) {
    double rest = Math.abs(value) < period ? value : value % period;
    return (rest < 0 ? rest + period : rest) * (2 * Math.PI / period);
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    double angle = angle(point[input], period);
    byInput[input] +=
        rate(input)
            * (byFeature[at + 1] * FastMath.cos(angle) - byFeature[at] * FastMath.sin(angle));
  }

  @Override
  public double rate(int ignored) {
    return 2 * Math.PI / period;
  }

  @Override
  public Fields save() {
    return new Fields().put("type", TYPE).put("input", input).put("period", period);
  }

  static Circle load(Fields saved) {
    return new Circle(saved.whole("input"), saved.number("period"));
  }
}

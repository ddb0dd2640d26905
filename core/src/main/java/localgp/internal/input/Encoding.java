package localgp.internal.input;

import java.io.Serializable;
import java.util.List;
import localgp.internal.saved.Fields;

/** Turns one or two of the user's inputs into features that spread over about one unit. */
public interface Encoding extends Serializable {
  /** For each feature, the input that it is of. */
  List<Integer> inputs();

  /** For each feature, a key that those which share a lengthscale have in common. */
  default List<Integer> scales() {
    return inputs();
  }

  /** Writes the features of a point, from {@code features[at]} on. */
  void apply(double[] point, double[] features, int at);

  /** The same for a row of the design, of which an encoding may know more than its inputs say. */
  default void applyToRow(int row, double[] point, double[] features, int at) {
    apply(point, features, at);
  }

  /**
   * The chain rule at a point: adds a quantity's derivatives by the inputs, given those by the
   * features from {@code byFeature[at]} on.
   */
  void pullBack(double[] point, double[] byFeature, int at, double[] byInput);

  /**
   * How far the features move for one unit of an input, at the centre of the data. The first
   * feature of that input stands for the direction.
   */
  double rate(int input);

  /** The features in which a mean that is linear in these inputs is linear. */
  default Encoding forTrend() {
    return this;
  }

  /** Its type, as {@link InputMap#load} knows it, and its numbers. */
  Fields save();
}

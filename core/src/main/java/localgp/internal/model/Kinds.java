package localgp.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.input.Gappy;
import localgp.internal.saved.Fields;

/**
 * Tells the kinds of point that have a noise of their own: those of each source, or those that lack
 * an input. A point is of the kind j + 1 if j is the first place at which its input has the value,
 * and otherwise of the kind 0.
 */
public record Kinds(List<Integer> inputs, List<Double> values) implements Serializable {
  /** All points are alike. */
  public static final Kinds ONE = new Kinds(List.of(), List.of());

  public int count() {
    return inputs.size() + 1;
  }

  public int of(double[] point) {
    for (int at = 0; at < inputs.size(); at++) {
      if (point[inputs.get(at)] == values.get(at)) {
        return at + 1;
      }
    }
    return 0;
  }

  /** The inputs that a point may lack. */
  public List<Integer> gappy() {
    return IntStream.range(0, inputs.size())
        .filter(at -> values.get(at) == Gappy.BLANK)
        .mapToObj(inputs::get)
        .toList();
  }

  /** Locations of so many inputs each, with blanks for those that they may lack and do. */
  public double[] marked(double[] locations, int width) {
    List<Integer> gappy = gappy();
    double[] marked = gappy.isEmpty() ? locations : locations.clone();
    for (int input : gappy) {
      for (int at = input; at < marked.length; at += width) {
        marked[at] = Double.isNaN(marked[at]) ? Gappy.BLANK : marked[at];
      }
    }
    return marked;
  }

  Fields save() {
    return new Fields().put("inputs", inputs).put("values", values);
  }

  static Kinds load(Fields saved) {
    return new Kinds(saved.wholes("inputs"), saved.numbers("values"));
  }
}

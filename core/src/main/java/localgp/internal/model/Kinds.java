package localgp.internal.model;

import java.io.Serializable;
import java.util.Arrays;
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

  /** By row. */
  public int[] of(Design design) {
    double[] point = new double[design.inputs()];
    int[] kinds = new int[design.rows()];
    for (int row = 0; row < kinds.length && count() > 1; row++) {
      design.copyRow(row, point);
      kinds[row] = of(point);
    }
    return kinds;
  }

  /** Whether they are sources, all named by one input. */
  public boolean areSources() {
    return count() > 1 && gappy().isEmpty();
  }

  /**
   * Some rows of a design, with the sources taking turns, so that a scarce one is among the first
   * in full.
   */
  public int[] inTurns(Design design, int[] rows) {
    if (!areSources()) {
      return rows;
    }
    int[] kinds = of(design);
    int[] seen = new int[count()];
    long[] keys = new long[rows.length];
    Arrays.setAll(keys, at -> (long) seen[kinds[rows[at]]]++ << Integer.SIZE | at);
    return Arrays.stream(keys).sorted().mapToInt(key -> rows[(int) key]).toArray();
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

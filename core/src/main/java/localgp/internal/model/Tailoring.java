package localgp.internal.model;

import java.io.Serializable;
import java.util.List;
import localgp.internal.saved.Fields;

/**
 * How each patch is made to suit its place.
 *
 * @param cellRows the most rows of a map's cell, where they are evenly spread
 * @param leastGain a patch stops growing when further rows would lower its cell's variance by less
 *     than about this share
 * @param variance the logarithm of the local process variance over the global one
 * @param shape the adapted parameters, in the order of {@code Adaptation}; none unless they adapt
 * @param sheared for each kernel over all the inputs, the axes that shear against each other
 */
public record Tailoring(
    int cellRows,
    double leastGain,
    SmoothField variance,
    SmoothField shape,
    List<List<Integer>> sheared)
    implements Serializable {
  public Tailoring {
    if (cellRows < 1 || !(leastGain >= 0)) {
      throw new IllegalArgumentException("a cell needs a row, and a gain cannot be negative");
    }
  }

  /** With no fields yet. */
  public static Tailoring of(int cellRows, double leastGain) {
    return new Tailoring(cellRows, leastGain, SmoothField.NONE, SmoothField.NONE, List.of());
  }

  Fields save() {
    return new Fields()
        .put("cell_rows", cellRows)
        .put("least_gain", leastGain)
        .put("variance", variance.save())
        .put("shape", shape.save())
        .put("sheared", sheared.stream().map(axes -> new Fields().put("axes", axes)).toList());
  }

  static Tailoring load(Fields saved) {
    return new Tailoring(
        saved.whole("cell_rows"),
        saved.number("least_gain"),
        SmoothField.load(saved.child("variance")),
        SmoothField.load(saved.child("shape")),
        saved.children("sheared").stream().map(kernel -> kernel.wholes("axes")).toList());
  }
}

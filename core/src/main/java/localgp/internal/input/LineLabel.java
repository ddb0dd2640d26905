package localgp.internal.input;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.saved.Fields;

/**
 * The number of the survey line that a row lies on, so that a kernel over it gives each line an
 * offset of its own. A location lies on none, and has the number -1.
 */
public final class LineLabel implements Encoding {
  private static final long serialVersionUID = 1;
  static final String TYPE = "line";

  /** Under this theta, no kernel correlates two different labels. */
  public static final double THETA = 1e-6;

  private final int[] labels;

  /** Takes over each row's label, from 0. With none, every row is a line. */
  public LineLabel(int[] labels) {
    this.labels = labels;
  }

  /** Its one feature needs a theta, which goes by an input. */
  @Override
  public List<Integer> inputs() {
    return List.of(0);
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    features[at] = -1;
  }

  @Override
  public void applyToRow(int row, double[] point, double[] features, int at) {
    features[at] = row >= 0 && labels.length > 0 ? labels[row] : row;
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    // Nothing lies between two lines' numbers.
  }

  @Override
  public double rate(int ignored) {
    return 0;
  }

  /** Lines mostly come one after another, so runs of equal labels are saved. */
  @Override
  public Fields save() {
    List<Integer> ends =
        IntStream.rangeClosed(1, labels.length)
            .filter(end -> end == labels.length || labels[end] != labels[end - 1])
            .boxed()
            .toList();
    return new Fields()
        .put("type", TYPE)
        .put("ends", ends)
        .put("labels", ends.stream().map(end -> labels[end - 1]).toList());
  }

  static LineLabel load(Fields saved) {
    List<Integer> ends = saved.wholes("ends");
    List<Integer> ofRuns = saved.wholes("labels");
    int[] labels = new int[ends.isEmpty() ? 0 : Math.max(0, ends.get(ends.size() - 1))];
    for (int run = 0; run < ends.size(); run++) {
      Arrays.fill(labels, run == 0 ? 0 : ends.get(run - 1), ends.get(run), ofRuns.get(run));
    }
    return new LineLabel(labels);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof LineLabel that && Arrays.equals(labels, that.labels);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(labels);
  }
}

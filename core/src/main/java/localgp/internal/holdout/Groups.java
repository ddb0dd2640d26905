package localgp.internal.holdout;

import java.util.Arrays;
import java.util.List;
import localgp.internal.input.InputMap;
import localgp.internal.model.Design;
import localgp.internal.predict.DesignIndex;
import localgp.internal.search.Hiding;

/**
 * Rows that predict each other too easily: those of one site, well or survey line. A prediction at
 * a new place has no such company, so a fair test holds out a whole group.
 */
public final class Groups {
  /** Every row stands alone. */
  public static final Groups NONE = new Groups(new int[0], "", List.of());

  private final int[] labels;
  private final String description;
  private final List<Integer> siteInputs;

  /**
   * Takes over the labels.
   *
   * @param labels by row, a number from 0, or -1 for a row in no group
   * @param description such as "40 sites"
   * @param siteInputs the inputs whose values name a group, if any do
   */
  public Groups(int[] labels, String description, List<Integer> siteInputs) {
    this.siteInputs = siteInputs;
    this.labels = labels;
    this.description = description;
  }

  /** Sites, or failing that lines, as far as the inputs show them. */
  public static Groups recognise(Design design, InputMap inputs) {
    return Sites.find(design, inputs).or(() -> Lines.find(design, inputs)).orElse(NONE);
  }

  public boolean any() {
    return labels.length > 0;
  }

  public long count() {
    return Arrays.stream(labels).distinct().count();
  }

  public int label(int row) {
    return any() ? labels[row] : -1;
  }

  public List<Integer> siteInputs() {
    return siteInputs;
  }

  public String description() {
    return description;
  }

  /** The groups of a design made of these rows. */
  public Groups select(int[] rows) {
    return any()
        ? new Groups(Arrays.stream(rows).map(this::label).toArray(), description, siteInputs)
        : NONE;
  }

  /** Hides a left-out point's group, and a gap of so many further points. */
  Hiding hiding(DesignIndex index, int gap) {
    return new Hiding(gap, null, any() ? position -> labels[index.row(position)] : null);
  }
}

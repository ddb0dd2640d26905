package localgp.internal.region;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import localgp.internal.draw.Variates;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.ProcessModel;
import localgp.internal.outlier.Contradictions;
import localgp.internal.outlier.Extremes;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;

/**
 * One region's rows and its halo, in the table's order.
 *
 * @param sourceRows by row, its position in the table
 * @param discounted the rows that have no weight, ascending
 */
@SuppressWarnings("ArrayRecordComponent") // Regions are never compared.
public record Region(Design design, long[] sourceRows, List<Integer> discounted)
    implements Serializable {
  /** The second round finds an outlier that hid beside a larger one. */
  private static final int ROUNDS = 2;

  /**
   * From a column for each value of a numbered row.
   *
   * @param like a design with the same columns
   */
  public static Region of(double[][] columns, Design like, List<Integer> discounted) {
    int inputs = like.inputs();
    Design design =
        Design.ofColumns(Arrays.copyOf(columns, inputs), columns[inputs]).named(like.names());
    return new Region(
        like.noiseSd().isEmpty() ? design : design.withNoiseSd(columns[inputs + 1]),
        Arrays.stream(columns[columns.length - 1]).mapToLong(row -> (long) row).toArray(),
        discounted);
  }

  /**
   * The same, with its outliers discounted. As any large design is, it is searched only if the
   * sample gives cause, which has the most extreme rows of all.
   */
  public Region screened(ProcessModel fitted) {
    if (fitted.discounted().isEmpty()) {
      return this;
    }
    Extremes extremes = new Extremes(design.response());
    BitSet certain = (BitSet) extremes.codes().clone();
    IntStream.range(0, design.rows())
        .filter(row -> !fitted.warp().accepts(design.response()[row]))
        .forEach(certain::set);
    BitSet found = (BitSet) extremes.suspects().clone();
    found.or(certain);
    for (int round = 0; round < ROUNDS; round++) {
      BitSet before = found;
      found = (BitSet) certain.clone();
      Contradictions.find(design, fitted, before).forEach(found::set);
      if (found.equals(before)) {
        break;
      }
    }
    return new Region(design, sourceRows, found.stream().boxed().toList());
  }

  /** The table's positions of the discounted rows that are its own, and not of its halo. */
  public long[] ownDiscounted(ProcessModel fitted, Cuts cuts, int number) {
    Embedding embedding = new Embedding(fitted);
    double[] point = new double[design.inputs()];
    double[] axes = new double[embedding.covariance().width()];
    LongStream.Builder own = LongStream.builder();
    for (int row : discounted) {
      design.copyRow(row, point);
      embedding.apply(point, axes);
      if (cuts.cellOf(axes, 0) == number) {
        own.add(sourceRows[row]);
      }
    }
    return own.build().toArray();
  }

  /** Indexes it under the parameters of the sample's model. */
  public Emulator emulator(Emulator sample) {
    return sample.forRegion(design, discounted, labels());
  }

  /** Each point's own label, so that all regions thin the rows alike, and draw the same noise. */
  private int[] labels() {
    int[] labels = new int[design.rows()];
    Set<Integer> taken = new HashSet<>(2 * labels.length);
    double[] point = new double[design.inputs()];
    for (int row = 0; row < labels.length; row++) {
      design.copyRow(row, point);
      long key = Lots.key(point, point.length);
      while (!taken.add(Lots.label(key))) {
        key = Variates.key(key, sourceRows[row]);
      }
      labels[row] = Lots.label(key);
    }
    return labels;
  }
}

package localgp.internal.region;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import localgp.internal.draw.Variates;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.outlier.Extremes;
import localgp.internal.outlier.Screening;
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
  /**
   * From a column for each value of a numbered row.
   *
   * @param like a design with the same columns
   */
  public static Region of(double[][] columns, Design like, List<Integer> discounted) {
    return new Region(
        like.like(columns),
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
    return new Region(
        design, sourceRows, Screening.of(design, fitted, extremes.suspects(), extremes.codes()));
  }

  /** The table's positions of the discounted rows that are its own, and not of its halo. */
  public long[] ownDiscounted(ProcessModel fitted, Cuts cuts, int number) {
    return own(discounted.stream().mapToInt(row -> row), fitted, cuts, number);
  }

  /** The same of any of its rows. */
  public long[] own(IntStream rows, ProcessModel fitted, Cuts cuts, int number) {
    Embedding embedding = new Embedding(fitted);
    double[] point = new double[design.inputs()];
    double[] axes = new double[embedding.covariance().width()];
    LongStream.Builder own = LongStream.builder();
    for (int row : rows.toArray()) {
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
    // The sample's process counts the rows of the table that it was fitted on, and not its own.
    ProcessModel process = sample.index().process();
    long fitted = Arrays.stream(sourceRows).filter(row -> row < process.fittedRows()).count();
    Parameters its = sample.parameters().with(process.fittedOn(fitted));
    return sample.with(its).forRegion(design, discounted, labels());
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

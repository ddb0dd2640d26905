package localgp.internal.region;

import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import localgp.internal.index.KdTree;
import localgp.internal.model.Embedding;
import localgp.internal.model.PatchPlan;
import localgp.internal.patch.CellTree;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;
import localgp.settings.BadInputException;

/**
 * How a design is to be cut, as its samples tell.
 *
 * @param held about how many rows all the regions will hold, with their halos
 * @param largest about how many the largest will
 */
public record RegionPlan(Halos halos, long held, long largest) {
  /** If each row goes to more regions, they are no longer local, and more of them do not help. */
  private static final int MOST_COPIES = 10;

  /** Cuts the space of the fitted model's first kernel. Refuses halos that swallow the design. */
  public static RegionPlan of(Emulator model, Sampling sampling, Sampling.Drawn drawn) {
    Halos halos = new Halos(model, cut(model, sampling, drawn.rows()), drawn.points());
    long[] sampled = new long[halos.cuts().count()];
    Halos.Router router = halos.router();
    drawn.rows().forEach(row -> router.route(row, region -> sampled[region]++));
    double scale = (double) sampling.rows() / drawn.rows().size();
    LongSummaryStatistics sizes = Arrays.stream(sampled).summaryStatistics();
    RegionPlan plan =
        new RegionPlan(
            halos, Math.round(scale * sizes.getSum()), Math.round(scale * sizes.getMax()));
    // Regions that are small with their halos do no harm.
    if (plan.held > MOST_COPIES * sampling.rows() && plan.largest > Sampling.FIT_ROWS) {
      throw BadInputException.of(
          "The design cannot be partitioned: along the %d axes that matter, the neighbours of a"
              + " region are much of the design, so each row would go to about %d of the %,d"
              + " regions. Use fewer {inputs}, make some of them {covariates}, raise {region-rows},"
              + " or train on as many rows as {design} broadcast can hold.",
          halos.cuts().axes(), plan.held / sampling.rows(), sampled.length);
    }
    return plan;
  }

  private static Cuts cut(Emulator model, Sampling sampling, List<double[]> rows) {
    Embedding embedding = new Embedding(model.index().process());
    int axes = embedding.covariance().axes();
    double[] points = new double[rows.size() * axes];
    double[] embedded = new double[embedding.covariance().width()];
    for (int at = 0; at < rows.size(); at++) {
      embedding.apply(Arrays.copyOf(rows.get(at), sampling.inputs()), embedded);
      System.arraycopy(embedded, 0, points, at * axes, axes);
    }
    // A band between regions is about as wide as one between patches.
    int size = model.subDesignRows();
    double cellRows = new PatchPlan(size, size, false, model.calibration()).cellRows();
    double bandShare = Math.min(1, StrictMath.pow(cellRows / sampling.regionRows(), 1.0 / axes));
    int each = (int) Math.round(sampling.regionRows() * sampling.rowShare());
    // Saving leaves the sample's points behind.
    return Cuts.load(new CellTree(new KdTree(points, axes), each, bandShare).save());
  }
}

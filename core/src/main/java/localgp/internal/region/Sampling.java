package localgp.internal.region;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import localgp.settings.BadInputException;
import localgp.settings.Settings;

/**
 * Which of a design's rows the driver sees. A sample of rows tells where to cut, and a sample of
 * distinct points how far a halo must reach. Each row decides by itself.
 */
public record Sampling(long rows, int inputs, int regionRows, long seed) implements Serializable {
  /** As many as the fit estimates a covariance from. A design of no more is seen whole. */
  static final int FIT_ROWS = 200_000;

  /** Enough for regions of about equal size, and for halos that are thin beside them. */
  private static final int PER_REGION = 128;

  private static final int LEAST_POINTS = 1 << 20;
  private static final int MOST_REGIONS = 100_000;

  /** Refuses more regions than the driver could plan. */
  public static Sampling of(long rows, int inputs, Settings settings) {
    int regionRows = settings.get(Settings.REGION_ROWS);
    if (rows / regionRows > MOST_REGIONS) {
      throw BadInputException.of(
          "%,d rows would make over %,d regions. Raise {region-rows} to %,d or more.",
          rows, MOST_REGIONS, rows / MOST_REGIONS + 1);
    }
    return new Sampling(rows, inputs, regionRows, settings.get(Settings.SEED));
  }

  private double share(int least) {
    return Math.max((double) least / rows, (double) PER_REGION / regionRows);
  }

  double rowShare() {
    return Math.min(1, share(FIT_ROWS));
  }

  double pointShare() {
    return Math.min(Halos.FINEST_SHARE, share(LEAST_POINTS));
  }

  /** Numbered rows in the table's order, and the inputs of distinct points by their key. */
  public record Drawn(List<double[]> rows, NavigableMap<Long, double[]> points)
      implements Serializable {
    /** Those of consecutive parts of the table, as one. */
    public static Drawn joined(List<Drawn> parts) {
      Drawn all = new Drawn(new ArrayList<>(), new TreeMap<>());
      for (Drawn part : parts) {
        all.rows.addAll(part.rows);
        part.points.forEach(all.points::putIfAbsent);
      }
      return all;
    }
  }

  /** The samples of some numbered rows. */
  public Drawn draw(Iterator<double[]> numbered) {
    Drawn drawn = new Drawn(new ArrayList<>(), new TreeMap<>());
    double rowShare = rowShare();
    double pointShare = pointShare();
    while (numbered.hasNext()) {
      double[] row = numbered.next();
      if (Lots.ofRow(row, seed) < rowShare) {
        drawn.rows.add(row);
      }
      long key = Lots.key(row, inputs);
      if (Lots.ofPoint(key) < pointShare) {
        drawn.points.putIfAbsent(key, Arrays.copyOf(row, inputs));
      }
    }
    return drawn;
  }
}

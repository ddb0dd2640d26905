package localgp.internal.likelihood;

import static localgp.internal.simd.Loops.STRIP_LANES;

import java.util.List;
import java.util.stream.IntStream;

/** The data of up to {@link Loops#STRIP_LANES} terms, one in each lane: by row, then by number. */
public final class TermStrip {
  /** A row with so much noise says nothing. It fills a term that has too few neighbours. */
  private static final double FILLER_NOISE = 1e40;

  private final double[] data;
  private final int count;
  private final double[] weights;

  /** Writes the numbers of one row, in the order of a {@link TermShape}. */
  public interface RowSource {
    void copy(int row, double[] numbers);
  }

  private TermStrip(TermShape shape, List<Term> terms, RowSource source) {
    count = terms.size();
    weights = terms.stream().mapToDouble(Term::weight).toArray();
    int width = shape.width();
    data = new double[shape.rows() * width * STRIP_LANES];
    double[] target = new double[width];
    double[] numbers = new double[width];
    for (int lane = 0; lane < STRIP_LANES; lane++) {
      int[] rows = terms.get(Math.min(lane, count - 1)).rows();
      source.copy(rows[rows.length - 1], target);
      int fillers = shape.rows() - rows.length;
      for (int i = 0; i < shape.rows(); i++) {
        source.copy(rows[i < fillers ? rows.length - 1 : i - fillers], numbers);
        if (i < fillers) {
          numbers[shape.relativeNoise()] = FILLER_NOISE;
        }
        for (int field = 0; field < width; field++) {
          // Axes are taken from the predicted row, which spares their gaps cancellation.
          double origin = field < shape.firstTerm() ? target[field] : 0;
          data[(i * width + field) * STRIP_LANES + lane] = numbers[field] - origin;
        }
      }
    }
  }

  public static List<TermStrip> of(TermShape shape, List<Term> terms, RowSource source) {
    return IntStream.range(0, (terms.size() + STRIP_LANES - 1) / STRIP_LANES)
        .mapToObj(
            strip ->
                new TermStrip(
                    shape,
                    terms.subList(
                        strip * STRIP_LANES, Math.min(terms.size(), (strip + 1) * STRIP_LANES)),
                    source))
        .toList();
  }

  double weight(int lane) {
    return weights[lane];
  }

  double[] data() {
    return data;
  }

  /** The lanes in use. The others repeat the last term. */
  int count() {
    return count;
  }
}

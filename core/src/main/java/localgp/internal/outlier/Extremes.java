package localgp.internal.outlier;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Rows whose responses lie far from all the others, wherever they are. They are only suspects. */
public final class Extremes {
  /** How files write "no value": nines, as in -999.9, or the end of a number type. */
  private static final Pattern NINES = Pattern.compile("9{2,}[08]?(\\.[09]+)?");

  private static final Set<Double> TYPE_ENDS =
      Set.of(32_767.0, 32_768.0, 65_535.0, 2_147_483_647.0, 2_147_483_648.0);
  private static final double HUGE = 1e20;
  private static final int SAMPLE = 200_000;

  /** Codes are looked for beyond so many robust standard deviations. */
  private static final double FAR = 10;

  private final BitSet suspects = new BitSet();
  private final BitSet codes = new BitSet();

  public Extremes(double[] responses) {
    // Distinct values, so that neither a pile of zeros nor many equal codes set the scale.
    int stride = Math.max(1, responses.length / SAMPLE);
    double[] distinct =
        IntStream.iterate(0, row -> row < responses.length, row -> row + stride)
            .mapToDouble(row -> responses[row])
            .sorted()
            .distinct()
            .toArray();
    double median = distinct[distinct.length / 2];
    double[] offsets = Arrays.stream(distinct).map(y -> Math.abs(y - median)).sorted().toArray();
    double scale = offsets[(int) (0.8 * (offsets.length - 1))] / 1.28;
    if (distinct.length < 8 || scale == 0) {
      return;
    }
    double threshold =
        TailBreak.of(Arrays.stream(responses).map(y -> Math.abs(y - median) / scale).toArray());
    double largestOther =
        Arrays.stream(distinct)
            .filter(y -> !isCode(y))
            .map(y -> Math.abs(y - median))
            .max()
            .orElse(0);
    for (int row = 0; row < responses.length; row++) {
      double offset = Math.abs(responses[row] - median);
      codes.set(row, offset > FAR * scale && offset > 2 * largestOther && isCode(responses[row]));
      suspects.set(row, offset / scale >= threshold || codes.get(row));
    }
  }

  /** Whether it is spelled as files spell a missing value. */
  public static boolean isCode(double y) {
    double size = Math.abs(y);
    return size >= 99
        && (size >= HUGE
            || TYPE_ENDS.contains(size)
            || NINES.matcher(java.math.BigDecimal.valueOf(size).toPlainString()).matches());
  }

  public BitSet suspects() {
    return suspects;
  }

  /** The suspects that are plainly codes for a missing value, however many lie side by side. */
  public BitSet codes() {
    return codes;
  }
}

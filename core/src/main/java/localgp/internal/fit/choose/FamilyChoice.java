package localgp.internal.fit.choose;

import java.util.Arrays;
import java.util.function.Supplier;
import localgp.internal.fit.sample.Shuffle;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.settings.Settings;

/**
 * Takes whole numbers for counts if that gives held-out rows a higher probability than rounding
 * does.
 */
public final class FamilyChoice {
  private static final int MOST_ROWS = 2_000;

  /** No one row decides, however unlikely it is. */
  private static final double LEAST_PROBABILITY = 1e-6;

  /** Counts spread at least as Poisson's do. Errors with under this share of that rule them out. */
  private static final double LEAST_DISPERSION = 0.5;

  private FamilyChoice() {}

  /** Both are calibrated models of one design. */
  public static Emulator of(Emulator plain, Supplier<Emulator> asCounts) {
    Design design = plain.design();
    int[] rows =
        Arrays.stream(
                Shuffle.without(
                    Shuffle.of(design, plain.settings().get(Settings.SEED), true),
                    plain.index().process().discounted()))
            .limit(MOST_ROWS)
            .toArray();
    Predictions rounded = leavingOut(plain, rows);
    double squares = 0;
    double sum = 0;
    for (int i = 0; i < rows.length; i++) {
      double error = design.response()[rows[i]] - rounded.at(i).mean();
      squares += error * error;
      sum += design.response()[rows[i]];
    }
    if (squares < LEAST_DISPERSION * sum) {
      return plain;
    }
    Emulator counts = asCounts.get();
    return score(leavingOut(counts, rows), design, rows) > score(rounded, design, rows)
        ? counts
        : plain;
  }

  private static Predictions leavingOut(Emulator model, int[] rows) {
    return model
        .saying(model.settings().with(Settings.LATENT, false))
        .newPredictor()
        .predictLeavingOut(rows);
  }

  private static double score(Predictions predictions, Design design, int[] rows) {
    double sum = 0;
    for (int i = 0; i < rows.length; i++) {
      double y = design.response()[rows[i]];
      double atLeast = y == 0 ? 1 : predictions.at(i).probabilityAbove(y - 0.5);
      sum +=
          StrictMath.log(LEAST_PROBABILITY + atLeast - predictions.at(i).probabilityAbove(y + 0.5));
    }
    return sum;
  }
}

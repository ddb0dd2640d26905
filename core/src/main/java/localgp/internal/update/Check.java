package localgp.internal.update;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import localgp.internal.distribution.Scores;
import localgp.internal.distribution.Warp;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.settings.Settings;
import localgp.settings.Status;

/**
 * How a model did on rows before they were added to it, and so whether a new fit is due.
 *
 * @param added the rows that were new to it
 * @param discounted those of them that have no weight
 * @param unfit those of them whose response its transform or its bounds rule out
 * @param all the scores of the added rows that are not discounted, or of an even sample of many
 * @param inside the scores of those that are not extrapolated, for which its intervals vouch
 */
public record Check(
    long added, long discounted, long unfit, double level, Scores all, Scores inside)
    implements Serializable {
  /** Coverage is off if it is so many standard errors from the level... */
  private static final double ERRORS = 3;

  /** ...and misses this many times as often, or as seldom, as it should. */
  private static final double OFTEN = 2;

  private static final double SELDOM = 10;

  /** Parameters are likely to change once the rows are so many times those of the fit. */
  private static final int GROWTH = 2;

  /** Each scattered row needs patches of its own, and so many tell the coverage to within 1%. */
  private static final int MOST_SCORED = 1_000;

  private static final int PARTS = 8;

  /** Of no rows. */
  public static Check none(double level) {
    return new Check(0, 0, 0, level, new Scores(level), new Scores(level));
  }

  /** Of some rows of a design, of which {@code discounted} tells those that have no weight. */
  static Check of(Emulator model, Design design, int[] rows, IntPredicate discounted) {
    Warp warp = model.index().process().warp();
    List<Double> codes = model.index().process().failures().codes();
    double[] response = design.response();
    int[] weighed = Arrays.stream(rows).filter(discounted.negate()).toArray();
    long unfit =
        Arrays.stream(rows)
            .filter(
                row ->
                    (!warp.accepts(response[row]) && !codes.contains(response[row] + 0.0))
                        || (!discounted.test(row)
                            && (response[row] < warp.low() || response[row] > warp.high())))
            .count();
    int[] scored = new int[Math.min(MOST_SCORED, weighed.length)];
    Arrays.setAll(scored, at -> weighed[(int) ((long) at * weighed.length / scored.length)]);
    Emulator observing = model.saying(model.settings().with(Settings.LATENT, false));
    double level = model.settings().get(Settings.LEVEL);
    Check counts =
        new Check(
            rows.length,
            rows.length - weighed.length,
            unfit,
            level,
            new Scores(level),
            new Scores(level));
    return IntStream.range(0, PARTS)
        .parallel()
        .mapToObj(
            part ->
                Arrays.copyOfRange(
                    scored, scored.length * part / PARTS, scored.length * (part + 1) / PARTS))
        .map(some -> scores(observing, design, some))
        .toList()
        .stream()
        .reduce(counts, Check::plus);
  }

  private static Check scores(Emulator model, Design design, int[] rows) {
    int width = design.inputs();
    double[] locations = new double[rows.length * width];
    Arrays.setAll(locations, at -> design.column(at % width)[rows[at / width]]);
    Predictions predictions = model.newPredictor().predict(locations, rows.length);
    Check sums = none(model.settings().get(Settings.LEVEL));
    for (int i = 0; i < rows.length; i++) {
      if (design.side(rows[i]) != 0) {
        continue;
      }
      sums.all.add(design.response()[rows[i]], predictions.at(i));
      if (predictions.status(i) != Status.EXTRAPOLATED) {
        sums.inside.add(design.response()[rows[i]], predictions.at(i));
      }
    }
    return sums;
  }

  public Check plus(Check other) {
    return new Check(
        added + other.added,
        discounted + other.discounted,
        unfit + other.unfit,
        level,
        new Scores(level).merge(all).merge(other.all),
        new Scores(level).merge(inside).merge(other.inside));
  }

  /** What was added, and how well it was foreseen, in a sentence or two. */
  public String summary() {
    if (added == 0) {
      return "The model already has all these rows, so none was added.";
    }
    String text = String.format(Locale.ROOT, "Added %,d row%s", added, added == 1 ? "" : "s");
    if (discounted > 0) {
      text += String.format(Locale.ROOT, ", of which %,d discounted", discounted);
    }
    return all.rows() == 0
        ? text + "."
        : String.format(
            Locale.ROOT,
            "%s. Predicted beforehand, %s RMSE was %.4g, and %.1f%% of the %s%% intervals held.",
            text,
            all.rows() < added - discounted ? "a sample's" : "their",
            all.rmse(),
            100 * all.coverage(),
            BigDecimal.valueOf(level).movePointRight(2).toPlainString());
  }

  /**
   * Each reason for a new fit, in a sentence.
   *
   * @param fitted the rows that the parameters were estimated from
   * @param rows those that the model now has
   */
  public List<String> reasonsToFit(long fitted, long rows) {
    List<String> reasons = new ArrayList<>();
    double missed = 1 - inside.coverage();
    double chance = ERRORS * Math.sqrt(level * (1 - level) / inside.rows());
    double expected = 1 - level;
    if (missed > Math.max(OFTEN * expected, expected + chance) && missed * inside.rows() > ERRORS) {
      reasons.add("the intervals were too narrow for the new rows");
    } else if (missed < Math.min(expected / SELDOM, expected - chance)) {
      reasons.add("the intervals were needlessly wide for the new rows");
    }
    if (unfit > 0) {
      reasons.add(
          String.format(
              Locale.ROOT,
              "the model's transform or bounds rule out the responses of %,d new row%s",
              unfit,
              unfit == 1 ? "" : "s"));
    }
    if (added > 0 && rows >= GROWTH * fitted) {
      reasons.add(
          String.format(
              Locale.ROOT, "the model has %,d rows, but was fitted on %,d", rows, fitted));
    }
    return reasons.stream().map(reason -> "A new fit is due: " + reason + ".").toList();
  }
}

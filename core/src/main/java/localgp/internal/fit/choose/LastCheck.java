package localgp.internal.fit.choose;

import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import localgp.internal.holdout.Exam;
import localgp.internal.holdout.Gain;
import localgp.internal.holdout.HeldOut;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Kernel;
import localgp.settings.Settings;

/** Looks for signs that the fit has missed something, in two ways that need no model. */
final class LastCheck {
  /** Held-out errors that go together more than this, and more than by chance, hold a pattern. */
  private static final double CORRELATED = 0.3;

  private static final double STANDARD_ERRORS = 4;

  /** The baseline is the mean of so many nearest rows. It must lower the error by a tenth. */
  private static final int NEIGHBORS = 5;

  private static final double BASELINE_GAIN = 0.1;

  private LastCheck() {}

  /** {@code fast} has the scales that {@link StartingScales} read off the rows. */
  static Optional<Finding> of(Exam.Result result, Exam exam, ProcessModel fast) {
    return patternIn(result).or(() -> baselineBeats(result, exam, fast));
  }

  private static Optional<Finding> patternIn(Exam.Result result) {
    Design design = result.model().design();
    return IntStream.range(0, design.inputs())
        .mapToObj(input -> Map.entry(input, correlationAlong(design.column(input), result.usual())))
        .filter(along -> along.getValue() > CORRELATED)
        .max(Map.Entry.comparingByValue())
        .map(
            along ->
                Finding.warning(
                    String.format(
                        Locale.ROOT,
                        "Held-out rows that are close in %s have like errors (correlation %.2f), so the model misses a pattern along it",
                        design.names().get(along.getKey()),
                        along.getValue()),
                    Settings.THETA));
  }

  /**
   * Of each error with the next along an input, or 0 if chance explains it. Errors are clipped, so
   * that no few rows decide. The rows of one group are off together anyway, and make no pair.
   */
  private static double correlationAlong(double[] column, List<HeldOut> rows) {
    List<HeldOut> sorted =
        rows.stream()
            .sorted(
                Comparator.<HeldOut>comparingDouble(row -> column[row.row()])
                    .thenComparingInt(HeldOut::row))
            .toList();
    Moments moments = Moments.of(rows.stream().mapToDouble(HeldOut::error).toArray());
    double[] errors =
        sorted.stream()
            .mapToDouble(
                row ->
                    Math.max(
                        -STANDARD_ERRORS,
                        Math.min(STANDARD_ERRORS, moments.standardise(row.error()))))
            .toArray();
    DoubleSummaryStatistics products =
        IntStream.range(1, errors.length)
            .filter(i -> sorted.get(i).unit() != sorted.get(i - 1).unit())
            .mapToDouble(i -> errors[i] * errors[i - 1])
            .summaryStatistics();
    return products.getSum() > STANDARD_ERRORS * Math.sqrt((double) products.getCount())
        ? products.getAverage()
        : 0;
  }

  private static Optional<Finding> baselineBeats(Exam.Result result, Exam exam, ProcessModel fast) {
    Design design = result.model().design();
    // Under so long a scale, all the rows of a sub-design have the same weight.
    Values flat =
        fast.values()
            .withFamily(0, Kernel.GAUSSIAN)
            .with(Parameter.SCALE, Parameter.SCALE.high())
            .with(Parameter.NUGGET, 1e-2);
    Emulator baseline = Emulator.ofNearest(new DesignIndex(design, fast.with(flat)), NEIGHBORS);
    Gain gain = Gain.inError(result.usual(), exam.take(baseline).usual());
    List<Double> own = result.model().parameters().theta();
    List<Double> its = fast.theta(design.inputs());
    int input =
        Collections.max(
            fast.inputs().activeInputs(),
            Comparator.comparingDouble(at -> own.get(at) / its.get(at)));
    String words =
        String.format(
            Locale.ROOT,
            "The mean of the %d nearest rows predicts held-out rows %.0f%% better than the model, whose lengthscale for %s may be too long",
            NEIGHBORS,
            100 * gain.share(),
            design.names().get(input));
    return Optional.of(Finding.warning(words, Settings.THETA))
        .filter(any -> gain.share() > BASELINE_GAIN);
  }
}

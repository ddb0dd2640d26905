package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import localgp.internal.input.Encoding;
import localgp.internal.input.Linear;
import localgp.internal.input.Logarithm;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/** An input that spans decades may matter by its ratios. The likelihood picks which ones do. */
final class LogInputs implements Proposal {
  /** Tried if its largest value is this many times its least, and most of it lies low. */
  private static final double LEAST_RANGE = 20;

  private static final int MOST_TRIED = 6;
  private static final double CLEAR_RISE = 2;

  @Override
  public Setting<?> setting() {
    return Settings.LOG_INPUTS;
  }

  @Override
  public Toggle wish(Settings settings) {
    return settings.given(Settings.LOG_INPUTS).isPresent() ? Toggle.OFF : Toggle.AUTO;
  }

  @Override
  public void propose(Contest contest) {
    Design design = contest.sample().design();
    ProcessModel base = contest.best();
    List<Logarithm> wide =
        base.inputs().encodings().stream()
            .filter(
                encoding ->
                    encoding instanceof Linear linear
                        && spansDecades(design.column(linear.input())))
            .map(encoding -> encoding.inputs().get(0))
            .limit(MOST_TRIED)
            .map(input -> Logarithm.of(input, design.column(input)))
            .toList();
    if (wide.isEmpty()) {
      return;
    }
    // All are logged at first, as one alone may gain little; then each is tried without.
    LikelihoodFit likelihood = contest.likelihood();
    ProcessModel logged = base;
    for (Logarithm logarithm : wide) {
      logged = replacing(logged, logarithm);
    }
    logged = likelihood.refit(logged, Unknowns.Freedom.AXES);
    LikelihoodFit.Fitted best = likelihood.explore(logged, logged, Unknowns.Freedom.AXES);
    List<String> names = new ArrayList<>();
    for (Logarithm logarithm : wide) {
      Encoding plain =
          base.inputs().encodings().stream()
              .filter(e -> e.inputs().equals(logarithm.inputs()))
              .findAny()
              .orElseThrow();
      LikelihoodFit.Fitted without =
          wide.size() == 1
              ? best
              : likelihood.explore(logged, replacing(best.process(), plain), Unknowns.Freedom.AXES);
      if (wide.size() > 1 && without.objective() > best.objective() - CLEAR_RISE) {
        best = without;
      } else {
        names.add(design.names().get(logarithm.input()));
      }
    }
    if (!names.isEmpty()) {
      contest.offer(
          likelihood.refit(best.process(), Unknowns.Freedom.AXES),
          "Logarithms are taken of " + String.join(", ", names));
    }
  }

  private static ProcessModel replacing(ProcessModel process, Encoding encoding) {
    return process.withMaps(
        process.inputs().replacing(encoding), process.terms().replacing(encoding));
  }

  /** Evenly spread values that happen to start near 0 have their median in the middle. */
  private static boolean spansDecades(double[] column) {
    DoubleSummaryStatistics range = Arrays.stream(column).summaryStatistics();
    long low = Arrays.stream(column).filter(value -> value < range.getMax() / 3).count();
    return range.getMin() > 0
        && range.getMax() > LEAST_RANGE * range.getMin()
        && 2 * low > column.length;
  }
}

package localgp.internal.fit.choose;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.input.Linear;
import localgp.internal.input.Logarithm;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.apache.commons.math3.stat.descriptive.moment.Skewness;

/** An input with a long upper tail may matter by its ratios. The likelihood picks which ones do. */
final class LogInputs implements Proposal {
  private static final double LEAST_SKEWNESS = 0.8;

  /** All are logged together, as one alone may gain little. So few are also tried all but one. */
  private static final int FEW = 4;

  @Override
  public Setting<?> setting() {
    return Settings.LOG_INPUTS;
  }

  @Override
  public Toggle wish(Given given) {
    return given.settings().given(Settings.LOG_INPUTS).isPresent() ? Toggle.OFF : Toggle.AUTO;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    Design design = contest.sample().design();
    ProcessModel base = contest.best();
    List<Logarithm> skewed =
        base.inputs().encodings().stream()
            .filter(Linear.class::isInstance)
            .map(encoding -> encoding.inputs().get(0))
            .filter(input -> new Skewness().evaluate(design.column(input)) > LEAST_SKEWNESS)
            .map(input -> Logarithm.ofSkewed(input, design.column(input)))
            .toList();
    if (skewed.isEmpty()) {
      return Optional.empty();
    }
    List<ProcessModel> starts = new ArrayList<>(List.of(logged(base, skewed.stream())));
    if (skewed.size() > 1 && skewed.size() <= FEW) {
      skewed.forEach(
          one -> starts.add(logged(base, skewed.stream().filter(other -> !other.equals(one)))));
    }
    return contest
        .promising(starts, Freedom.AXES, forced)
        .flatMap(
            start ->
                contest.estimated(
                    start, Freedom.AXES, forced, process -> words(process, skewed, design)));
  }

  private static ProcessModel logged(ProcessModel base, Stream<Logarithm> logarithms) {
    ProcessModel process = base;
    for (Logarithm each : logarithms.toList()) {
      process = process.withMaps(process.inputs().replacing(each), process.terms().replacing(each));
    }
    return process;
  }

  private static String words(ProcessModel process, List<Logarithm> tried, Design design) {
    return tried.stream()
        .filter(process.inputs().encodings()::contains)
        .map(each -> design.names().get(each.input()) + (each.shift() == 0 ? "" : " (shifted)"))
        .collect(Collectors.joining(", ", "Logarithms are taken of ", ""));
  }
}

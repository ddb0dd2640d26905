package localgp.internal.fit.choose;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.fit.choose.Proposal.Change;
import localgp.internal.fit.declare.DeclaredInputs;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent;
import localgp.internal.fit.estimate.Likelihood;
import localgp.internal.fit.estimate.Periodogram;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.fit.sample.Sample;
import localgp.internal.holdout.Groups;
import localgp.internal.input.Circle;
import localgp.internal.input.Linear;
import localgp.internal.input.Season;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.Observations;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Placement;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * A further kernel for each cycle. It is over the cycle's phase and all the inputs, so a season may
 * differ from place to place, and may drift as time goes on.
 */
final class Seasons implements Proposal {
  private static final int MOST_FEATURES = 12;

  /** The longest records of so many sites are searched for a period. */
  private static final int SITES = 8;

  /** A season starts the same nearly everywhere, and for many times the range of its input. */
  private static final double WIDE = 30;

  @Override
  public Setting<?> setting() {
    return Settings.SEASON;
  }

  @Override
  public Toggle wish(Given given) {
    Settings settings = given.settings();
    // A region has few rows of other years.
    boolean open =
        given.allowsSums()
            && !given.family()
            && settings.get(Settings.DESIGN) != Placement.PARTITIONED;
    return settings
        .given(Settings.SEASON)
        .map(text -> text.equals("none") ? Toggle.OFF : Toggle.ON)
        .orElse(open ? Toggle.AUTO : Toggle.OFF);
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    Design design = contest.sample().design();
    List<Circle> cycles =
        forced
            ? new DeclaredInputs(design, contest.given().settings()).seasons()
            : found(contest.sample(), contest.best());
    Ascent.Fitted fitted = contest.fitted();
    List<String> kept = new ArrayList<>();
    for (Circle cycle : cycles) {
      Likelihood likelihood = contest.likelihood();
      ProcessModel start = likelihood.likeliest(starts(fitted.process(), cycle)).process();
      start =
          likelihood.withBestFamily(
              likelihood.withBestFamily(start, start.values().kernels() - 1), 0);
      Ascent.Fitted seasonal = likelihood.full(start, Freedom.AXES);
      if (forced || contest.isSure(seasonal, fitted)) {
        fitted = seasonal;
        kept.add(
            String.format(
                Locale.ROOT,
                "along %s with the period %s",
                design.names().get(cycle.input()),
                new BigDecimal(cycle.period(), new MathContext(5))
                    .stripTrailingZeros()
                    .toPlainString()));
      }
    }
    return Optional.of(new Change(fitted, "A season repeats " + String.join(", and ", kept), true))
        .filter(any -> !kept.isEmpty());
  }

  private static List<Circle> found(Sample sample, ProcessModel process) {
    if (process.inputs().features() > MOST_FEATURES) {
      return List.of();
    }
    Design design = sample.design();
    Groups groups = sample.groups();
    boolean sites = !groups.siteInputs().isEmpty();
    int[] kinds =
        process.source().isPresent() ? process.kinds().of(design) : new int[design.rows()];
    List<int[]> series =
        IntStream.range(0, design.rows())
            .filter(row -> kinds[row] == 0)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> sites ? groups.label(row) : 0, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .sorted(Comparator.comparingInt(rows -> -rows.size()))
            .limit(SITES)
            .map(rows -> rows.stream().mapToInt(row -> row).toArray())
            .toList();
    double[] values =
        IntStream.range(0, design.rows())
            .mapToDouble(row -> Observations.value(design, process.warp(), row))
            .toArray();
    List<Integer> inputs =
        process.inputs().encodings().stream()
            .filter(Linear.class::isInstance)
            .map(encoding -> encoding.inputs().get(0))
            .filter(input -> !sites || !groups.fix(design.column(input)))
            .toList();
    return inputs.parallelStream()
        .flatMap(
            input ->
                Periodogram.periods(design.column(input), values, series, inputs.size()).stream()
                    .map(period -> new Circle(input, period)))
        .toList();
  }

  /**
   * What the season leaves may be as fast in time as before, or a slow trend, or new at every step.
   */
  private static Stream<ProcessModel> starts(ProcessModel base, Circle cycle) {
    List<Integer> active = base.inputs().activeInputs();
    double[] theta = base.values().array(Parameter.THETA, 0);
    double[] own = new double[active.size() + 1];
    Arrays.setAll(
        own,
        at ->
            at == active.size()
                ? 1
                : active.get(at) == cycle.input() ? WIDE * WIDE : Math.min(WIDE, theta[at] * WIDE));
    int time = active.indexOf(cycle.input());
    return Stream.of(theta[time], Math.max(1, theta[time]), theta[time] / (WIDE * WIDE))
        .map(
            along -> {
              double[] first = theta.clone();
              first[time] = Parameter.THETA.clamp(along);
              Values values =
                  base.values().with(Parameter.THETA, 0, first).plus(Kernel.MATERN52, own, 1);
              return base.plus(
                  base.inputs().plus(new Season(cycle)),
                  values.filled(Parameter.SEARCHED, values.kernels() - 1, 1, 1));
            });
  }
}

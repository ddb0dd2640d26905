package localgp.internal.fit.choose;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.fit.sample.Sample;
import localgp.internal.input.InputMap;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * A further kernel for what lasts at a site. It is over the inputs that never change there, so near
 * sites may have like offsets.
 */
final class SiteOffsets implements Proposal {
  /** It starts as smooth as the process, and also with thetas this many times shorter. */
  private static final double APART = 1_000;

  @Override
  public Setting<?> setting() {
    return Settings.GROUPS;
  }

  @Override
  public Toggle wish(Given given) {
    return given.allowsSums() && !given.family() ? Toggle.AUTO : Toggle.OFF;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    Sample sample = contest.sample();
    ProcessModel base = contest.best();
    InputMap lasting =
        new InputMap(
            base.inputs().encodings().stream()
                .filter(encoding -> !sample.groups().siteInputs().isEmpty())
                .filter(
                    encoding ->
                        encoding.inputs().stream()
                            .allMatch(input -> sample.groups().fix(sample.design().column(input))))
                .toList());
    if (lasting.features() == 0) {
      return Optional.empty();
    }
    double[] all = base.values().array(Parameter.THETA, 0);
    double[] theta =
        lasting.activeInputs().stream()
            .mapToDouble(input -> all[base.inputs().activeInputs().indexOf(input)])
            .toArray();
    List<ProcessModel> starts =
        Stream.of(theta, Arrays.stream(theta).map(value -> value / APART).toArray())
            .map(own -> base.plus(lasting, base.values().plus(Kernel.EXPONENTIAL, own, 0.1)))
            .toList();
    return contest
        .promising(starts, Freedom.AXES, forced)
        .map(start -> contest.likelihood().withBestFamily(start, 0))
        .flatMap(
            start ->
                contest.estimated(
                    start, Freedom.AXES, forced, process -> "Each site has an offset of its own"));
  }
}

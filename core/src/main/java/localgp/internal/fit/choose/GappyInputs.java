package localgp.internal.fit.choose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import localgp.internal.fit.choose.Proposal.Change;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.input.Gappy;
import localgp.internal.input.InputMap;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.ProcessModel;
import localgp.settings.MissingInputs;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/** Leaves out the inputs that many rows lack, in place of keeping those rows with more noise. */
final class GappyInputs implements Proposal {
  @Override
  public Setting<?> setting() {
    return Settings.MISSING_INPUTS;
  }

  @Override
  public Toggle wish(Given given) {
    return given.settings().get(Settings.MISSING_INPUTS) == MissingInputs.AUTO
        ? Toggle.AUTO
        : Toggle.OFF;
  }

  /** Each gappy input goes whose loss the likelihood is not sure of. */
  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    Ascent.Fitted fitted = contest.fitted();
    List<String> names = new ArrayList<>();
    for (int input : contest.best().kinds().gappy()) {
      if (fitted.process().inputs().activeInputs().size() > 1) {
        Ascent.Fitted without =
            contest.likelihood().full(without(fitted.process(), input), Freedom.AXES);
        if (!contest.isSure(fitted, without)) {
          fitted = without;
          names.add(contest.sample().design().names().get(input));
        }
      }
    }
    String words =
        String.join(" and ", names)
            + (names.size() == 1 ? " is" : " are")
            + " left out, so that the rows which lack it count in full";
    return Optional.of(new Change(fitted, words, true)).filter(any -> !names.isEmpty());
  }

  private static ProcessModel without(ProcessModel process, int input) {
    List<Integer> active = process.inputs().activeInputs();
    double[] theta = process.values().array(Parameter.THETA, 0);
    InputMap others =
        new InputMap(
            process.inputs().encodings().stream()
                .filter(encoding -> !encoding.inputs().contains(input))
                .toList());
    double[] kept =
        others.activeInputs().stream().mapToDouble(own -> theta[active.indexOf(own)]).toArray();
    return process
        .withMaps(others, process.terms())
        .with(process.values().with(Parameter.THETA, 0, kept));
  }

  /** Says of the inputs that stay how many rows lack them. */
  static List<Finding> kept(ProcessModel process, Design design) {
    return process.kinds().gappy().stream()
        .filter(process.inputs().activeInputs()::contains)
        .map(
            input ->
                String.format(
                    Locale.ROOT,
                    "The %.0f%% of the rows that lack %s are kept, with its effect as further noise",
                    100.0
                        * Arrays.stream(design.column(input))
                            .filter(value -> value == Gappy.BLANK)
                            .count()
                        / design.rows(),
                    design.names().get(input)))
        .map(words -> Finding.choice(words, Settings.MISSING_INPUTS, 0))
        .toList();
  }
}

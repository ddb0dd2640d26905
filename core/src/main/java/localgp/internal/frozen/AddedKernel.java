package localgp.internal.frozen;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.fit.choose.Contest;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent.Fitted;
import localgp.internal.fit.sample.Sample;
import localgp.internal.holdout.Gain;
import localgp.internal.holdout.HeldOut;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.Term;
import localgp.internal.model.Finding;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.Emulator;
import localgp.settings.Kernel;
import localgp.settings.Settings;

/**
 * A second kernel beside one with a given theta. On two inputs, a coarser one keeps the first's
 * proportions, unless others are clearly likelier and predict clearly better.
 */
record AddedKernel(RichThetaFit fit, Sample sample, Given given) {
  ProcessModel to(ProcessModel one, List<Finding> findings) {
    boolean nested = one.inputs().activeInputs().size() == 2;
    Freedoms freedoms = nested ? Freedoms.IF_FINER : Freedoms.FREE;
    List<ProcessModel> starts = starts(one);
    ProcessModel start = promising(one, Freedoms.FREE, starts, freedoms).orElse(starts.get(0));
    for (int kernel = 1; kernel >= 0; kernel--) {
      start = fit.withBestFamily(start, kernel, freedoms, fit.fewTermsFor(start));
    }
    ProcessModel two = fit.refit(start, freedoms);
    findings.add(
        Finding.choice(
            "The covariance is a sum of two kernels, each with its own lengthscales",
            Settings.SECOND_KERNEL,
            0));
    return !nested
        ? two
        : promising(two, Freedoms.IF_FINER, List.of(two), Freedoms.FREE)
            .map(free -> fit.refit(free, Freedoms.FREE))
            .filter(free -> predictsBetter(two, free))
            .orElse(two);
  }

  /** With a wider kernel, and with a finer one or one that lasts at each site. */
  private List<ProcessModel> starts(ProcessModel one) {
    Values values = one.values();
    Kernel family = values.families().get(0);
    double[] theta = values.array(Parameter.THETA, 0);
    List<Integer> site = sample.groups().siteInputs();
    double[] other =
        site.isEmpty()
            ? Arrays.stream(theta).map(value -> value * (1 / 30.0)).toArray()
            : one.inputs().activeInputs().stream()
                .mapToDouble(input -> site.contains(input) ? 1e-3 : 1e3)
                .toArray();
    return List.of(
        one.with(values.plus(family, Arrays.stream(theta).map(value -> value * 30).toArray(), 1)),
        one.with(values.plus(family, other, 0.1)));
  }

  private Optional<ProcessModel> promising(
      ProcessModel base, Freedoms ofBase, List<ProcessModel> starts, Freedoms freedoms) {
    List<Term> few = fit.fewTermsFor(base);
    Fitted plain = fit.explore(base, few, ofBase);
    return starts.stream()
        .map(start -> fit.explore(start, few, freedoms))
        .max(Comparator.comparingDouble(Fitted::objective))
        .filter(
            best ->
                best.objective() - plain.objective()
                    > 4 + 0.5 * (best.unknowns() - plain.unknowns()))
        .map(Fitted::process);
  }

  private boolean predictsBetter(ProcessModel before, ProcessModel after) {
    Emulator old = search(before);
    Emulator now = search(after);
    Gain usual = Trials.gain(heldOut(old, 1_800, 0), heldOut(now, 1_800, 0));
    List<HeldOut> inGaps = usual.log() < -0.01 ? List.of() : inGaps(old);
    Gain gain = inGaps.isEmpty() ? usual : usual.blend(Trials.gain(inGaps, inGaps(now)), 0.5);
    return gain.clear()
        && (usual.log() > usual.error() / 2
            || (gain.log() > 4 * gain.error() && usual.log() > -0.005));
  }

  private List<HeldOut> inGaps(Emulator model) {
    int gap = Math.min(256, sample.points() / 64);
    boolean wanted = !sample.groups().any() && gap >= 16;
    return Stream.concat(
            heldOut(model, wanted ? 500 : 0, gap).stream(),
            heldOut(model, wanted && sample.points() > 40_960 ? 500 / 3 : 0, 4_096).stream())
        .toList();
  }

  private List<HeldOut> heldOut(Emulator model, int count, int gap) {
    int rows = sample.design().rows();
    int wanted = (int) (count * Math.max(0.5, Math.min(1, sample.points() / 8_000.0)));
    return Trials.leavingOut(
        model,
        IntStream.range(0, Math.min(wanted, rows)).map(i -> (rows / 2 + i) % rows).toArray(),
        sample.groups(),
        gap);
  }

  private Emulator search(ProcessModel process) {
    return Contest.search(sample.design(), process, given.settings(), 50);
  }
}

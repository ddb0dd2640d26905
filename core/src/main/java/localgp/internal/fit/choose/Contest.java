package localgp.internal.fit.choose;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.fit.choose.Proposal.Change;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent.Fitted;
import localgp.internal.fit.estimate.Estimator;
import localgp.internal.fit.estimate.Likelihood;
import localgp.internal.fit.estimate.LinearTerms;
import localgp.internal.fit.estimate.StartingScales;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.fit.sample.Sample;
import localgp.internal.holdout.Exam;
import localgp.internal.holdout.Folds;
import localgp.internal.holdout.Gain;
import localgp.internal.input.InputMap;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Method;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.jspecify.annotations.Nullable;

/**
 * The automatic fit. It estimates the plain model, and then lets each {@link Proposal} offer one
 * change. All take the same {@link Exam}, and {@link #judge} decides.
 */
public final class Contest implements Estimator {
  /** Each starts from the best process so far. */
  private static final List<Proposal> PROPOSALS =
      List.of(
          new GappyInputs(),
          new Multiscale(),
          new Seasons(),
          new LogInputs(),
          new ResponseTransforms(),
          new SiteOffsets(),
          new LineOffsets(false),
          new LinearMean(false),
          new LinearMap(),
          new SecondKernel(),
          new RoughWideKernel(),
          new VaryingNoise(),
          new RougherKernel(),
          new WeakInputs(),
          new LinearMean(true),
          new LineOffsets(true));

  /** Fewer points than this cannot tell a gain from chance. */
  private static final int LEAST_POINTS = 40;

  /** A process is clearly likelier if it rises by this, and by two for each further unknown. */
  private static final double CLEAR_RISE = 3;

  /** A smaller gain does not make up for what a change may do where no fold reaches. */
  private static final double WORTH_A_RISK = 0.01;

  private final Sample sample;
  private final Given given;
  private final double leastResponse;
  private final Likelihood likelihood;

  private @Nullable Exam exam;
  private @Nullable Fitted best;
  private @Nullable Fitted rough;
  private @Nullable ProcessModel fast;
  private final Map<ProcessModel, Exam.Result> taken = new HashMap<>();

  public Contest(Sample sample, Given given, double leastResponse, InputMap inputs) {
    this.sample = sample;
    this.given = given;
    this.leastResponse = leastResponse;
    likelihood = new Likelihood(sample, given, inputs);
  }

  @Override
  public ProcessModel first(ProcessModel guess) {
    ProcessModel start =
        guess.terms().features() == 0 ? guess : LinearTerms.withRoughSlopes(guess, sample.design());
    fast = StartingScales.of(sample, start);
    Fitted plain = likelihood.likeliest(Stream.of(start, fast));
    // Which rows are alike in the other inputs is better known now, so the scales are read again.
    ProcessModel faster = StartingScales.of(sample, plain.process());
    plain =
        faster.equals(plain.process())
            ? plain
            : likelihood.likeliest(Stream.of(plain.process(), faster));
    ProcessModel chosen = plain.process();
    for (int kernel : chosen.searchedKernels()) {
      chosen = likelihood.withBestFamily(chosen, kernel);
    }
    best = likelihood.full(chosen, Freedom.AXES);
    return best();
  }

  @Override
  public ProcessModel refined(List<Finding> findings) {
    boolean open = sample.points() >= LEAST_POINTS && !result().isExact();
    for (Proposal proposal : PROPOSALS) {
      Toggle wish = proposal.wish(given);
      boolean forced = wish == Toggle.ON;

      if (forced || (wish == Toggle.AUTO && open)) {
        proposal
            .propose(this, forced)
            .flatMap(change -> judge(change, proposal, forced))
            .ifPresent(findings::add);
        taken.keySet().retainAll(Set.of(best()));
      }
    }
    findings.addAll(GappyInputs.kept(best(), sample.design()));
    if (!fitted().converged()) {
      findings.add(Estimator.stillRising());
    }
    if (sample.points() >= LEAST_POINTS) {
      LastCheck.of(result(), exam(), Objects.requireNonNull(fast)).ifPresent(findings::add);
    }
    return best();
  }

  private Optional<Finding> judge(Change change, Proposal proposal, boolean forced) {
    // The held-out rows helped to estimate each further unknown, which flatters it.
    double flattery =
        Math.max(0, change.fitted().unknowns() - fitted().unknowns())
            / (2 * sample.groups().worth(result().usual(), sample.points()));
    Gain gain = take(change.fitted().process()).gainOver(result());
    if (!forced
        && !(change.sure()
            ? gain.harmless()
            : gain.less(flattery).clear() && gain.log() > WORTH_A_RISK)) {
      return Optional.empty();
    }
    best = change.fitted();
    rough = null;

    return Optional.of(Finding.choice(change.words(), proposal.setting(), gain.share()));
  }

  /** The likeliest of some richer starts after a rough climb, if it rises by more than chance. */
  Optional<ProcessModel> promising(List<ProcessModel> starts, Freedom freedom, boolean forced) {
    Fitted plain = rough == null ? likelihood.rough(best(), Freedom.AXES) : rough;
    rough = plain;
    return starts.stream()
        .map(start -> likelihood.rough(start, freedom))
        .max(Comparator.comparingDouble(Fitted::objective))
        .filter(rich -> forced || mayPay(rich, plain))
        .map(Fitted::process);
  }

  /**
   * Estimates a richer process in full. It is a change if it is then likelier. Where the estimate
   * used many of the held-out rows too, they flatter it, so it must be clearly likelier.
   */
  Optional<Change> estimated(
      ProcessModel start, Freedom freedom, boolean forced, Function<ProcessModel, String> words) {
    Fitted rich = likelihood.full(start, freedom);
    double rise = rich.objective() - fitted().objective();

    return Optional.of(new Change(rich, words.apply(rich.process()), isSure(rich, fitted())))
        .filter(
            any ->
                forced
                    || rise
                        > (likelihood.terms() < sample.points() / 4
                            ? 0
                            : neededRise(rich, fitted())));
  }

  /** By twice Schwarz's criterion, as the terms share rows and so count some evidence twice. */
  boolean isSure(Fitted rich, Fitted plain) {
    return rich.objective() - plain.objective()
        > CLEAR_RISE + (rich.unknowns() - plain.unknowns()) * StrictMath.log(likelihood.terms());
  }

  /** Chance gives a half for each unknown on any terms. The rest grows in step with them. */
  private boolean mayPay(Fitted rich, Fitted plain) {
    double chance = (rich.unknowns() - plain.unknowns()) / 2.0;
    return (rich.objective() - plain.objective() - chance) * likelihood.terms()
        > (neededRise(rich, plain) - chance) * likelihood.roughTerms();
  }

  private static double neededRise(Fitted rich, Fitted plain) {
    return CLEAR_RISE + 2 * Math.max(0, rich.unknowns() - plain.unknowns());
  }

  /** A result is kept until its proposal is over, or as long as its process is the best. */
  Exam.Result take(ProcessModel process) {
    return taken.computeIfAbsent(
        process, key -> exam().take(search(sample.design(), key, given.settings(), 50)));
  }

  /** The user's search, made exact, and cut down to so many rows of ten times as many. */
  public static Emulator search(Design design, ProcessModel process, Settings settings, int size) {
    int candidates = Math.min(10 * size, settings.get(Settings.CANDIDATES));
    return new Emulator(
        new DesignIndex(design, process),
        Parameters.of(design, process, List.of()).withSearch(Calibration.unit(true)),
        Settings.defaults()
            .with(Settings.CANDIDATES, candidates)
            .with(Settings.SIZE, Math.min(Math.min(size, candidates), settings.get(Settings.SIZE)))
            .with(
                Settings.METHOD,
                settings.get(Settings.METHOD) == Method.NEAREST
                    ? Method.NEAREST
                    : Method.EXHAUSTIVE));
  }

  private Exam exam() {
    if (exam == null) {
      int[] order = IntStream.range(0, sample.design().rows()).toArray();
      exam =
          Folds.of(sample.design(), best(), sample.groups(), order)
              .toChoose(search(sample.design(), best(), given.settings(), 50));
    }
    return exam;
  }

  /** How the best process did. */
  Exam.Result result() {
    return take(best());
  }

  Fitted fitted() {
    return Objects.requireNonNull(best);
  }

  ProcessModel best() {
    return fitted().process();
  }

  boolean hasGaps() {
    return exam().hasGaps();
  }

  Sample sample() {
    return sample;
  }

  /** Of all the rows, and not just the sample's. */
  double leastResponse() {
    return leastResponse;
  }

  Given given() {
    return given;
  }

  Likelihood likelihood() {
    return likelihood;
  }
}

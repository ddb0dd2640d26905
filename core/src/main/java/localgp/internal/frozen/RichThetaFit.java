package localgp.internal.frozen;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent;
import localgp.internal.fit.estimate.Ascent.Fitted;
import localgp.internal.fit.estimate.Estimator;
import localgp.internal.fit.estimate.LinearTerms;
import localgp.internal.fit.estimate.NoiseFit;
import localgp.internal.fit.estimate.Unknowns;
import localgp.internal.fit.sample.Sample;
import localgp.internal.likelihood.Term;
import localgp.internal.likelihood.Unknown;
import localgp.internal.model.Finding;
import localgp.internal.model.ProcessModel;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.jspecify.annotations.Nullable;

/**
 * A model at a given theta that has more than the plain one, as the options ask for it. It is
 * estimated by the likelihood of {@link Neighborhoods}.
 */
public final class RichThetaFit implements Estimator {

  private final Sample sample;
  private final Given given;
  private final Ascent ascent;
  private @Nullable ProcessModel first;
  private @Nullable ProcessModel termsOwner;
  private List<Term> terms = List.of();
  private boolean converged = true;

  public RichThetaFit(Sample sample, Given given) {
    this.sample = sample;
    this.given = given;
    ascent = new Ascent(sample, given, Ascent.NEIGHBORS, 4);
  }

  @Override
  public ProcessModel first(ProcessModel guess) {
    ProcessModel start =
        guess.terms().features() == 0 ? guess : LinearTerms.withRoughSlopes(guess, sample.design());
    first = refit(withBestFamily(start, 0, Freedoms.FREE, termsFor(start)), Freedoms.FREE);
    return first;
  }

  @Override
  public ProcessModel refined(List<Finding> findings) {
    ProcessModel process = Objects.requireNonNull(first);
    Settings settings = given.settings();
    if (settings.get(Settings.MULTISCALE) == Toggle.ON) {
      process = process.withMultiscale();
      findings.add(Finding.choice("Candidates come from several scales", Settings.MULTISCALE, 0));
    }
    if (settings.get(Settings.SECOND_KERNEL) == Toggle.ON) {
      process = new AddedKernel(this, sample, given).to(process, findings);
    }
    if (settings.get(Settings.VARYING_NOISE) == Toggle.ON) {
      process =
          NoiseFit.of(sample, process, true)
              .map(uneven -> refit(uneven, Freedoms.SCALED))
              .orElse(process);
    }
    if (!process.noise().isEven()) {
      findings.add(Finding.choice(NoiseFit.words(process), Settings.VARYING_NOISE, 0));
    }
    if (!converged) {
      findings.add(Estimator.stillRising());
    }
    return process;
  }

  /** Climbs from a process, in rounds until its neighbours hold. */
  ProcessModel refit(ProcessModel start, Freedoms freedoms) {
    ProcessModel process = start;
    double work = 0;
    for (int round = 0; round < 3 && work < 2.5e10; round++) {
      Fitted fitted = climb(process, termsFor(process), freedoms, 30, 1.5);
      process = fitted.process();
      work += fitted.work();
      converged = fitted.converged();
      if (converged && !isStale(process)) {
        break;
      }
    }
    return process;
  }

  ProcessModel withBestFamily(ProcessModel start, int kernel, Freedoms freedoms, List<Term> some) {
    Function<ProcessModel, Fitted> climb = from -> explore(from, some, freedoms);
    return given.family()
        ? start
        : ascent.withBestFamily(climb.apply(start), kernel, 0, climb).process();
  }

  Fitted explore(ProcessModel start, List<Term> some, Freedoms freedoms) {
    return climb(start, some, freedoms, 14, 1);
  }

  private Fitted climb(
      ProcessModel start, List<Term> some, Freedoms freedoms, int steps, double tolerance) {
    List<Unknown> unknowns = Unknowns.of(start, sample, given, freedoms.of(start));
    return ascent.climb(start, some, unknowns, steps, Math.max(tolerance, 0.025 * unknowns.size()));
  }

  List<Term> fewTermsFor(ProcessModel process) {
    List<Term> all = termsFor(process);
    return IntStream.iterate(0, t -> t < all.size(), t -> t + 3).mapToObj(all::get).toList();
  }

  private List<Term> termsFor(ProcessModel process) {
    if (isStale(process)) {
      double share = Math.max(0.4, Math.min(1, sample.points() / 10_000.0));
      terms =
          new Neighborhoods(
                  IntStream.range(0, process.values().kernels())
                      .mapToObj(kernel -> sample.embedded(process, kernel))
                      .toList(),
                  process.inputs().features(),
                  point -> sample.groups().label(sample.firstRow(point)))
              .terms((int) (3_600 * share), (int) (1_200 * share));
      termsOwner = process;
    }
    return terms;
  }

  private boolean isStale(ProcessModel process) {
    ProcessModel owner = termsOwner;
    return owner == null
        || owner.values().kernels() != process.values().kernels()
        || IntStream.range(0, process.values().kernels())
            .anyMatch(kernel -> Ascent.isStale(owner.metric(kernel), process.metric(kernel)));
  }
}

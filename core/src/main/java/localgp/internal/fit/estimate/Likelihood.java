package localgp.internal.fit.estimate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent.Fitted;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.fit.sample.PooledResponses;
import localgp.internal.fit.sample.Sample;
import localgp.internal.holdout.Groups;
import localgp.internal.input.InputMap;
import localgp.internal.likelihood.Term;
import localgp.internal.model.ProcessModel;

/**
 * Estimates processes by the likelihood of {@link OrderedTerms}: roughly on a few of the terms, or
 * in full. It is the density of the responses in the user's units, so it also compares transforms.
 */
public final class Likelihood {
  private static final int TERMS = 6_000;

  /** A rough estimate takes one in so many. */
  private static final int ROUGH = 5;

  /** Among many features a row needs more neighbours to surround it, which few rows can afford. */
  private static final int NEIGHBORS_PER_FEATURE = 6;

  private static final double SMOOTHER = 1.5;
  private static final int PARTS = 64;
  private static final int STEPS = 20;
  private static final int MOST_ROUNDS = 6;

  /** A full estimate begins no further round after so many multiply-adds. */
  private static final double MOST_WORK = 3e10;

  private final Sample sample;
  private final Given given;
  private final Ascent ascent;
  private final OrderedTerms terms;

  /** The terms of a rough estimate, and of a full one, by their numbers. */
  private final int[] few;

  private final int[] all;

  /** The gaps of a map are filled by its long scales, so more of its terms are early ones. */
  public Likelihood(Sample sample, Given given, InputMap inputs) {
    this.sample = sample;
    this.given = given;
    boolean map = inputs.isMap() && sample.groups().siteInputs().isEmpty();
    int affordable = (int) (Ascent.NEIGHBORS * Math.sqrt((double) TERMS / sample.points()));
    int neighbors =
        Math.max(
            Ascent.NEIGHBORS,
            Math.min(affordable, NEIGHBORS_PER_FEATURE * Math.min(inputs.features(), 8)));
    ascent = new Ascent(sample, given, neighbors, PARTS);
    terms = new OrderedTerms(sample, TERMS, map ? 3 : 1.5, neighbors);
    all = IntStream.range(0, terms.targets().length).toArray();
    few =
        OrderedTerms.thinned(
            terms.runs(), TERMS * Ascent.NEIGHBORS / neighbors / ROUGH, map ? 1.5 : 1);
  }

  /** The best rough estimate from some starts, each with neighbours of its own. */
  public Fitted likeliest(Stream<ProcessModel> starts) {
    return starts
        .distinct()
        .map(start -> settled(start, Freedom.AXES))
        .max(Comparator.comparingDouble(Fitted::objective))
        .orElseThrow();
  }

  /** The number of terms of a full estimate. */
  public int terms() {
    return all.length;
  }

  /** The number of terms of a rough one. */
  public int roughTerms() {
    return few.length;
  }

  /** A quick estimate. Its objective compares with those of other rough ones. */
  public Fitted rough(ProcessModel start, Freedom freedom) {
    return climb(start, start, freedom, few);
  }

  /** The same, in as many rounds as it takes. */
  public Fitted settled(ProcessModel start, Freedom freedom) {
    return settle(start, freedom, few);
  }

  public Fitted full(ProcessModel start, Freedom freedom) {
    return settle(start, freedom, all);
  }

  public ProcessModel withBestFamily(ProcessModel start, int kernel) {
    Function<ProcessModel, Fitted> climb = from -> climb(from, start, Freedom.AXES, few);
    // Along a contour the response never changes, which would pass for the utmost smoothness.
    Groups groups = sample.groups();
    boolean contours =
        groups.any() && groups.siteInputs().isEmpty() && groups.fix(sample.design().response());
    return given.family() || contours
        ? start
        : ascent.withBestFamily(climb.apply(start), kernel, SMOOTHER, climb).process();
  }

  /** Climbs in rounds, with the neighbours chosen anew, until they hold or a round gains little. */
  private Fitted settle(ProcessModel start, Freedom freedom, int[] which) {
    ProcessModel from = start;
    Fitted last = climb(from, from, freedom, which);
    double work = last.work();
    for (int round = 1; !last.converged() || !terms.alike(from, last.process()); round++) {
      if (round == MOST_ROUNDS || work > MOST_WORK) {
        return last;
      }
      from = last.process();
      Fitted next = climb(from, from, freedom, which);
      if (next.objective() < last.objective() + next.unknowns() / 2.0) {
        return new Fitted(next.process(), next.objective(), next.unknowns(), true, work);
      }
      work += next.work();
      last = next;
    }
    return last;
  }

  private Fitted climb(ProcessModel start, ProcessModel neighbours, Freedom freedom, int[] which) {
    List<Term> some = Arrays.stream(which).mapToObj(terms.of(neighbours)::get).toList();
    Fitted fitted =
        ascent.climb(start, some, Unknowns.of(start, sample, given, freedom), STEPS, 0.2);
    PooledResponses pooled = sample.pooled(start.warp());
    double jacobian =
        some.stream()
            .mapToDouble(term -> pooled.logSlopes(term.rows()[term.rows().length - 1]))
            .sum();
    return new Fitted(
        fitted.process(),
        fitted.objective() + jacobian,
        fitted.unknowns(),
        fitted.converged(),
        fitted.work());
  }
}

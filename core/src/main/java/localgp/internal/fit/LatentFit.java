package localgp.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import localgp.internal.distribution.ErrorDistribution;
import localgp.internal.distribution.Warp;
import localgp.internal.fit.choose.Contest;
import localgp.internal.fit.choose.ResponseTransforms;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent;
import localgp.internal.fit.estimate.Estimator;
import localgp.internal.fit.estimate.Likelihood;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.fit.sample.Sample;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.latent.Propagation;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.ProcessModel;
import localgp.settings.Family;
import localgp.settings.Mean;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import localgp.settings.Transform;
import org.jspecify.annotations.Nullable;

/**
 * Fits a process to rows that need {@link StandIns}. Those depend on the process, and the process
 * is estimated on them, so the two take turns. Where they agree, the likelihood of the stand-ins
 * has the slope of expectation propagation's own (Seeger, 2005). The {@link Contest} then runs on
 * them as on any rows with known errors, though it scores the real responses.
 */
final class LatentFit implements Estimator {
  private static final int MOST_ROUNDS = 10;

  /** Rounds end once the log probability of the rows, each given the others, rises by less. */
  private static final double SETTLED = 0.5;

  /** The first stand-ins are found under so much noise that a wrong guess misleads none. */
  private static final double FIRST_NUGGET = 0.5;

  private final Sample sample;
  private final Given given;
  private final double leastResponse;
  private @Nullable Round plain;

  /** A process, and the sample with the stand-ins that it gives. */
  private record Round(ProcessModel process, Sample sample, double score) {}

  LatentFit(Sample sample, Given given, double leastResponse) {
    this.sample = sample;
    this.given = given;
    this.leastResponse = leastResponse;
  }

  /** The guess, with the mean and the variance that z is likely to have. */
  static ProcessModel centred(ProcessModel guess, Design rows, Given given) {
    Warp warp = guess.warp();
    Moments z = Moments.of(Arrays.stream(rows.response()).map(warp::forward).toArray());
    if (warp.family() == Family.BINARY) {
      double share = (z.mean() - warp.low()) / (warp.high() - warp.low());
      double tempered = (share * rows.rows() + 0.5) / (rows.rows() + 1);
      z =
          new Moments(
              Math.sqrt(1 + given.variance().orElse(1))
                  * ErrorDistribution.quantile(tempered, Double.POSITIVE_INFINITY),
              1);
    } else if (warp.family() == Family.COUNT) {
      double effort = warp.exposure() < 0 ? 1 : Moments.of(rows.column(warp.exposure())).mean();
      z =
          new Moments(
              StrictMath.log((z.mean() + 0.5 / rows.rows()) / Math.max(effort, Double.MIN_NORMAL))
                  - given.variance().orElse(1) / 2,
              1);
    }
    boolean zero = given.settings().get(Settings.MEAN) == Mean.ZERO;
    return guess.with(
        guess
            .values()
            .with(Parameter.INTERCEPT, zero ? 0 : z.mean())
            .with(Parameter.VARIANCE, given.variance().orElse(z.unit() * z.unit())));
  }

  /** Stand-ins are of one transform, so each that is open gets rounds of its own. */
  @Override
  public ProcessModel first(ProcessModel guess) {
    plain =
        ResponseTransforms.open(guess.warp(), given, sample.design(), leastResponse).stream()
            .map(warp -> settled(begun(centred(guess.with(warp), sample.design(), given)), false))
            .max(Comparator.comparingDouble(Round::score))
            .orElseThrow();
    return plain.process;
  }

  private Round begun(ProcessModel guess) {
    boolean open = given.open().contains(Parameter.NUGGET);
    Round first =
        round(open ? guess.with(guess.values().with(Parameter.NUGGET, FIRST_NUGGET)) : guess);
    return given.theta() ? first : round(contest(first).first(first.process));
  }

  private Contest contest(Round round) {
    Transform transform = round.process.warp().transform();
    Settings settings =
        given
            .settings()
            .with(Settings.TRANSFORM, transform)
            .with(Settings.VARYING_NOISE, Toggle.OFF);
    return new Contest(round.sample, new Given(settings), leastResponse, round.process.inputs());
  }

  private Round round(ProcessModel process) {
    Propagation found = new Propagation(sample.design(), process);
    Values values = process.values();
    double intercept =
        given.settings().get(Settings.MEAN) == Mean.ZERO
            ? 0
            : values.get(Parameter.INTERCEPT) + found.meanResidual();
    return new Round(
        process.with(values.with(Parameter.INTERCEPT, intercept)),
        sample.with(found.design()),
        found.heldOutScore());
  }

  private Round settled(Round start, boolean inFull) {
    Round last = start;
    for (int count = 0; count < MOST_ROUNDS; count++) {
      Likelihood likelihood = new Likelihood(last.sample, given, last.process.inputs());
      Ascent.Fitted fitted =
          inFull
              ? likelihood.full(last.process, Freedom.AXES)
              : likelihood.settled(last.process, Freedom.AXES);
      Round next = round(fitted.process());
      boolean rests =
          !(next.score
              > last.score + SETTLED * Math.max(1, sample.points() / (double) likelihood.terms()));
      last = next;
      if (rests) {
        break;
      }
    }
    return last;
  }

  @Override
  public ProcessModel refined(List<Finding> findings) {
    Round start = Objects.requireNonNull(plain);
    if (start.process.warp().transform() != Transform.NONE
        && given.settings().get(Settings.TRANSFORM) == Transform.AUTO) {
      findings.add(Finding.choice(ResponseTransforms.words(start.process), Settings.TRANSFORM, 0));
    }
    if (!given.theta()) {
      Contest contest = contest(start);
      contest.first(start.process);
      start = round(contest.refined(findings));
    }
    return settled(start, true).process;
  }
}

package localgp.internal.suggest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import localgp.internal.predict.Emulator;
import localgp.internal.task.Task;
import localgp.settings.Goal;
import org.jspecify.annotations.Nullable;

/**
 * Plans runs one after another, each the best once the earlier ones are made and have given what
 * the model predicts. A further run seldom raises another's gain, so an old gain serves as a bound,
 * and only the candidate at the head of the queue is scored again.
 */
final class Planner {
  private static final int PARTS = 16;

  private final Emulator model;
  private final Failures failures;
  private final Lookahead.@Nullable Targets targets;
  private final List<Lookahead.Planned> planned = new ArrayList<>();
  private final Scorer scorer;
  private final PriorityQueue<Scored> queue =
      new PriorityQueue<>(
          Comparator.<Scored>comparingDouble(each -> -each.logGain)
              .thenComparingDouble(each -> -each.remaining)
              .thenComparingLong(each -> each.candidate.row()));
  private Improvement improvement;

  /**
   * A candidate's gain once so many runs are planned.
   *
   * @param remaining its unit variance then, which decides among candidates that gain nothing
   */
  record Scored(Candidate candidate, double logGain, double remaining, int after) {}

  Planner(Emulator model, Improvement improvement, Failures failures, Sieve.Sifted sifted) {
    this.model = model;
    this.improvement = improvement;
    this.failures = failures;
    Lookahead plain = new Lookahead(model.index(), null);
    targets =
        sifted.spread().isEmpty()
            ? null
            : Lookahead.Targets.of(
                sifted.spread().stream().map(plain::embed).toList(),
                model.index().space().covariance().axes());
    scorer = new Scorer();
    List<Candidate> pool =
        improvement.goal() == Goal.MAP ? Roughness.rescaled(model, sifted.pool()) : sifted.pool();
    IntStream.range(0, PARTS)
        .parallel()
        .mapToObj(
            part ->
                pool.subList(pool.size() * part / PARTS, pool.size() * (part + 1) / PARTS).stream()
                    .map(new Scorer()::score)
                    .toList())
        .toList()
        .forEach(queue::addAll);
  }

  /** For one thread. */
  private final class Scorer {
    private final Lookahead lookahead = new Lookahead(model.index(), targets);
    private final Failures.Safety safety = failures.safety(model);

    Scored score(Candidate at) {
      Task.stopIfCancelled();
      Lookahead.Outlook outlook = lookahead.at(at, planned);
      double logGain =
          improvement.goal() == Goal.MAP
              ? StrictMath.log(
                  at.scale()
                      * outlook.reduction()
                      / (targets == null ? 1 : targets.points().size()))
              // The model sees further than the nearest rows, so it may know the place better.
              : improvement.log(at, Math.min(at.remaining(), outlook.remaining()));
      return new Scored(
          at,
          logGain + StrictMath.log(safety.at(at.inputs())),
          outlook.remaining(),
          planned.size());
    }
  }

  /** Given the runs that are planned so far. */
  Scored score(Candidate candidate) {
    return scorer.score(candidate);
  }

  /** Takes the best candidate out of the queue, if any is left. */
  Optional<Scored> next() {
    while (!queue.isEmpty() && queue.element().after < planned.size()) {
      queue.add(score(queue.remove().candidate));
    }
    return Optional.ofNullable(queue.poll());
  }

  void plan(Candidate run) {
    planned.add(new Lookahead.Planned(scorer.lookahead.embed(run.inputs()), run.noise()));
    improvement = improvement.after(run.centre());
  }
}

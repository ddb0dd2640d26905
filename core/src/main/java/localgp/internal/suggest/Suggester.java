package localgp.internal.suggest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import localgp.internal.draw.Variates;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictor;
import localgp.internal.task.Task;
import localgp.settings.BadInputException;
import localgp.settings.Goal;
import localgp.settings.Settings;

/** Suggests a batch of runs: it sifts the candidates, and plans among those that are left. */
public final class Suggester {
  public static final int MOST_RUNS = 10_000;

  /** A search of the ranges also looks about so many of the best rows, at this many places each. */
  private static final int BEST_ROWS = 8;

  private static final int PLACES_PER_ROW = 128;

  /** The best place is then moved in steps that halve, from this share of the ranges on. */
  private static final double FIRST_STEP = 0.2;

  private static final int HALVINGS = 10;
  private static final int TRIES = 24;

  private final Emulator model;
  private final int count;
  private final Improvement improvement;
  private final Failures failures;
  private final Sieve sieve;

  /**
   * One suggestion.
   *
   * @param row among the user's candidates, or -1
   */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  public record Run(long row, double[] inputs, double gain) {}

  /** {@code failed} holds the inputs of runs that gave no response. */
  public Suggester(Emulator fitted, Goal goal, int count, List<double[]> failed) {
    fitted.requireOwnRows("suggest");
    check(goal, count, fitted.settings());
    model = watchful(fitted);
    this.count = count;
    improvement = Improvement.of(model, goal);
    failures = new Failures(model, failed);
    sieve = new Sieve(model, improvement, failures, count);
  }

  /** The goal that a user names. */
  public static Goal goal(String word) {
    return Arrays.stream(Goal.values())
        .filter(goal -> goal.name().equalsIgnoreCase(word.strip()))
        .findAny()
        .orElseThrow(
            () ->
                BadInputException.of(
                    "{goal} must be one of map, minimum, maximum, threshold, but got '%s'.", word));
  }

  /** Refuses what no model could be asked. */
  public static void check(Goal goal, int count, Settings settings) {
    if (count < 1 || count > MOST_RUNS) {
      throw BadInputException.of(
          "The count of suggestions must be from 1 to %,d, but got %d.", MOST_RUNS, count);
    } else if (goal == Goal.THRESHOLD && settings.given(Settings.ABOVE).isEmpty()) {
      throw BadInputException.of("The goal threshold needs {above}, the value that is crossed.");
    }
  }

  /** The same model, which gives the variance of a new run whatever it was asked for. */
  private static Emulator watchful(Emulator model) {
    return model.saying(
        model.settings().with(Settings.LATENT, false).with(Settings.MEAN_ONLY, false));
  }

  /** What a {@link Sieve#pass} must predict with. */
  public Emulator model() {
    return model;
  }

  public Sieve sieve() {
    return sieve;
  }

  /** Fewer than were asked for, if the candidates run out. */
  public List<Run> among(Sieve.Sifted sifted) {
    Planner planner = new Planner(model, improvement, failures, sifted);
    return plan(planner, best -> best);
  }

  /** The same for candidates that are at hand. */
  public List<Run> among(List<double[]> candidates) {
    return among(sift(candidates));
  }

  /** Anywhere in the box that the rows span. */
  public List<Run> withinRanges() {
    Ranges ranges = new Ranges(model);
    // Each round of a loop gets other places.
    SplittableRandom random =
        new SplittableRandom(
            Variates.key(model.settings().get(Settings.SEED), model.design().rows()));
    List<double[]> places = ranges.spread(sieve.wanted(), random);
    boolean map = improvement.goal() == Goal.MAP;
    if (!map) {
      for (double[] row : Improvement.bestRows(model, improvement.goal(), BEST_ROWS)) {
        for (int i = 0; i < PLACES_PER_ROW; i++) {
          places.add(ranges.near(row, Math.scalb(FIRST_STEP, -(i % HALVINGS)), random));
        }
      }
    }
    Planner planner = new Planner(model, improvement, failures, sift(places));
    Predictor predictor = model.newPredictor();
    return plan(planner, best -> map ? best : climb(best, planner, predictor, ranges, random))
        .stream()
        .map(run -> new Run(-1, run.inputs, run.gain))
        .toList();
  }

  private static Planner.Scored climb(
      Planner.Scored start,
      Planner planner,
      Predictor predictor,
      Ranges ranges,
      SplittableRandom random) {
    Planner.Scored best = start;
    for (int halving = 0; halving < HALVINGS; halving++) {
      List<double[]> places = new ArrayList<>();
      for (int i = 0; i < TRIES; i++) {
        places.add(
            ranges.near(best.candidate().inputs(), Math.scalb(FIRST_STEP, -halving), random));
      }
      for (Candidate candidate : Candidate.of(predictor, places)) {
        Planner.Scored scored = planner.score(candidate);
        best = scored.logGain() > best.logGain() ? scored : best;
      }
    }
    return best;
  }

  private List<Run> plan(Planner planner, UnaryOperator<Planner.Scored> refine) {
    List<Run> batch = new ArrayList<>();
    while (batch.size() < count) {
      Optional<Planner.Scored> next = planner.next().map(refine);
      if (next.isEmpty()) {
        break;
      }
      Candidate run = next.get().candidate();
      planner.plan(run);
      batch.add(new Run(run.row(), run.inputs(), StrictMath.exp(next.get().logGain())));
    }
    return batch;
  }

  private Sieve.Sifted sift(List<double[]> candidates) {
    int step = Math.max(1, Math.min(model.batchRows(), candidates.size() / 8));
    return sieve.join(
        IntStream.iterate(0, first -> first < candidates.size(), first -> first + step)
            .boxed()
            .toList()
            .parallelStream()
            .map(
                first -> {
                  List<double[]> some =
                      candidates.subList(first, Math.min(candidates.size(), first + step));
                  Sieve.Pass pass =
                      sieve.pass(model, candidates.size(), finished -> Task.stopIfCancelled());
                  pass.add(
                      some.stream().map(model::checked).flatMapToDouble(Arrays::stream).toArray(),
                      some.size(),
                      first);
                  return pass.result();
                })
            .toList());
  }
}

package localgp.internal.suggest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import localgp.internal.draw.Variates;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictor;
import localgp.settings.Goal;
import localgp.settings.Settings;

/**
 * Narrows any number of candidates down to those that one JVM chooses among. It keeps the most
 * promising by themselves, a sample that favours promise but is spread out, and for a map an even
 * sample to measure the variance over. Each candidate decides by its row alone, so the parts of a
 * table may be sifted apart and joined.
 */
public final class Sieve implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int LEAST_POOL = 2_000;
  private static final int POOL_PER_RUN = 20;

  /** The even sample has so many places for each run, made or suggested... */
  private static final int SPREAD_PER_RUN = 16;

  /** ...and at most so many numbers. */
  private static final int MOST_NUMBERS = 1 << 21;

  private final Improvement improvement;
  private final Failures failures;
  private final int pool;
  private final long spread;
  private final long seed;

  /** What is left of some candidates. */
  public record Sifted(List<Candidate> pool, List<double[]> spread) implements Serializable {}

  private record Keyed(double key, Candidate candidate) {}

  Sieve(Emulator model, Improvement improvement, Failures failures, int count) {
    this.improvement = improvement;
    this.failures = failures;
    pool = Math.max(LEAST_POOL, POOL_PER_RUN * count);
    long wanted = Math.max(LEAST_POOL, SPREAD_PER_RUN * ((long) model.index().points() + count));
    spread =
        improvement.goal() == Goal.MAP
            ? Math.min(wanted, MOST_NUMBERS / model.index().space().covariance().width())
            : 0;
    seed = model.settings().get(Settings.SEED);
  }

  /** How many candidates it can make use of. */
  int wanted() {
    return (int) Math.max(2L * pool, spread);
  }

  /** Sifts some of a table's candidates, a batch at a time. For one thread. */
  public final class Pass {
    private final Predictor predictor;
    private final Failures.Safety safety;
    private final double share;
    private final Pool best = new Pool();
    private final List<double[]> even = new ArrayList<>();

    private Pass(Emulator model, long candidates, IntConsumer progress) {
      predictor = model.newPredictor();
      predictor.reportTo(progress);
      safety = failures.safety(model);
      share = (double) spread / candidates;
    }

    /** The locations lie one after another, from the table's row {@code first} on. */
    public void add(double[] locations, int count, long first) {
      for (Candidate candidate : Candidate.of(predictor, locations, count, i -> first + i)) {
        if (safety.at(candidate.inputs()) > 0) {
          best.offer(candidate);
          if (lot(candidate, 0) < share) {
            even.add(candidate.inputs());
          }
        }
      }
    }

    public Sifted result() {
      return new Sifted(best.kept(), even);
    }
  }

  /** For a table of so many candidates. The model is the {@link Suggester#model}, or a copy. */
  public Pass pass(Emulator model, long candidates, IntConsumer progress) {
    return new Pass(model, candidates, progress);
  }

  /** Of the consecutive parts of a table, as one. */
  public Sifted join(List<Sifted> parts) {
    Pool best = new Pool();
    parts.forEach(part -> part.pool.forEach(best::offer));
    return new Sifted(best.kept(), parts.stream().flatMap(part -> part.spread.stream()).toList());
  }

  /** Between 0 and 1. */
  private double lot(Candidate candidate, int kind) {
    return ((Variates.key(Variates.key(seed, kind), candidate.row()) >>> 11) + 0.5) * 0x1p-53;
  }

  private final class Pool {
    private static final Comparator<Keyed> ORDER =
        Comparator.<Keyed>comparingDouble(each -> -each.key)
            .thenComparingLong(each -> each.candidate.row());

    private final Best<Keyed> top = new Best<>(pool / 4, ORDER);
    private final Best<Keyed> sample = new Best<>(pool, ORDER);

    void offer(Candidate candidate) {
      double promise =
          improvement.goal() == Goal.MAP
              ? StrictMath.log(candidate.scale() * candidate.remaining()) / 2
              : improvement.log(candidate, candidate.remaining());
      top.offer(new Keyed(promise, candidate));
      // Priority sampling: each is kept with a chance in proportion to its promise.
      sample.offer(new Keyed(promise - StrictMath.log(lot(candidate, 1)), candidate));
    }

    List<Candidate> kept() {
      Map<Long, Candidate> byRow = new TreeMap<>();
      Stream.concat(top.sorted().stream(), sample.sorted().stream())
          .forEach(each -> byRow.put(each.candidate.row(), each.candidate));
      return List.copyOf(byRow.values());
    }
  }
}

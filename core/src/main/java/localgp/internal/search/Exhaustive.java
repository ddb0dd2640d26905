package localgp.internal.search;

import java.util.function.IntConsumer;

/** Every candidate is scored at every stage. */
public final class Exhaustive implements Shortlist {
  private final Candidates candidates;
  private final IntConsumer admit;

  public Exhaustive(Candidates candidates, VarianceReduction pool) {
    this.candidates = candidates;
    admit = pool::admit;
  }

  @Override
  public void begin() {
    candidates.handOutRest(admit);
  }

  @Override
  public void fill() {}

  @Override
  public int examined() {
    return candidates.examined();
  }
}

package localgp.internal.predict;

import java.util.Objects;
import localgp.internal.draw.ErrorSampler;
import localgp.internal.draw.PriorField;
import localgp.internal.draw.Variates;
import localgp.internal.model.PatchPlan;
import localgp.internal.patch.PatchCache;
import localgp.internal.search.SearchSpace;
import localgp.settings.Method;
import localgp.settings.Settings;

/**
 * What the threads of one JVM share to make one response's draws.
 *
 * @param keptBytes the memory that each thread may keep of the rows' draws
 */
record Drawing(PriorField field, PatchCache<ErrorSampler.Prepared> patches, long keptBytes) {
  /** The share of the heap that the prepared patches of all the models may take. */
  static final double HEAP_SHARE = 0.1;

  private static final PatchCache.Room ROOM = PatchCache.Room.ofHeap(HEAP_SHARE);

  /** What each thread may keep for all the responses. */
  static final long KEPT_BYTES = 16L << 20;

  /** For one of so many responses. Each number has draws that are independent of the others'. */
  static Drawing of(Emulator model, int number, int responses) {
    long key = Variates.key(model.settings().get(Settings.SEED), number);
    boolean adapted =
        model.method() == Method.PATCH
            && Objects.requireNonNull(model.parameters().patches()).adapted();
    return of(
        model,
        new PriorField(model.index().space(), key, model.settings().get(Settings.DRAWS), adapted),
        responses);
  }

  /** With a field that it shares with other regions. */
  static Drawing of(Emulator model, PriorField field, int responses) {
    int draws = model.settings().get(Settings.DRAWS);
    SearchSpace space = model.index().space();
    PatchPlan plan = model.method() == Method.PATCH ? model.parameters().patches() : null;
    long bytes =
        (long) PriorField.padded(draws) * (model.subDesignRows() + 4) * Double.BYTES
            + PriorField.amplitudeBytes(draws, space.covariance().kernels())
            + (plan == null ? 0 : plan.bytes(space.covariance().width()));
    return new Drawing(
        field,
        new PatchCache<>(
            (long) (HEAP_SHARE * Runtime.getRuntime().maxMemory() / responses), any -> bytes, ROOM),
        KEPT_BYTES / responses);
  }
}

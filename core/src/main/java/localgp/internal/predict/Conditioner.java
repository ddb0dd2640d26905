package localgp.internal.predict;

import java.util.function.IntConsumer;

/** Chooses rows for a batch of locations, and conditions on them. For one thread. */
interface Conditioner {
  /** Fills in the posteriors, and tells {@code progress} of locations as they are finished. */
  void condition(Batch batch, IntConsumer progress);
}

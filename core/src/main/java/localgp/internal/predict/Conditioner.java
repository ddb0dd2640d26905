package localgp.internal.predict;

import java.util.List;
import java.util.function.IntConsumer;

/** Chooses rows for a batch of locations, and conditions on them. For one thread. */
interface Conditioner {
  /**
   * Fills in the posteriors, and tells {@code progress} of locations as they are finished. The
   * batches have the same locations, and one response each. These share the first's covariance.
   */
  void condition(List<Batch> batches, IntConsumer progress);
}

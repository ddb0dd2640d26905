package localgp.internal.predict;

import java.io.Serializable;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import localgp.settings.Status;

/**
 * What one region says of some locations, on its way to a {@link RegionBlend}. See {@link Batch}.
 */
public final class Posteriors implements Serializable {
  private static final long serialVersionUID = 1;
  private static final List<Status> STATUSES = List.of(Status.values());

  /** {@link Diagnostics} as they travel. */
  record Behind(List<Integer> rows, int examined, List<Double> theta) implements Serializable {}

  final double[] mean;
  final double[] remaining;
  final double[] noise;
  final double[] localVariance;
  final double[] freedom;

  /** Each as its place among the values of {@link Status}. */
  private final byte[] statuses;

  // By location, or else empty.
  final Share[][] shares;
  final Behind[] diagnostics;

  Posteriors(Batch batch, int from, int to, IntUnaryOperator sourceRow) {
    mean = Arrays.copyOfRange(batch.mean, from, to);
    remaining = Arrays.copyOfRange(batch.remaining, from, to);
    noise = Arrays.copyOfRange(batch.noise, from, to);
    localVariance = Arrays.copyOfRange(batch.localVariance, from, to);
    freedom = Arrays.copyOfRange(batch.freedom, from, to);
    statuses = new byte[to - from];
    for (int i = from; i < to; i++) {
      statuses[i - from] = (byte) STATUSES.indexOf(batch.status[i]);
    }
    shares = new Share[batch.details.needsShares() ? to - from : 0][];
    Arrays.setAll(shares, i -> batch.shares(from + i).toArray(Share[]::new));
    // The locations of a patch have the very same diagnostics.
    IdentityHashMap<Diagnostics, Behind> known = new IdentityHashMap<>();
    diagnostics = new Behind[batch.diagnostics.length > 0 ? to - from : 0];
    Arrays.setAll(
        diagnostics,
        i ->
            known.computeIfAbsent(
                Objects.requireNonNull(batch.diagnostics[from + i]),
                own ->
                    new Behind(
                        own.rows().stream().map(sourceRow::applyAsInt).toList(),
                        own.examined(),
                        own.theta())));
  }

  Status status(int at) {
    return STATUSES.get(statuses[at]);
  }
}

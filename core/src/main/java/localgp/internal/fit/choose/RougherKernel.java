package localgp.internal.fit.choose;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.holdout.HeldOut;
import localgp.internal.kernel.Values;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * Where a response is smooth in most places and rough in a few, the likelihood follows the many,
 * and the error comes from the few. The roughest kernel never overshoots there. The likelihood is
 * against it, so only a clear gain keeps it.
 */
final class RougherKernel implements Proposal {
  @Override
  public Setting<?> setting() {
    return Settings.KERNEL;
  }

  @Override
  public Toggle wish(Given given) {
    return given.family() ? Toggle.OFF : Toggle.AUTO;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    ProcessModel best = contest.best();
    Values values = best.values();
    for (int kernel = 0; kernel < values.kernels(); kernel++) {
      values = values.withFamily(kernel, Kernel.EXPONENTIAL);
    }
    if (values.equals(best.values()) || !hasHeavyTails(contest.result().usual())) {
      return Optional.empty();
    }

    return Optional.of(
        new Change(
            contest.likelihood().full(best.with(values), Freedom.AXES),
            "The kernel is rougher than the likelihood has it",
            false));
  }

  /** Whether the standardised errors have over twice the kurtosis of normal ones. */
  private static boolean hasHeavyTails(List<HeldOut> rows) {
    IntToDoubleFunction moment =
        power ->
            rows.stream()
                .mapToDouble(
                    row ->
                        row.weight()
                            * StrictMath.pow(row.distance() / Math.sqrt(row.unitVariance()), power))
                .sum();
    return moment.applyAsDouble(4) * moment.applyAsDouble(0)
        > 6 * StrictMath.pow(moment.applyAsDouble(2), 2);
  }
}

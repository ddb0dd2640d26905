package localgp.internal.predict;

import java.util.List;
import java.util.Objects;
import localgp.internal.distribution.ErrorDistribution;
import localgp.internal.distribution.Predictive;
import localgp.internal.draw.PriorField;
import localgp.internal.patch.Patch;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What a model's settings ask for beyond the mean, the variance and the interval. For one thread.
 */
final class Details {
  /** So many shares of patches are reckoned with for each location. */
  private static final int SHARES = 4;

  private static final int SHARE_BYTES = 160;

  private final List<Double> probabilities;
  private final List<ErrorDistribution> intervals;
  private final @Nullable Gradient gradient;
  private final @Nullable Draws draws;

  /** With {@code wanted}; and otherwise none, as for held-out rows. */
  Details(Emulator model, boolean wanted) {
    Settings settings = wanted ? model.settings() : Settings.defaults();
    probabilities = settings.given(Settings.QUANTILES).orElse(List.of());
    intervals =
        probabilities.stream().map(p -> new ErrorDistribution(Math.abs(2 * p - 1))).toList();
    gradient = settings.get(Settings.GRADIENT) ? new Gradient(model) : null;
    draws = settings.get(Settings.DRAWS) > 0 ? new Draws(model) : null;
  }

  /** The memory that they take for each location of a batch, with their results. */
  static long bytesPerLocation(Emulator model) {
    Settings settings = model.settings();
    int draws = settings.get(Settings.DRAWS);
    long perShare =
        (draws > 0 ? PriorField.padded(draws) : 0)
            + (settings.get(Settings.GRADIENT)
                ? 3L * model.index().space().covariance().width()
                : 0);
    int shares = model.method() == Method.PATCH ? SHARES : 1;
    return (perShare == 0 ? 0 : (shares + 1) * (SHARE_BYTES + perShare * Double.BYTES))
        + (long) settings.given(Settings.QUANTILES).orElse(List.of()).size() * Double.BYTES;
  }

  /** Whether a {@link Conditioner} must keep {@link Share}s, and {@link #add} them. */
  boolean needsShares() {
    return gradient != null || draws != null;
  }

  void begin(Batch batch) {
    if (draws != null) {
      draws.begin(batch);
    }
  }

  /** Completes shares of one sub-design. It is a cell's, or with -1 one location's. */
  void add(Patch patch, int cell, List<Share> shares, Batch batch) {
    if (gradient != null) {
      gradient.add(patch, shares, batch);
    }
    if (draws != null) {
      draws.add(patch, cell, shares, batch);
    }
  }

  void end() {
    if (draws != null) {
      draws.end();
    }
  }

  boolean hasGradient() {
    return gradient != null;
  }

  /** Each is the end of a central interval, whose half width is kept for each freedom. */
  double quantile(int number, Predictive distribution) {
    double side = Math.signum(probabilities.get(number) - 0.5);
    return distribution.valueAt(
        side == 0 ? 0 : side * intervals.get(number).halfWidth(distribution.freedom()));
  }

  double[] gradient(Batch batch, int i, Predictive distribution) {
    return Objects.requireNonNull(gradient).at(batch, i, distribution);
  }

  double[] draws(Batch batch, int i, Predictive distribution) {
    return Objects.requireNonNull(draws).at(batch, i, distribution);
  }
}

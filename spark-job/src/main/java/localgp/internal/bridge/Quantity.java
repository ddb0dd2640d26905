package localgp.internal.bridge;

import java.util.List;
import localgp.internal.predict.Predictions;
import localgp.settings.Settings;

/** What Python may ask for at each location. Only what it asks for is worked out. */
enum Quantity {
  MEAN,
  VARIANCE,
  /** The lower end and the upper. */
  INTERVAL,
  /** The ordinal of a {@link localgp.settings.Status}. */
  STATUS,
  QUANTILES,
  ABOVE,
  GRADIENT,
  DRAWS;

  /** Puts the numbers of a batch's location {@code i} into an array, from {@code at} on. */
  interface Writer {
    void write(Predictions batch, int i, double[] values, int at);
  }

  /** How many numbers it is. */
  int width(Settings settings, int inputs) {
    return switch (this) {
      case MEAN, VARIANCE, STATUS, ABOVE -> 1;
      case INTERVAL -> 2;
      case QUANTILES -> settings.given(Settings.QUANTILES).orElse(List.of()).size();
      case GRADIENT -> inputs;
      case DRAWS -> settings.get(Settings.DRAWS);
    };
  }

  @SuppressWarnings("EnumOrdinal") // The model's facts list the statuses in the same order.
  Writer writer(Settings settings, int inputs) {
    int width = width(settings, inputs);
    double limit = this == ABOVE ? settings.get(Settings.ABOVE) : Double.NaN;
    return switch (this) {
      case MEAN -> (batch, i, values, at) -> values[at] = batch.at(i).mean();
      case VARIANCE -> (batch, i, values, at) -> values[at] = batch.at(i).variance();
      case INTERVAL ->
          (batch, i, values, at) -> {
            values[at] = batch.at(i).lower();
            values[at + 1] = batch.at(i).upper();
          };
      case STATUS -> (batch, i, values, at) -> values[at] = batch.status(i).ordinal();
      case QUANTILES ->
          (batch, i, values, at) -> {
            for (int number = 0; number < width; number++) {
              values[at + number] = batch.quantile(i, number);
            }
          };
      case ABOVE -> (batch, i, values, at) -> values[at] = batch.at(i).probabilityAbove(limit);
      case GRADIENT ->
          (batch, i, values, at) -> System.arraycopy(batch.gradient(i), 0, values, at, width);
      case DRAWS ->
          (batch, i, values, at) -> System.arraycopy(batch.draws(i), 0, values, at, width);
    };
  }
}

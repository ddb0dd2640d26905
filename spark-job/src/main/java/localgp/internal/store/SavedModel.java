package localgp.internal.store;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import localgp.internal.fit.Relevance;
import localgp.internal.model.Parameters;
import localgp.internal.table.TrainingData;
import localgp.settings.BadInputException;
import localgp.settings.Setting;
import localgp.settings.Settings;

/**
 * A fitted model: all that a model folder holds.
 *
 * @param parameters what was given or estimated
 * @param provenance where the model came from, as JSON values: text, numbers, lists and maps
 */
public record SavedModel(
    TrainingData data, Parameters parameters, Settings settings, Map<String, ?> provenance)
    implements Serializable {
  /** What a fit settles. The other settings can change from run to run. */
  public static final List<Setting<?>> FITTED =
      List.of(
          Settings.KERNEL,
          Settings.POWER,
          Settings.THETA,
          Settings.NUGGET,
          Settings.MEAN,
          Settings.PROCESS_VARIANCE,
          Settings.LONLAT,
          Settings.PERIODIC,
          Settings.LOG_INPUTS,
          Settings.CATEGORIES,
          Settings.COVARIATES,
          Settings.LINEAR_MAP,
          Settings.SECOND_KERNEL,
          Settings.MULTISCALE,
          Settings.GROUPS,
          Settings.NOISE_SD,
          Settings.VARYING_NOISE,
          Settings.TRANSFORM,
          Settings.BOUNDS,
          Settings.OUTLIERS);

  /**
   * The same fit under other settings, which may repeat what it settled but not change it.
   *
   * @param refusal the template of the message, whose argument is the setting at fault
   */
  public SavedModel under(Settings given, String refusal) {
    Settings others = data.variables().resolve(given);
    for (Setting<?> setting : FITTED) {
      if (!valueOf(setting, others).equals(valueOf(setting, settings))) {
        throw BadInputException.of(refusal, setting);
      }
    }
    others.check();
    return new SavedModel(data, parameters, others, provenance);
  }

  /** A setting's given or default value as text; empty if it has neither. */
  public static <T> String valueOf(Setting<T> setting, Settings settings) {
    return settings.given(setting).or(setting::defaultValue).map(setting::format).orElse("");
  }

  /** How fast the response changes along each input, as shares that add up to 1. */
  public List<Double> relevance() {
    return Arrays.stream(Relevance.of(data.design(), parameters)).boxed().toList();
  }

  /** The training rows that have no weight, by their position in the user's table, from 0. */
  public List<Integer> discountedRows() {
    return parameters.process().discounted().stream().map(data::sourceRow).toList();
  }
}

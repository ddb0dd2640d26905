package localgp.internal.store;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.table.SourceRows;
import localgp.settings.Settings;

/**
 * All that a model folder holds.
 *
 * @param design the training rows
 * @param inputs the name of each input
 * @param response the name of the response
 * @param sourceRows where each row of the design was in the training data
 * @param parameters what was given or estimated
 * @param settings the options of the fit
 * @param provenance where the model came from, as JSON values: text, numbers, lists and maps
 */
public record SavedModel(
    Design design,
    List<String> inputs,
    String response,
    SourceRows sourceRows,
    Parameters parameters,
    Settings settings,
    Map<String, ?> provenance) {

  public SavedModel {
    inputs = List.copyOf(inputs);
    provenance = Collections.unmodifiableMap(new LinkedHashMap<>(provenance));
    if (inputs.size() != design.inputs() || parameters.theta().size() != design.inputs()) {
      throw new IllegalArgumentException("A model needs a name and a theta for each input");
    }
  }
}

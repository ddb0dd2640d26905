package localgp.internal.engine;

import java.io.Serializable;
import java.util.function.Consumer;
import localgp.internal.command.Units;
import localgp.internal.predict.Emulator;
import localgp.internal.store.SavedModel;
import localgp.internal.table.SourceRows;
import localgp.settings.Method;
import localgp.settings.Settings;

/** All that an executor needs to make {@link Predictions}. */
public record IndexedModel(Emulator emulator, SourceRows sourceRows) implements Serializable {

  /** Says what the parameters are, and builds the indexes. */
  public static IndexedModel of(SavedModel model, Consumer<String> say) {
    say.accept(ModelSummary.of(model));
    if (model.settings().get(Settings.METHOD) == Method.FEATURE) {
      String bytes = Units.bytes(Training.of(model).memory().model());
      say.accept("Computing features. With them the model takes up to " + bytes + ".");
    }
    Emulator emulator = Emulator.of(model.data().design(), model.parameters(), model.settings());
    emulator
        .features()
        .ifPresent(
            features ->
                say.accept(
                    String.format(
                        "The %s capture %s of the kernel, and take %s.",
                        Units.count(features.count(), "feature"),
                        Units.percent(features.captured()),
                        Units.bytes(features.bytes()))));
    return new IndexedModel(emulator, model.data().sourceRows());
  }
}

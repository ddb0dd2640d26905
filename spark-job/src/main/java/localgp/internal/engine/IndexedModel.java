package localgp.internal.engine;

import java.io.Serializable;
import java.util.List;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.training.SourceRows;

/**
 * All that an executor needs to make {@link PredictedRows}.
 *
 * @param sourceRows by response
 */
public record IndexedModel(Emulators emulators, List<SourceRows> sourceRows)
    implements Serializable {
  /** The only response, or of several the one by whose patches locations are gathered. */
  public Emulator emulator() {
    return emulators.leader();
  }
}

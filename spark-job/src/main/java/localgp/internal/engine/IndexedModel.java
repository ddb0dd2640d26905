package localgp.internal.engine;

import java.io.Serializable;
import java.util.List;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.training.SourceRows;

/**
 * All that an executor needs to make {@link PredictedRows}.
 *
 * @param sourceRows by response
 * @param cuts by response, its regions; none unless the emulators are of samples
 */
public record IndexedModel(Emulators emulators, List<SourceRows> sourceRows, List<Cuts> cuts)
    implements Serializable {
  /** Of emulators that hold all the rows. */
  public IndexedModel(Emulators emulators, List<SourceRows> sourceRows) {
    this(emulators, sourceRows, List.of());
  }

  /** The only response, or of several the one by whose patches locations are gathered. */
  public Emulator emulator() {
    return emulators.leader();
  }
}

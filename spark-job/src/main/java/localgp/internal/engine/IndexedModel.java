package localgp.internal.engine;

import java.io.Serializable;
import localgp.internal.predict.Emulator;
import localgp.internal.table.SourceRows;

/** All that an executor needs to make {@link PredictedRows}. */
public record IndexedModel(Emulator emulator, SourceRows sourceRows) implements Serializable {}

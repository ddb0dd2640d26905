package localgp.internal.partition;

import localgp.internal.command.Audience;
import localgp.internal.predict.Emulator;

/** One response's rows, of which the driver has only a sample. */
public interface Partitioned {
  /** The rows that are trained on. */
  long rows();

  /** Those of the user's table that are not. */
  long dropped();

  /** Whether an int can number the rows of the user's table. */
  default boolean numbered() {
    return rows() + dropped() <= Integer.MAX_VALUE;
  }

  /** Cuts them under the model of the sample, unless that has been done. */
  Regions regions(Emulator sample, Audience audience);
}

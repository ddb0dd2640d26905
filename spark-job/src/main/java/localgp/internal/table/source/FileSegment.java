package localgp.internal.table.source;

import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** A run of one file's rows that one task can read alone. */
public interface FileSegment extends Serializable {

  /** Opens the columns at the given positions in the file. */
  Cursor open(Configuration conf, int[] columns) throws IOException;

  /** This segment with its true start, if it had to guess where its first line begins. */
  default FileSegment startingAt(long offset) {
    return this;
  }
}

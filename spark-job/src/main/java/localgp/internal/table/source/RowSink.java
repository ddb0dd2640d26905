package localgp.internal.table.source;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** An open output file. It is complete only once {@link #close} has returned. */
public interface RowSink extends Closeable {

  /** Appends the first so many rows of the columns, which are those of the file's schema. */
  void write(List<ColumnValues> columns, int rows) throws IOException;
}

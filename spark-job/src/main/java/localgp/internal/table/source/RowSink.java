package localgp.internal.table.source;

import java.io.Closeable;
import java.io.IOException;
import org.apache.spark.sql.Row;

/** An open output file. It is complete only once {@link #close} has returned. */
public interface RowSink extends Closeable {

  /** Appends a row, which the caller may then reuse. */
  void write(Row row) throws IOException;
}

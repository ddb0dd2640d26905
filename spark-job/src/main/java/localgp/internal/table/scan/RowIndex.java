package localgp.internal.table.scan;

import java.util.List;

/** Where each row of a table is. */
public interface RowIndex {

  long rows();

  /** The slices that hold the rows from {@code from} up to {@code to}, in order. */
  List<Slice> slices(long from, long to);
}

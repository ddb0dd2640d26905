package localgp.internal.table.sql;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import localgp.internal.table.source.TypedSegment;
import localgp.settings.BadInputException;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Reads a snapshot's rows from one on. Spark makes a lost page again from the source, so no row of
 * a page is used until its checksum is found to be the first one.
 */
final class PageReader implements TypedSegment.Values {
  private final String label;
  private final PageIndex index;
  private final RowCodec codec;
  private final Iterator<byte[]> pages;
  private final int[] columns;
  private int nextPage;
  private long nextRow;
  private ByteBuffer page = ByteBuffer.allocate(0);
  private Row row = RowFactory.create();

  /** The pages begin with those of the partition that holds the first row. */
  PageReader(
      String label,
      PageIndex index,
      List<StructField> fields,
      Iterator<byte[]> pages,
      long first,
      int[] columns) {
    this.label = label;
    this.index = index;
    this.codec = RowCodec.ofRows(fields);
    this.pages = pages;
    this.columns = columns;
    nextPage = index.firstPage(index.partitionOf(first));
    nextRow = first;
  }

  @Override
  public boolean next() {
    // Only the first row can lie beyond the start of its page.
    if (nextRow >= index.firstRow(nextPage)) {
      while (nextRow >= index.firstRow(nextPage)) {
        turn();
      }
      for (long at = index.firstRow(nextPage - 1); at < nextRow; at++) {
        row = (Row) codec.reader().apply(page);
      }
    }
    row = (Row) codec.reader().apply(page);
    nextRow++;
    return true;
  }

  private void turn() {
    byte[] bytes = pages.hasNext() ? pages.next() : null;
    if (bytes == null || !Page.checksum(bytes).equals(index.checksum(nextPage++))) {
      throw new BadInputException(
          label
              + " had to be read again after executors were lost, and its rows are no longer the"
              + " same. Run again, or save its rows as a table that does not change and name that.");
    }
    page = ByteBuffer.wrap(bytes);
  }

  @Override
  public @Nullable Object value(int column) {
    return row.get(columns[column]);
  }

  @Override
  public void close() {}
}

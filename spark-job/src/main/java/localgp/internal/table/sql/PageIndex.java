package localgp.internal.table.sql;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** What the pages of a snapshot held when they were first made, and where they are. */
final class PageIndex implements Serializable {
  private static final long serialVersionUID = 1;

  /** By page, and then the number of rows. */
  private final long[] firstRows;

  private final long[] hashes;

  /** By partition, and then the number of pages. */
  private final int[] firstPages;

  private final Checksum total;

  /** From the checksums of each partition's pages. */
  PageIndex(List<? extends List<Checksum>> partitions) {
    hashes = new long[partitions.stream().mapToInt(List::size).sum()];
    firstRows = new long[hashes.length + 1];
    firstPages = new int[partitions.size() + 1];
    Checksum sum = Checksum.EMPTY;
    int page = 0;
    for (int partition = 0; partition < partitions.size(); partition++) {
      for (Checksum checksum : partitions.get(partition)) {
        sum = sum.plus(checksum);
        hashes[page++] = checksum.hash();
        firstRows[page] = sum.rows();
      }
      firstPages[partition + 1] = page;
    }
    total = sum;
  }

  Checksum total() {
    return total;
  }

  Checksum checksum(int page) {
    return new Checksum(firstRows[page + 1] - firstRows[page], hashes[page]);
  }

  long firstRow(int page) {
    return firstRows[page];
  }

  int partitions() {
    return firstPages.length - 1;
  }

  int firstPage(int partition) {
    return firstPages[partition];
  }

  /** The index of a partition's first row; after the last partition, the number of rows. */
  long start(int partition) {
    return firstRows[firstPages[partition]];
  }

  int partitionOf(long row) {
    int found = Arrays.binarySearch(firstRows, row);
    int page = found >= 0 ? found : -found - 2;
    int partition = Arrays.binarySearch(firstPages, page);
    partition = partition >= 0 ? partition : -partition - 2;
    // Empty partitions share their first page with the next.
    while (firstPages[partition + 1] <= page) {
      partition++;
    }
    return partition;
  }
}

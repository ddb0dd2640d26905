package localgp.internal.table.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class PageIndexTest {
  @Property(tries = 200, seed = "17")
  void howeverRowsAreCutEachIsFoundAndTheChecksumIsThePolynomial(
      @ForAll @Size(max = 6) List<@Size(max = 3) List<@Size(min = 1, max = 4) List<Long>>> rows) {
    BigInteger prime = BigInteger.TWO.pow(61).subtract(BigInteger.ONE);
    BigInteger base = new BigInteger("0F1E2D3C4B5A6979", 16);
    BigInteger expected = BigInteger.ZERO;
    List<Integer> partitionOfRow = new ArrayList<>();
    List<List<Checksum>> partitions = new ArrayList<>();
    for (List<List<Long>> partition : rows) {
      List<Checksum> pages = new ArrayList<>();
      for (List<Long> page : partition) {
        Checksum checksum = Checksum.EMPTY;
        for (long hash : page) {
          checksum = checksum.plus(hash);
          expected = expected.multiply(base).add(BigInteger.valueOf(hash >>> 3));
          partitionOfRow.add(partitions.size());
        }
        pages.add(checksum);
      }
      partitions.add(pages);
    }
    PageIndex index = new PageIndex(partitions);
    assertThat(index.total())
        .isEqualTo(new Checksum(partitionOfRow.size(), expected.mod(prime).longValueExact()));
    for (int row = 0; row < partitionOfRow.size(); row++) {
      assertThat(index.partitionOf(row)).isEqualTo(partitionOfRow.get(row));
    }
  }
}

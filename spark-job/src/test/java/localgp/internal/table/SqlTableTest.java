package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import localgp.internal.table.scan.RowAccess.Span;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;

class SqlTableTest extends TableFixture {
  private static final AtomicLong STATE = new AtomicLong();

  private static Table view(String query) {
    spark().sql(query).createOrReplaceTempView("sql_table");
    return Table.open(spark(), "table:sql_table", ReadOptions.defaults(), warning -> {});
  }

  private static List<List<String>> firstColumn(Table table, Span... spans) {
    return table
        .access()
        .<String>bySpan(
            List.of(spans),
            (rows, conf) ->
                rows.read(conf, new int[] {0}, (cursor, cell, at) -> at + "=" + cursor.value(0)))
        .glom()
        .collect();
  }

  private static List<String> counting(long from, long to) {
    return LongStream.range(from, to).mapToObj(row -> row + "=" + row).toList();
  }

  @Test
  void anySpanIsReadAcrossPagesAndPartitions() {
    String coalescing = "spark.sql.adaptive.coalescePartitions.enabled";
    spark().conf().set(coalescing, false);
    spark().conf().set("spark.sql.shuffle.partitions", 3);
    Table table =
        view(
            "SELECT id * 7 % 3000 AS n, repeat(sha2(string(id), 512), 16) FROM range(0, 3000, 1, 3)");
    assertThat(table.count()).isEqualTo(3000);
    spark().conf().unset(coalescing);
    spark().conf().unset("spark.sql.shuffle.partitions");
    assertThat(((SqlTable) table).access().split(new Span(0, 3000))).hasSizeGreaterThan(1);
    assertThat(
            firstColumn(
                table,
                new Span(0, 3000),
                new Span(5, 5),
                new Span(700, 2400),
                new Span(2999, 3000)))
        .containsExactly(counting(0, 3000), List.of(), counting(700, 2400), counting(2999, 3000));
  }

  @Test
  void theFingerprintFollowsTheValuesAndNotTheirStorage() {
    String rows = "(0d, map(1, 'a')), (-0d, map(1, 'a')), (0d, map(1, 'b')), (NULL, NULL)";
    String others = "(NULL, NULL), (0d, map(1, 'b')), (-0d, map(1, 'a')), (0d, map(1, 'a'))";
    String first = view("SELECT * FROM VALUES " + rows + " AS t(x, m)").fingerprint();
    assertThat(
            view("SELECT /*+ REPARTITION(3) */ * FROM VALUES " + others + " AS t(x, m)")
                .fingerprint())
        .isEqualTo(first);
    assertThat(view("SELECT * FROM VALUES " + rows.replace('b', 'c') + " AS t(x, m)").fingerprint())
        .isNotEqualTo(first);
    assertThat(view("SELECT * FROM VALUES " + rows + " AS t(z, m)").fingerprint())
        .isNotEqualTo(first);
  }

  @Test
  void lostPagesAreMadeAgainOnlyIfTheSourceIsTheSame() {
    spark().udf().register("state", (UDF0<Long>) () -> STATE.get(), DataTypes.LongType);
    STATE.set(0);
    JavaSparkContext tasks = JavaSparkContext.fromSparkContext(spark().sparkContext());
    List<Integer> others = List.copyOf(tasks.getPersistentRDDs().keySet());
    Table table = view("SELECT id + state() FROM range(10)");
    table.count();
    STATE.set(1);
    assertThat(firstColumn(table, new Span(0, 10))).containsExactly(counting(0, 10));

    var pages =
        Map.copyOf(tasks.getPersistentRDDs()).values().stream()
            .filter(rdd -> !others.contains(rdd.id()))
            .findFirst()
            .orElseThrow();
    pages.unpersist(true).rdd().cleanShuffleDependencies(true);
    STATE.set(0);
    assertThat(firstColumn(table, new Span(0, 10))).containsExactly(counting(0, 10));
    pages.rdd().cleanShuffleDependencies(true);
    STATE.set(1);
    assertThatThrownBy(() -> firstColumn(table, new Span(0, 10)))
        .rootCause()
        .hasMessageContaining("table:sql_table had to be read again");
  }
}

package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders that hold files of deleted or uncommitted rows give the right rows, or are refused. */
class TableFoldersTest extends TableFixture {
  private void part(String name, int value) {
    write(name, "zz\n" + value + "\n");
  }

  private List<Object> values(Path path) {
    return carried(open(path)).stream().map(row -> row.get(0)).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "delta",
        "delta/*/*.parquet",
        "delta/site=n",
        "delta/site=*",
        "del*/*/*.parquet",
        "delta/site=n/part-00000-016ce849-692a-40c8-a3e5-afa0877449b4-c000.snappy.parquet",
        "."
      })
  void refusesADeltaTableHoweverItIsReached(String path) {
    assertRefusal(() -> open(fixture("samples/" + path)))
        .contains("delta is a Delta table", "deleted rows", "'table:delta.`/", "/delta`'");
  }

  @Test
  void followsALinkIntoATable() throws IOException {
    Path link =
        Files.createSymbolicLink(
            folder.resolve("north"), fixture("samples/delta/site=n").toAbsolutePath());
    assertRefusal(() -> open(link)).contains("Delta table");
  }

  @ParameterizedTest
  @CsvSource({
    "metadata/00001-5f.metadata.json,Iceberg",
    "metadata/v2.metadata.json.gz,Iceberg",
    ".hoodie/hoodie.properties,Hudi",
    "snapshot/snapshot-1,Paimon",
    "_spark_metadata/0,Spark stream"
  })
  void refusesEveryPartOfATableWithALog(String log, String kind) {
    write("t/" + log, "{}");
    part("t/data/day=1/00000-0-5f.parquet", 1);
    for (String path : List.of("t", "t/data", "t/data/day=1", "t/data/*/*.parquet", "*/data")) {
      assertRefusal(() -> open(folder.resolve(path))).contains(kind, "Read it through Spark");
    }
  }

  @Test
  void readsWhatOnlyResemblesSuchATable() {
    write("t/metadata/notes.json", "{}");
    part("t/data/part-0.csv", 1);
    assertThat(values(folder.resolve("t/data"))).containsExactly(1L);
    write("delta/_delta_log/0.json", "{}");
    part("delta/export.csv", 2);
    assertThat(values(folder.resolve("delta/export.csv"))).containsExactly(2L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"committed", "committed/*.parquet", "commit*/part-*"})
  void leavesOutAWriteThatDatabricksNeverCommitted(String path) {
    assertThat(values(fixture("samples/" + path))).containsExactly(0.1, 0.2);
    assertThat(warnings).singleElement().asString().contains("left out 1 of 2 files", "Databricks");
  }

  @Test
  void leavesOutWhatACommitRemovedOrDidNotAdd() {
    part("d=1/old.csv", 1);
    part("d=1/part-0-tid-5-a.csv", 2);
    part("d=1/part-0-tid-7-a.csv", 3);
    part("d=1/part-0-tid-7-speculative.csv", 4);
    part("d=1/part-0-tid-9-unmarked.csv", 5);
    write("d=1/_committed_5", "{\"added\":[\"part-0-tid-5-a.csv\"],\"removed\":[\"old.csv\"]}");
    write(
        "d=1/_committed_7",
        "{\"added\":[\"part-0-tid-7-a.csv\"],\"removed\":[\"part-0-tid-5-a.csv\"]}");
    write("d=1/_committed_vacuum3", "");
    assertThat(values(folder)).containsExactly(3L, 5L);
    assertRefusal(() -> open(folder.resolve("d=1/part-0-tid-5-a.csv")))
        .contains("only files that Databricks");
    write("d=1/_committed_7", "{\"added\":[\"part");
    assertRefusal(() -> open(folder)).contains("_committed_7 does not list the files");
  }

  @Test
  void aWildcardDoesNotEnterAHiddenFolder() {
    part("t/done/part-0.csv", 1);
    part("t/_temporary/part-0.csv", 2);
    assertThat(values(folder.resolve("t/*/*.csv"))).containsExactly(1L);
    assertThat(values(folder.resolve("*/_temporary/*.csv"))).containsExactly(2L);
  }
}

package localgp.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.Notation;
import localgp.internal.table.source.SourceFile;
import localgp.internal.table.text.TextFile;
import localgp.settings.BadInputException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import net.jqwik.api.statistics.Statistics;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;

/** Random tables, saved in random ways, come back as they were or are refused. */
class TextPropertyTest {
  private static final Configuration CONF = new Configuration();
  private Path file;

  @BeforeProperty
  void create() throws IOException {
    file = Files.createTempFile("table", ".txt");
  }

  @AfterProperty
  void delete() throws IOException {
    Files.delete(file);
  }

  @Property(tries = 2_000, seed = "1", shrinking = ShrinkingMode.OFF)
  void noExportIsMisread(@ForAll Random random) throws IOException {
    RandomExport export = new RandomExport(random);
    Files.write(file, export.bytes());
    SourceFile source =
        new SourceFile(
            file.toString(), Files.size(file), Files.getLastModifiedTime(file).toMillis());
    boolean refused = false;
    try {
      Contents contents = TextFile.inspect(source, CONF, ReadOptions.defaults().text(), 1 << 30);
      assertThat(contents.columns().stream().map(Column::name))
          .as(export.text())
          .containsExactlyElementsOf(export.names());
      assertThat(cells(contents, export)).as(export.text()).isEqualTo(export.rows());
    } catch (BadInputException ambiguous) {
      assertThat(ambiguous).as(export.text()).hasMessageContaining("--thousands");
      refused = true;
    }
    Statistics.collect(refused);
    Statistics.coverage(share -> share.check(false).percentage(p -> p > 98));
  }

  /** Numbers where the export has numbers, and text elsewhere. */
  private static List<List<Object>> cells(Contents contents, RandomExport export)
      throws IOException {
    int[] columns = IntStream.range(0, contents.columns().size()).toArray();
    List<List<Object>> rows = new ArrayList<>();
    Cell cell = new Cell();
    try (Cursor cursor = contents.segments().get(0).open(CONF, columns)) {
      while (cursor.next()) {
        List<Object> row = new ArrayList<>();
        for (int column : columns) {
          cursor.read(column, cell);
          if (export.isText(column)) {
            row.add(cursor.value(column));
          } else if (cell.kind() == Cell.Kind.TEXT) {
            // As a table does, once the column is needed as numbers.
            assertThat((String) cursor.value(column))
                .as(export.text())
                .matches("-?[1-9]\\d{0,2},\\d{3}");
            throw new BadInputException("--thousands");
          } else {
            row.add(cell.number());
          }
        }
        rows.add(row);
      }
    }
    return rows;
  }

  @Property(tries = 15, seed = "2", shrinking = ShrinkingMode.OFF)
  void splitsMayFallAnywhereEvenWithinQuotes(
      @ForAll Random random, @ForAll @IntRange(min = 9, max = 60) int splitBytes)
      throws IOException {
    String end = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
    List<String> pieces = List.of(end, end + "7,8" + end, "\"", "é", ",", end + "#");
    List<String> notes = new ArrayList<>();
    StringBuilder text = new StringBuilder("n,note" + end);
    for (int row = 0; row < 12; row++) {
      StringBuilder note = new StringBuilder("a");
      random.ints(3, 0, pieces.size()).forEach(piece -> note.append(pieces.get(piece)));
      notes.add(note.toString());
      text.append(row + ",\"" + note.toString().replace("\"", "\"\"") + '"' + end);
    }
    Files.writeString(file, text, UTF_8);
    List<Row> rows = TableFixture.carried(open(splitBytes));
    assertThat(rows).extracting(row -> row.getString(1)).isEqualTo(notes);

    Files.writeString(file, text + "1,2,3", UTF_8);
    TableFixture.assertRefusal(() -> TableFixture.carried(open(splitBytes)))
        .contains("line " + (text.toString().lines().count() + 1) + " has 3 fields");
  }

  private Table open(int splitBytes) {
    return TableFixture.inSplits(
        splitBytes,
        () -> Table.open(TableFixture.spark(), file.toString(), ReadOptions.defaults(), w -> {}));
  }

  @Property(tries = 10_000, seed = "3", shrinking = ShrinkingMode.OFF)
  void numbersAreRoundedAsTheJdkRoundsThem(@ForAll Random random) {
    StringBuilder text = new StringBuilder();
    random.ints(1 + random.nextInt(24), 0, 10).forEach(text::append);
    if (random.nextInt(4) > 0) {
      text.insert(random.nextInt(text.length() + 1), '.');
    }
    if (random.nextBoolean()) {
      text.append('e').append(random.nextInt(-30, 30) * (random.nextBoolean() ? 1 : 12));
    }
    Cell cell = new Cell();
    Notation.STANDARD.read(text.toString(), cell);
    assertThat(cell.number()).as(text.toString()).isEqualTo(Double.parseDouble(text.toString()));
  }
}

package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import localgp.internal.location.Locations;
import localgp.internal.training.TrainingData;
import localgp.internal.training.TrainingTable;
import localgp.settings.Settings;
import org.junit.jupiter.api.Test;

class ColumnNamesTest extends TableFixture {
  @Test
  void takesNamesLiterally() {
    Table table = text("x.1,sea level,`q`,température,\"a,b\",y\n1.5,2.5,3.5,4.5,5.5,6.5\n");
    List<String> inputs = ReadOptions.split("a\\,b,température,`q`,sea level,x.1");
    assertThat(rows(train(table, inputs.toArray(String[]::new))))
        .isDeepEqualTo(new double[][] {{5.5, 4.5, 3.5, 2.5, 1.5, 6.5}});
    assertThat(rows(Locations.of(table, inputs, null), 0, 1).first().getList(7))
        .containsExactly(5.5, 4.5, 3.5, 2.5, 1.5);
  }

  @Test
  void matchesTheFilesOfAFolderByName() {
    write("runs/1.csv", "a,b,y\n0.5,1.5,2.5\n");
    write("runs/2.txt", "Y;note;B;A\n5,5;late;4,5;3,5\n");
    write("runs/3.csv", "a,b,y\n");
    write("runs/_SUCCESS", "ignored");
    write("runs/.1.csv.crc", "ignored");
    double[][] expected = {{0.5, 1.5, 2.5}, {3.5, 4.5, 5.5}};
    assertThat(rows(train(open(folder.resolve("runs"))))).isDeepEqualTo(expected);
    assertThat(rows(train(open(folder.resolve("runs/[12].*"))))).isDeepEqualTo(expected);
  }

  @Test
  void namesTheFileThatLacksAnInput() {
    write("runs/1.csv", "a,b,y\n0.5,1.5,2.5\n");
    write("runs/2.csv", "a,y\n3.5,5.5\n");
    assertRefusal(() -> train(open(folder.resolve("runs")))).contains("2.csv has no column 'b'");
  }

  @Test
  void readsAFileWhoseNameLooksLikeAGlob() {
    Path file = write("run [1] 50%:a.csv", "a,y\n0.5,1\n");
    assertThat(rows(train(open(file)))).isDeepEqualTo(new double[][] {{0.5, 1}});
  }

  @Test
  void forgivesCaseAndTheCompositionOfAccents() {
    TrainingData data = train(text("Lon,e\u0301,Y\n0.5,1.5,2\n"), "LON", "\u00e9");
    assertThat(data.inputs()).containsExactly("Lon", "e\u0301");
    assertThat(data.response()).isEqualTo("Y");
  }

  @Test
  void keepsApartNamesThatDifferOnlyInCase() {
    Table table = text("Tu,tU,y\n0.5,1.5,2\n");
    assertThat(rows(train(table, "tU", "Tu"))).isDeepEqualTo(new double[][] {{1.5, 0.5, 2}});
    assertRefusal(() -> train(table, "tu")).contains("could be any of", "'Tu', 'tU'");
  }

  @Test
  void givenNamesDoNotReorderAHeaderThatHasThem() {
    assertThat(text("id,B,a\n7,0.5,1.5\n", "column-names", "a,b,y").names())
        .containsExactly("id", "B", "a");
  }

  @Test
  void matchesByPositionOnlyWhereTheResponseIsLast() {
    Path train = write("train.csv", "0.5,1.5,2.5\n");
    Path at = write("at.csv", "3.5,4.5\n");
    Function<String, TrainingData> load =
        names ->
            new TrainingTable(
                    open(train, "column-names", names),
                    Settings.defaults(),
                    open(at, "column-names", names),
                    warnings::add)
                .read("y", List.of());
    assertThat(load.apply("a,b,y").inputs()).containsExactly("a", "b");
    assertRefusal(() -> load.apply("y,a,b")).contains("at.csv has no header", "Give it a header");
  }

  @Test
  void refusesAColumnInTwoRoles() {
    Table table = text("a,y\n0.5,2\n");
    assertRefusal(() -> train(table, "a", "A")).contains("an input twice");
    assertRefusal(() -> train(table, "a", "y")).contains("both an input and the response");
  }

  @Test
  void givesTheRemedyForAClashWithTheOutput() {
    String file = "a,Prediction\n0.5,2\n";
    List<String> output = List.of("row_index", "prediction");
    assertRefusal(() -> text(file).requireNoneOf(output))
        .contains("--rename Prediction=old_Prediction", "--drop Prediction");
    Table renamed = text(file, "rename", "Prediction=old_Prediction");
    renamed.requireNoneOf(output);
    assertThat(renamed.names()).containsExactly("a", "old_Prediction");
    assertThat(text(file, "drop", "Prediction").names()).containsExactly("a");
  }
}

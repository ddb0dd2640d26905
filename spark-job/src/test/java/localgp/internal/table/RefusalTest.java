package localgp.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What cannot be read is refused with its place and a remedy. */
class RefusalTest extends TableFixture {
  private static final String TOP = "a,b,y\n0.5,1.5,2.5\n3.5,4.5,5.5\n";

  static Stream<Arguments> files() {
    return Stream.of(
        arguments(TOP + "1,oops,2\n", "line 4: column 'b' holds 'oops'", "--missing"),
        arguments(TOP + "\n# note\n1,2,1.5f\n", "line 6: column 'y' holds '1.5f'", "Mend"),
        arguments(TOP + "0x1p3,1,2\n", "line 4: column 'a' holds '0x1p3'", "--inputs"),
        arguments(TOP + "1,#DIV/0!,2\n", "line 4: column 'b' holds '#DIV/0!'", "--missing"),
        arguments(TOP + "#1,2,3\n", "line 4: column 'a' holds '#1'", "--comment"),
        arguments(TOP + "1,true,2\n", "line 4: column 'b' holds 'true'", "not a number"),
        arguments(TOP + "1,2024-01-31,2\n", "line 4: column 'b'", "not a number"),
        arguments(TOP + TOP, "line 4: column 'a' holds 'a'", "Mend"),
        arguments(TOP + "1,\"1,234\",2\n", "line 4: column 'b' holds '1,234'", "--thousands"),
        arguments("a,y\n\"1,234\",0.5\n\"2,345\",1.5\n", "line 2: column 'a'", "--thousands"),
        arguments("a;y\n1.234;1\n987;2\n", "line 2: '1.234' could have", "--decimal"),
        arguments("a,b,y\nm,kg,K\n0.5,1.5,2\n1.5,2.5,3\n", "line 2: column 'a'", "--skip 1"),
        arguments(TOP + "1,2\n", "line 4 has 2 fields", "3 columns"),
        arguments(TOP + "1,2,3,4\n", "line 4 has 4 fields", "3 columns"),
        arguments(TOP + "1,\"2,3\n4,5,6\n", "line 4 opens a quote", "--quote none"),
        arguments(TOP + "1,\"2\"x,3\n", "line 4 has text after a closing quote", "--escape"),
        arguments("a,b,z\n1,2,3\n", "no column 'y' for the response", "'a', 'b', 'z'"),
        arguments("a,a,y\n0.5,1.5,2\n", "more than one column 'a'", "--rename"),
        arguments("site,y\nnorth,1\n", "no numeric column", "--inputs"),
        arguments("a,b,y\n", "has a header, but no rows", "train"),
        arguments("", "is empty", "table.csv"),
        arguments("\n\n", "holds no table", "table.csv"),
        arguments("[{\"a\": 1, \"y\": 2}]", "looks like JSON", "CSV"),
        arguments("PK\3\4\0\0", "Excel workbook", "CSV"),
        arguments("a,y\n1,2\n\0\0\0\0", "zero bytes", "--encoding"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("files")
  void namesTheCause(String file, String cause, String remedy) {
    assertRefusal(() -> train(text(file))).contains("table.csv", cause, remedy);
  }

  @Test
  void findsTextFarBelowTheHead() {
    String file = TOP + "0.25,0.75,1.25\n".repeat(150_000) + "1,n.d.,3\n";
    assertRefusal(() -> train(text(file))).contains("line 150004: column 'b' holds 'n.d.'");
  }

  @Test
  void doesNotGuessTheOrderOfADate() {
    assertRefusal(() -> train(text("day,y\n01/02/2024,1\n"), "day"))
        .contains("line 2", "Write dates as 2024-01-31");
  }

  @Test
  void refusesBytesThatAreNotInTheNamedEncoding() {
    Path file = write("t.csv", "a,y,site\n0.5,1,Zürich\n".getBytes(ISO_8859_1));
    assertRefusal(() -> train(open(file, "encoding", "UTF-8"))).contains("line 2", "--encoding");
  }

  @Test
  void refusesALineAboveTheLimit() {
    String file = TOP + "1,2,3\n".repeat(100) + "1".repeat(17 << 20) + "\n";
    assertRefusal(() -> train(text(file))).contains("line 104", "limit of 16 MiB");
  }

  @Test
  void refusesMoreInputsThanTheLimit() {
    String header =
        IntStream.range(0, 257).mapToObj(j -> "x" + j + ",").collect(Collectors.joining());
    assertRefusal(() -> train(text(header + "y\n" + "0.5,".repeat(257) + "1\n")))
        .contains("257 inputs", "limit of 256");
  }

  @Test
  void namesAPathThatHoldsNothing() {
    write("empty/_SUCCESS", "");
    write("delta/_delta_log/0.json", "{}");
    assertRefusal(() -> open(folder.resolve("absent.csv"))).contains("no file", "absent.csv");
    assertRefusal(() -> open(folder.resolve("*.tsv"))).contains("No file matches", "*.tsv");
    assertRefusal(() -> open(folder.resolve("empty"))).contains("holds no data files");
    assertRefusal(() -> open(folder.resolve("delta"))).contains("Delta", "deleted rows");
  }

  @Test
  void noticesAFileThatChangesBetweenPasses() {
    Table table = text(TOP);
    write("table.csv", TOP + "1,2,3\n");
    assertRefusal(() -> train(table)).contains("table.csv changed while it was being read");
  }

  @ParameterizedTest
  @CsvSource({
    "delimiter,ab",
    "decimal,x",
    "thousands,x",
    "encoding,klingon",
    "header,0",
    "skip,-1",
    "rename,a",
    "quote,ab",
    "escape,maybe",
    "strict,yes"
  })
  void checksOptionsBeforeAnyFile(String name, String value) {
    assertRefusal(() -> ReadOptions.of(Map.of(name, value)))
        .startsWith("--" + name + " must be")
        .contains("'" + value + "'");
  }
}

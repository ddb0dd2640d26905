package localgp.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import localgp.internal.training.TrainingData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** One table, as many programs save it. */
class TextLayoutTest extends TableFixture {
  private static final String CLEAN = "a,b,y\n0.5,1000,-2.25\n1.5,20,3\n-7,0.125,4.5\n";
  private static final double[][] VALUES = {{0.5, 1000, -2.25}, {1.5, 20, 3}, {-7, 0.125, 4.5}};
  private static final String BODY = CLEAN.substring(CLEAN.indexOf('\n') + 1);
  private static final String EUROPEAN = CLEAN.replace(',', ';').replace('.', ',');

  static Stream<Arguments> guessed() {
    return Stream.of(
        argumentSet("commas", CLEAN),
        argumentSet("semicolons", CLEAN.replace(',', ';')),
        argumentSet("semicolons and decimal commas", EUROPEAN),
        argumentSet("tabs", CLEAN.replace(',', '\t')),
        argumentSet("tabs and decimal commas", EUROPEAN.replace(';', '\t')),
        argumentSet("bars", CLEAN.replace(',', '|')),
        argumentSet(
            "aligned", "    a      b      y\n  0.5   1000  -2.25\n  1.5 20\t3\n -7 0.125 4.5"),
        argumentSet("Windows line ends", CLEAN.replace("\n", "\r\n")),
        argumentSet("old Mac line ends", CLEAN.replace('\n', '\r')),
        argumentSet("doubled line ends", CLEAN.replace("\n", "\r\r\n")),
        argumentSet("no last line end", CLEAN.strip()),
        argumentSet("DOS end of file", CLEAN + (char) 0x1a),
        argumentSet("quoted numbers", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        argumentSet(
            "quoted decimal commas", EUROPEAN.replaceAll("[^;\n]+", "\"$0\"").replace(';', ',')),
        argumentSet("stray spaces", CLEAN.replace(",", " ,  ").replace("\n", " \n ")),
        argumentSet("no-break spaces and true minus", CLEAN.replace("-", "\u00a0\u2212")),
        argumentSet("blank lines", "\n\n" + CLEAN.replace("\n", "\n \n")),
        argumentSet("comments", "# run 7, \"best\n#\n" + CLEAN.replace("3\n", "3\n# a, b\n")),
        argumentSet("NumPy's header", "# " + CLEAN.replace(',', ' ')),
        argumentSet("a title", "Results of run 7\nMade on 2024-01-31, by a script\n\n" + CLEAN),
        argumentSet("Excel's padded title", "Results;;\n;;\n" + EUROPEAN),
        argumentSet("Excel's sep line", "sep=;\n" + EUROPEAN),
        argumentSet("closing delimiters", CLEAN.replace("\n", ",\n")),
        argumentSet("closing delimiters in rows only", "a,b,y\n" + BODY.replace("\n", ",\n")),
        argumentSet("pandas' index", ",a,b,y\n0,0.5,1000,-2.25\n1,1.5,20,3\n2,-7,0.125,4.5\n"),
        argumentSet(
            "pandas' index, shuffled and saved again",
            "Unnamed: 0,a,b,y\n9,0.5,1000,-2.25\n4,1.5,20,3\n6,-7,0.125,4.5\n"),
        argumentSet(
            "R's write.csv",
            "'','a','b','y'\n'1',0.5,1000,-2.25\n'2',1.5,20,3\n'3',-7,0.125,4.5\n"
                .replace('\'', '"')),
        argumentSet(
            "R's write.table",
            "'a' 'b' 'y'\n'1' 0.5 1000 -2.25\n'5' 1.5 20 3\n'8' -7 0.125 4.5\n".replace('\'', '"')),
        argumentSet(
            "R's write.table, shuffled and unquoted",
            "a b y\n8 0.5 1000 -2.25\n1 1.5 20 3\n5 -7 0.125 4.5\n"),
        argumentSet(
            "Fortran",
            " a b y\n 5.0D-01 1.0D+03 -2.25d0\n 1.5E+00 2.D1 +3.\n -0.7D+01 .125 0.45D+01\n"));
  }

  @ParameterizedTest
  @MethodSource("guessed")
  void needsNoOption(String file) {
    TrainingData data = train(text(file));
    assertThat(data.inputs()).containsExactly("a", "b");
    assertThat(rows(data)).isDeepEqualTo(VALUES);
    assertThat(data.droppedRows()).isZero();
  }

  static Stream<Arguments> told() {
    return Stream.of(
        told(CLEAN.replace(',', ':'), "delimiter", ":"),
        told(CLEAN.replace("1000", "\"1,000\""), "thousands", "comma"),
        told(EUROPEAN.replace("1000", "1.000"), "thousands", "point"),
        told(EUROPEAN.replace("1000", "1 000"), "thousands", "space", "decimal", "comma"),
        told("1,2,3\n" + CLEAN, "header", "2"),
        told("a,b,y\nm,kg,K\n" + BODY, "skip", "1"),
        told(BODY, "column-names", "a,b,y"),
        told("1,2,3\n" + BODY, "column-names", "a,b,y", "header", "1"),
        told("9,9,9\n" + BODY, "column-names", "a,b,y", "header", "none", "skip", "1"),
        told(CLEAN + "1,-999.0,2\n1,?,2\n", "missing", "-999,?"),
        told(CLEAN.replaceAll("[^,\n]+", "'$0'"), "quote", "'"),
        told(CLEAN + "%1,2,3\n", "comment", "%"),
        told(CLEAN + "#1,2,3\n", "comment", "#"),
        told(CLEAN.replace("a,b", "p,q"), "rename", "p=a,Q=b"),
        told(CLEAN.replace("\n", ",5.5\n").replace("y,5.5", "y,c"), "drop", "c"));
  }

  private static Arguments told(String file, String... options) {
    return argumentSet(Arrays.toString(options), file, options);
  }

  @ParameterizedTest
  @MethodSource("told")
  void obeysOptions(String file, String[] options) {
    TrainingData data = train(text(file, options));
    assertThat(data.inputs()).containsExactly("a", "b");
    assertThat(rows(data)).isDeepEqualTo(VALUES);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void findsTheEncoding(String charset, boolean marked) throws IOException {
    byte[] bytes =
        ((marked ? "\ufeff" : "") + CLEAN.replace("a", "Höhe €"))
            .getBytes(Charset.forName(charset));
    for (byte[] file : new byte[][] {bytes, gzip(bytes)}) {
      TrainingData data = train(open(write("table", file)));
      assertThat(data.inputs()).containsExactly("Höhe €", "b");
      assertThat(rows(data)).isDeepEqualTo(VALUES);
    }
    assertThat(warnings).hasSize(charset.startsWith("windows") ? 2 : 0);
  }

  @ParameterizedTest
  @CsvSource({"windows-1250,výška ř", "windows-1251,высота", "Shift_JIS,表の高さ"})
  void takesAnotherCodePageByName(String charset, String name) {
    byte[] bytes = CLEAN.replace("a", name).getBytes(Charset.forName(charset));
    TrainingData data = train(open(write("table.csv", bytes), "encoding", charset));
    assertThat(data.inputs()).containsExactly(name, "b");
    assertThat(rows(data)).isDeepEqualTo(VALUES);
  }

  @Test
  void numbersTheColumnsOfAFileWithoutAHeader() {
    TrainingData data = train(text(BODY, "rename", "V3=y"));
    assertThat(data.inputs()).containsExactly("V1", "V2");
    assertThat(rows(data)).isDeepEqualTo(VALUES);
    assertThat(warnings).singleElement().asString().contains("no header", "--column-names");
  }

  @Test
  void warnsWhenItIsToldToSkipData() {
    assertThat(train(text(CLEAN, "skip", "1")).design().rows()).isEqualTo(2);
    assertThat(warnings).singleElement().asString().contains("--skip", "looks like a row");
  }

  @Test
  void readsEveryMemberOfAJoinedGzipFile() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(gzip("a,b,y\n".getBytes(UTF_8)));
    joined.write(gzip(BODY.getBytes(UTF_8)));
    assertThat(rows(train(open(write("t.csv.gz", joined.toByteArray()))))).isDeepEqualTo(VALUES);
  }

  @Test
  void refusesAGzipFileThatIsCutShort() throws IOException {
    byte[] whole = gzip((CLEAN + BODY.repeat(30_000)).getBytes(UTF_8));
    byte[] cut = Arrays.copyOf(whole, whole.length - 20);
    assertRefusal(() -> train(open(write("t.csv.gz", cut)))).contains("t.csv.gz", "cut short");
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }
}

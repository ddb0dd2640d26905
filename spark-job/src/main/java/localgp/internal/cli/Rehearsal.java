package localgp.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import localgp.internal.command.Console;

/** Runs small jobs, so that the launcher learns which classes to put in its class-data archive. */
public final class Rehearsal {
  private static final int ROWS = 200;

  private Rehearsal() {}

  /** Takes a scratch folder. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    List<String> lines = new ArrayList<>(List.of("name,a,b,y"));
    for (int row = 0; row < ROWS; row++) {
      double a = Math.sin(row);
      double b = Math.cos(row * row);
      lines.add("p" + row + "," + a + "," + b + "," + a * b);
    }
    String text = Files.write(folder.resolve("rows.csv"), lines).toString();
    String parquet = folder.resolve("predictions").toString();
    String again = folder.resolve("again").toString();
    Console console = new Console(System.out, System.err, false);
    Exit.with(
        Math.max(
            predict(console, "--train", text, "--at", text, "--out", parquet, "--method", "patch"),
            predict(console, "--train", parquet, "--grid", "a=0:1:9,b=0:1:9", "--out", again)),
        console);
  }

  private static int predict(Console console, String... data) {
    List<String> words = new ArrayList<>(List.of("predict", "--response", "y", "--inputs", "a,b"));
    words.addAll(List.of("--size", "10", "--kernel", "gaussian"));
    words.addAll(List.of(data));
    return Program.run(words.toArray(String[]::new), console);
  }
}

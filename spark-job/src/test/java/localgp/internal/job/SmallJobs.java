package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.cli.Run;
import org.junit.jupiter.api.io.TempDir;

/** Jobs on small CSV files of a known field. */
abstract class SmallJobs {
  static final String QUICK = "--kernel matern32 --size 40";

  @TempDir Path folder;
  final Random random = new Random(26);
  private int made;

  static double field(double a, double b) {
    return 2 * Math.sin(5 * a) * Math.cos(3 * b);
  }

  /** With the inputs a and b, and then what {@code rest} makes of them. */
  Path csv(String header, int rows, BiFunction<Double, Double, Object> rest) throws IOException {
    StringBuilder text = new StringBuilder("a,b," + header + "\n");
    for (int row = 0; row < rows; row++) {
      double a = random.nextDouble();
      double b = random.nextDouble();
      text.append(a).append(',').append(b).append(',').append(rest.apply(a, b)).append('\n');
    }
    return Files.writeString(folder.resolve(made++ + ".csv"), text);
  }

  Path fitted(Path train, String options) {
    Path model = folder.resolve("model" + made++);
    Run.succeeding("fit --response y", QUICK, options, "--train", train, "--out", model);
    return model;
  }

  Path predicted(Path model, Path at, String options) {
    Path out = folder.resolve("out" + made++);
    Run.succeeding(
        "predict --format csv --chunks 1", options, "--model", model, "--at", at, "--out", out);
    return out;
  }

  static List<String> lines(Path out) throws IOException {
    try (Stream<Path> files = Files.list(out)) {
      return Files.readAllLines(
          files.filter(file -> file.toString().endsWith(".csv")).findAny().orElseThrow());
    }
  }

  static List<Map<String, String>> rows(Path out) throws IOException {
    List<String> lines = lines(out);
    String[] names = lines.get(0).split(",", -1);
    return lines.stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            values ->
                IntStream.range(0, names.length)
                    .boxed()
                    .collect(Collectors.toMap(at -> names[at], at -> values[at])))
        .toList();
  }

  static double number(Map<String, String> row, String name) {
    return Double.parseDouble(row.get(name));
  }

  static double meanError(Path out, ToDoubleFunction<Map<String, String>> truth)
      throws IOException {
    return rows(out).stream()
        .mapToDouble(row -> Math.abs(number(row, "prediction") - truth.applyAsDouble(row)))
        .average()
        .orElseThrow();
  }

  static double field(Map<String, String> row) {
    return field(number(row, "a"), number(row, "b"));
  }

  static JsonNode scores(Object... words) throws IOException {
    return new ObjectMapper().readTree(Run.succeeding("evaluate --json", words).out());
  }
}

package localgp.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.LocalGP;
import localgp.PredictionTable;
import localgp.settings.Settings;

/** Prints the seconds that the Java API takes to predict on every core, and the mean prediction. */
public final class BulkPrediction {
  private BulkPrediction() {}

  /** Takes the training rows and the locations, as CSV with the response last, and the method. */
  public static void main(String[] arguments) throws IOException {
    double[][] train = read(arguments[0]);
    double[][] at = inputs(read(arguments[1]));
    double[] y = Arrays.stream(train).mapToDouble(row -> row[row.length - 1]).toArray();
    LocalGP model = LocalGP.fit(inputs(train), y, Settings.defaults().with("method", arguments[2]));

    long start = System.nanoTime();
    int cores = Runtime.getRuntime().availableProcessors();
    List<PredictionTable> tables =
        IntStream.range(0, cores)
            .parallel()
            .mapToObj(
                part ->
                    model.predictTable(
                        Arrays.copyOfRange(
                            at, part * at.length / cores, (part + 1) * at.length / cores)))
            .toList();
    double seconds = (System.nanoTime() - start) / 1e9;
    double sum = tables.stream().flatMapToDouble(table -> Arrays.stream(table.means())).sum();
    System.out.println(seconds + " " + sum / at.length);
  }

  static double[][] read(String file) throws IOException {
    try (Stream<String> lines = Files.lines(Path.of(file))) {
      return lines
          .skip(1)
          .map(
              line -> Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
          .toArray(double[][]::new);
    }
  }

  static double[][] inputs(double[][] rows) {
    return Arrays.stream(rows)
        .map(row -> Arrays.copyOf(row, row.length - 1))
        .toArray(double[][]::new);
  }
}

package localgp.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.distribution.Scores;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;

/** Training rows, and test rows that no fit sees. */
record Problem(String name, Design train, Design test) {
  /** Reads a CSV file of numbers, whose last column is the response. */
  static Design read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    int inputs = lines.get(0).split(",", -1).length - 1;
    double[][] columns = new double[inputs + 1][lines.size() - 1];
    for (int row = 0; row < lines.size() - 1; row++) {
      String[] cells = lines.get(row + 1).split(",", -1);
      for (int column = 0; column <= inputs; column++) {
        columns[column][row] = Double.parseDouble(cells[column]);
      }
    }
    return Design.ofColumns(Arrays.copyOf(columns, inputs), columns[inputs]);
  }

  /** Predicts the test rows on this thread. */
  Scores score(Emulator model) {
    Scores scores = new Scores(0.95);
    double[] locations = Arrays.stream(rows(test)).flatMapToDouble(Arrays::stream).toArray();
    Predictions predictions = model.newPredictor().predict(locations, test.rows());
    for (int row = 0; row < test.rows(); row++) {
      scores.add(test.response()[row], predictions.at(row));
    }
    return scores;
  }

  static int[] spatialOrder(Emulator model, double[][] points) {
    return IntStream.range(0, points.length)
        .mapToLong(
            row ->
                (long) model.index().space().tree().leafNear(model.embed(points[row])) << 32 | row)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  static double[][] rows(Design design) {
    double[][] points = new double[design.rows()][design.inputs()];
    for (int row = 0; row < points.length; row++) {
      design.copyRow(row, points[row]);
    }
    return points;
  }
}

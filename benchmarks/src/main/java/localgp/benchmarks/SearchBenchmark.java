package localgp.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time per location on one core: neighbour query, search and prediction. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls prepare.
public class SearchBenchmark {
  /** Runs of the job's spatial order are shuffled, so that each iteration sees every region. */
  private static final int RUN = 128;

  /** A CSV file whose last column is the response. */
  @Param("")
  public String train;

  /** A CSV file with the same columns. */
  @Param("")
  public String locations;

  /** Options, as {@code name=value} between spaces. */
  @Param("size=30")
  public String options;

  private Predictor predictor;
  private double[][] ordered;
  private int next;

  @Setup
  public void prepare() throws IOException {
    Emulator model = PaperExample.model(Problem.read(Path.of(train)), options);
    double[][] points = Problem.rows(Problem.read(Path.of(locations)));
    predictor = model.newPredictor();
    int[] order = Problem.spatialOrder(model, points);
    List<List<double[]>> runs = new ArrayList<>();
    for (int from = 0; from < order.length; from += RUN) {
      int to = Math.min(order.length, from + RUN);
      runs.add(Arrays.stream(order, from, to).mapToObj(row -> points[row]).toList());
    }
    Collections.shuffle(runs, new Random(1));
    ordered = runs.stream().flatMap(List::stream).toArray(double[][]::new);
  }

  @Benchmark
  public double predict() {
    next = (next + 1) % ordered.length;
    return predictor.predict(ordered[next], 1).at(0).mean();
  }
}

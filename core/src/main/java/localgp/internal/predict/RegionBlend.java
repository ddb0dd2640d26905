package localgp.internal.predict;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import localgp.internal.model.Embedding;
import localgp.internal.model.ProcessModel;
import localgp.internal.patch.Cells;
import localgp.internal.patch.Cuts;
import localgp.settings.Status;

/**
 * Predicts from a design that is cut into regions. A patch's weight is its region's times its own
 * within that region. So regions blend as patches do, and a prediction and its slope are continuous
 * across them. For one thread.
 */
public final class RegionBlend {
  private final Cuts cuts;
  private final ProcessModel process;
  private final Embedding embedding;
  private final int inputs;
  private final Predictor predictor;
  private final Map<Integer, Answer> answers = new HashMap<>();

  /** One region's posteriors, and how many of them are used up. */
  private static final class Answer {
    final Posteriors posteriors;
    int used;

    Answer(Posteriors posteriors) {
      this.posteriors = posteriors;
    }
  }

  /** {@code sample} is the model that all the regions have their parameters from. */
  public RegionBlend(Emulator sample, Cuts cuts, boolean detailed, boolean diagnostics) {
    this.cuts = cuts;
    process = sample.index().process();
    embedding = new Embedding(process);
    inputs = sample.design().inputs();
    predictor =
        new Predictor(List.of(sample), (batches, progress) -> blend(batches.get(0)), detailed);
    predictor.diagnose(diagnostics);
  }

  /**
   * By region, the locations at which it has weight. One with a missing input goes nowhere.
   *
   * @param locations their inputs, one location after another
   */
  public NavigableMap<Integer, double[]> split(double[] locations, int count) {
    Map<Integer, DoubleStream.Builder> pieces = new HashMap<>();
    double[] point = new double[inputs];
    double[] axes = new double[embedding.covariance().width()];
    Cells.Visitor add =
        (region, weight) -> {
          DoubleStream.Builder piece =
              pieces.computeIfAbsent(region, key -> DoubleStream.builder());
          for (double value : point) {
            piece.add(value);
          }
        };
    double[] marked = process.kinds().marked(locations, inputs);
    for (int i = 0; i < count; i++) {
      System.arraycopy(marked, i * inputs, point, 0, inputs);
      if (Predictor.isComplete(point, process)) {
        embedding.apply(point, axes);
        cuts.blend(axes, 0, add);
      }
    }
    NavigableMap<Integer, double[]> split = new TreeMap<>();
    pieces.forEach((region, piece) -> split.put(region, piece.build().toArray()));
    return split;
  }

  /** The predictions, given what each region says of its part of their {@link #split}. */
  public Predictions predict(double[] locations, int count, Map<Integer, Posteriors> byRegion) {
    byRegion.forEach((region, posteriors) -> answers.put(region, new Answer(posteriors)));
    try {
      return predictor.predict(locations, count);
    } finally {
      answers.clear();
    }
  }

  private void blend(Batch batch) {
    for (int i = 0; i < batch.count; i++) {
      if (batch.status[i] != Status.MISSING_INPUT) {
        Sum sum = new Sum(batch, i);
        cuts.blend(batch.points, i * batch.width, sum);
        sum.finish();
      }
    }
  }

  /** The mean and the variance of a new observation are the regions' weighted means of them. */
  private final class Sum implements Cells.Visitor {
    private final Batch batch;
    private final int location;
    private double mean;
    private double remaining;
    private double noise;
    private double variance;
    private double freedom = Double.POSITIVE_INFINITY;
    private double heaviest = -1;

    Sum(Batch batch, int location) {
      this.batch = batch;
      this.location = location;
    }

    @Override
    public void visit(int region, double weight) {
      Answer answer = Objects.requireNonNull(answers.get(region), "A region has not answered");
      Posteriors own = answer.posteriors;
      int at = answer.used++;
      mean += weight * own.mean[at];
      remaining += weight * own.remaining[at];
      noise += weight * own.noise[at];
      variance += weight * own.localVariance[at] * (own.remaining[at] + own.noise[at]);
      freedom = Math.min(freedom, own.freedom[at]);
      // The sample has the extent of all the rows, but only a region has every row of its fringe.
      Status known = batch.status[location];
      if (own.status(at) != Status.EXTRAPOLATED
          && (known == Status.EXTRAPOLATED || known == Status.OK)) {
        batch.status[location] = own.status(at);
      }
      if (own.shares.length > 0) {
        double[] slopes = cuts.weightSlopes(region, batch.points, location * batch.width);
        for (Share share : own.shares[at]) {
          batch.shares(location).add(share.within(location, weight, slopes));
        }
      }
      if (own.diagnostics.length > 0 && weight > heaviest) {
        Posteriors.Behind behind = own.diagnostics[at];
        batch.diagnostics[location] =
            new Diagnostics(behind.rows(), behind.examined(), behind.theta());
      }
      heaviest = Math.max(heaviest, weight);
    }

    void finish() {
      double unit = remaining + noise;
      batch.mean[location] = mean;
      batch.remaining[location] = remaining;
      batch.noise[location] = noise;
      batch.freedom[location] = freedom;
      batch.localVariance[location] = unit > 0 ? variance / unit : batch.model.processVariance();
    }
  }
}

package localgp.internal.predict;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import localgp.internal.draw.PriorField;
import localgp.settings.BadInputException;
import localgp.settings.Settings;

/**
 * A model of one response or several, all with the same inputs. Those whose indexes share their
 * trees are predicted together, from one search and one factor. Immutable.
 */
public record Emulators(List<Emulator> each) implements Serializable {
  /** The most responses that a model may have. */
  public static final int MOST_RESPONSES = 100;

  /** The most draws of all the responses together. A thousand rows of them are held at once. */
  private static final int MOST_DRAWS = 2_000;

  /** One draw of those rows, in their shares of a few patches and in the result. */
  private static final long BYTES_PER_DRAW = 1_024 * 5 * Double.BYTES;

  /** A further response's posterior at a location, with its shares of a few patches. */
  private static final long RESPONSE_BYTES = 192;

  public Emulators {
    each = List.copyOf(each);
  }

  /** New models as the responses of one: their draws are independent, and they share one's room. */
  public static Emulators joined(List<Emulator> models) {
    List<List<Integer>> teams = new Emulators(models).teams();
    List<Emulator> placed = new ArrayList<>();
    for (int number = 0; number < models.size(); number++) {
      int own = number;
      boolean leads = teams.stream().anyMatch(team -> team.get(0) == own);
      placed.add(
          models
              .get(number)
              .at(
                  new Emulator.Place(
                      number, models.size(), leads ? teams.size() : models.size(), false)));
    }
    return new Emulators(placed);
  }

  /** Models of one design, whose last input is a response's number. Their draws are joint. */
  public static Emulators correlated(List<Emulator> models) {
    return new Emulators(
        IntStream.range(0, models.size())
            .mapToObj(
                number ->
                    models
                        .get(number)
                        .at(new Emulator.Place(number, models.size(), models.size(), true)))
            .toList());
  }

  /** Refuses more responses, or more draws of them, than the limits allow. */
  public static void requireWithinLimits(int responses, Settings settings) {
    int draws = settings.get(Settings.DRAWS);
    if (responses < 1 || responses > MOST_RESPONSES) {
      throw BadInputException.of(
          "A model takes 1 to %d responses, but got %d.", MOST_RESPONSES, responses);
    } else if (responses * draws > MOST_DRAWS) {
      throw BadInputException.of(
          "{draws} %d of %d responses are above the limit of %d in all. Lower {draws} to %d, and run again with another {seed} for more.",
          draws, responses, MOST_DRAWS, MOST_DRAWS / responses);
    }
  }

  /** The memory that one JVM with so many threads takes for draws, beside its prepared patches. */
  public static long drawingBytes(int responses, int inputs, Settings settings, int threads) {
    int draws = settings.get(Settings.DRAWS);
    long perThread =
        Drawing.KEPT_BYTES + (long) responses * PriorField.padded(draws) * BYTES_PER_DRAW;
    return draws == 0
        ? 0
        : responses * PriorField.bytesNeeded(draws, 2, inputs) + threads * perThread;
  }

  /** The most that the patches which are prepared for draws take of a heap. */
  public static long preparedBytes(Settings settings, long heap) {
    return settings.get(Settings.DRAWS) == 0 ? 0 : (long) (Drawing.HEAP_SHARE * heap);
  }

  /** The numbers of the responses that are predicted together. */
  public List<List<Integer>> teams() {
    Map<List<Object>, List<Integer>> bySpace = new LinkedHashMap<>();
    for (int number = 0; number < each.size(); number++) {
      bySpace.computeIfAbsent(each.get(number).team(), team -> new ArrayList<>()).add(number);
    }
    return List.copyOf(bySpace.values());
  }

  /** The response by whose cells locations are gathered: the first that has patches, if any has. */
  public Emulator leader() {
    return each.stream().filter(model -> model.cells().isPresent()).findFirst().orElse(each.get(0));
  }

  /** How many locations make a good batch, where memory allows. */
  public int batchRows() {
    return each.stream().mapToInt(Emulator::batchRows).min().orElseThrow();
  }

  /** What a location of a batch takes, beyond what one response's mean and variance do. */
  public long furtherBytesPerLocation() {
    long points =
        each.stream()
            .skip(1)
            .mapToLong(
                model ->
                    RESPONSE_BYTES
                        + (long) Double.BYTES * model.index().space().covariance().width())
            .sum();
    return points + each.stream().mapToLong(Details::bytesPerLocation).sum();
  }

  /**
   * With {@code detailed}, it gives the quantiles, gradients and draws that the settings ask for.
   */
  public Predictors newPredictors(boolean detailed) {
    return new Predictors(this, detailed);
  }
}

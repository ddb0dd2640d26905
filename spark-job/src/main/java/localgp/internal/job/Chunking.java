package localgp.internal.job;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.Executors;
import localgp.internal.command.Arguments;
import localgp.internal.command.Option;
import localgp.internal.engine.PatchCosts;
import localgp.internal.engine.SearchCosts;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaSparkContext;

/** How many chunks to cut the locations into. It changes no prediction. */
record Chunking(OptionalInt given) {
  static final Option CHUNKS =
      Option.value(
          "chunks",
          "N",
          "Cut the locations into this many Spark tasks. In predict, each writes one file. Default:"
              + " several per core, of at most about a minute each.");

  /** At one point. A search also draws at those of its rows that the last search lacked. */
  private static final double SECONDS_PER_DRAW = 5e-7;

  static Chunking of(Arguments arguments) {
    if (!arguments.has(CHUNKS)) {
      return new Chunking(OptionalInt.empty());
    }
    String text = arguments.required(CHUNKS).strip();
    int chunks = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
    if (chunks < 1 || chunks > ChunkPlan.MAX_CHUNKS) {
      throw BadInputException.of(
          "%s must be a whole number from 1 to %s, but got '%s'.",
          CHUNKS, ChunkPlan.MAX_CHUNKS, text);
    }
    return new Chunking(OptionalInt.of(chunks));
  }

  ChunkPlan plan(long locations, Emulators model, JavaSparkContext spark) {
    return given.isPresent()
        ? ChunkPlan.of(locations, given.getAsInt())
        : ChunkPlan.choose(locations, Executors.cores(spark), seconds(locations, model, spark));
  }

  private static double seconds(long locations, Emulators model, JavaSparkContext spark) {
    Executors executors = Executors.of(spark);
    double seconds = 0;
    for (List<Integer> team : model.teams()) {
      Emulator first = model.each().get(team.get(0));
      Optional<PatchCosts> patches = PatchCosts.of(first, executors);
      seconds +=
          patches
                  .map(costs -> costs.secondsPerLocation(locations))
                  .orElseGet(() -> SearchCosts.secondsPerLocation(first))
              + team.size()
                  * first.settings().get(Settings.DRAWS)
                  * SECONDS_PER_DRAW
                  * (patches.isPresent() ? 1 : first.subDesignRows() / 4.0);
    }
    return seconds;
  }
}

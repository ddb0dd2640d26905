package localgp.internal.bridge;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import localgp.internal.command.Audience;
import localgp.internal.command.Platform;
import localgp.internal.command.Spelling;
import localgp.internal.engine.Training;
import localgp.internal.store.ModelParts;
import localgp.internal.suggest.Suggester;
import localgp.internal.task.Task;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * The estimator's calls. Each starts a {@link Task}, as Python can attend to Ctrl-C only between
 * calls into Java.
 */
public final class Bridge {
  private final Settings settings;
  private final int threads;

  /**
   * For one call.
   *
   * @param options spelled as on the command line
   * @param jobs as scikit-learn's n_jobs: so many threads, or all for -1, all but one for -2
   */
  public Bridge(Map<String, String> options, int jobs) {
    settings = Settings.defaults().with(options);
    int cores = Runtime.getRuntime().availableProcessors();
    threads = Math.max(1, Math.min(cores, jobs > 0 ? jobs : cores + 1 + jobs));
  }

  public Task<HeldModel> fit(GivenColumn[] x, GivenColumn[] y, boolean strict) {
    return start(
        () -> {
          List<String> warnings = new ArrayList<>();
          Platform.conflict().ifPresent(why -> warnings.add("This model cannot be saved. " + why));
          Spelling spelling = Spelling.SCIKIT_LEARN;
          Training.Trained trained =
              new GivenTable(List.of(x), List.of(y))
                  .training(
                      settings,
                      List.of(),
                      strict,
                      warning -> warnings.add(warning.spelled(spelling)))
                  .fit(new Audience(spelling, unsaid -> {}, warnings::add));
          return new HeldModel(trained, warnings, List.of());
        });
  }

  /** The columns are the model's, in its order. */
  public Task<HeldModel> update(HeldModel model, GivenColumn[] x, GivenColumn[] y, boolean strict) {
    return start(() -> model.updated(settings, new GivenTable(List.of(x), List.of(y)), strict));
  }

  /**
   * For each run, its row among the candidates, its gain and its inputs.
   *
   * @param outputs may give the threshold
   * @param candidates no columns stand for the ranges
   */
  public Task<double[][]> suggest(
      HeldModel model,
      Map<String, String> outputs,
      int response,
      String goal,
      int count,
      GivenColumn[] candidates,
      GivenColumn[] failed) {
    Settings said = Settings.defaults().with(outputs);
    return start(
        () -> {
          Suggester suggester =
              new Suggester(
                  model.emulators(settings, said).each().get(response),
                  Suggester.goal(goal),
                  count,
                  model.places(failed));
          return (candidates.length == 0
                  ? suggester.withinRanges()
                  : suggester.among(model.places(candidates)))
              .stream()
                  .map(run -> ArrayUtils.insert(0, run.inputs(), (double) run.row(), run.gain()))
                  .toArray(double[][]::new);
        });
  }

  public Task<HeldModel> restore(ModelParts parts) {
    return start(() -> new HeldModel(parts.toModel("in this pickle")));
  }

  /** From an absolute path or a URI. */
  public Task<HeldModel> load(String address) {
    Platform.requireFiles();
    return start(() -> new HeldModel(Folders.read(address)));
  }

  public Task<String> save(HeldModel model, String address, boolean overwrite) {
    Platform.requireFiles();
    return start(
        () -> {
          Folders.write(model.under(settings), address, overwrite);
          return address;
        });
  }

  public Task<String> summary(HeldModel model) {
    return start(() -> model.summary(settings));
  }

  /** See {@link HeldModel#emulators} and {@link Sweep#run}. Each wanted is a {@link Quantity}. */
  public Task<double[][]> predict(
      HeldModel model, GivenColumn[] x, Map<String, String> outputs, String[] wanted) {
    List<Quantity> quantities =
        Arrays.stream(wanted).map(name -> Quantity.valueOf(name.toUpperCase(Locale.ROOT))).toList();
    Settings said = Settings.defaults().with(outputs);
    return start(
        () ->
            new Sweep(model.emulators(settings, said), model.locations(x), quantities, threads)
                .run());
  }

  private <T> Task<T> start(Callable<T> work) {
    return Task.start(threads, work);
  }

  /** The name of the Python exception that a failure becomes, and its message. */
  public static List<String> explain(Throwable failure) {
    BadInputException refusal = ExceptionUtils.throwableOfType(failure, BadInputException.class);
    IOException io = ExceptionUtils.throwableOfType(failure, IOException.class);
    if (refusal != null) {
      return List.of("ValueError", refusal.message().spelled(Spelling.SCIKIT_LEARN));
    } else if (ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0) {
      return List.of(
          "MemoryError",
          "Java ran out of its "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB of memory. Start Python with a higher LOCALGP_MEMORY, such as 8g.");
    } else if (io != null) {
      return List.of("OSError", ExceptionUtils.getMessage(io));
    }
    return List.of(
        "RuntimeError",
        "localgp failed in Java: "
            + ExceptionUtils.getStackTrace(ExceptionUtils.getRootCause(failure)));
  }
}

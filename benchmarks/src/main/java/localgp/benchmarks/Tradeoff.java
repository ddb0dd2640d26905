package localgp.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import localgp.internal.distribution.Scores;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulator;
import localgp.settings.Method;
import localgp.settings.Settings;

/** Prints how time and error trade against the size and the candidates, over {@link Problems}. */
public final class Tradeoff {
  private static final List<Settings> SEARCHES =
      List.of(
          Settings.defaults().with(Settings.METHOD, Method.NEAREST),
          search(30, 300),
          search(50, 500),
          search(100, 500),
          search(100, 1_000),
          search(100, 3_000),
          search(200, 2_000));

  private Tradeoff() {}

  private static Settings search(int size, int candidates) {
    return Settings.defaults().with(Settings.SIZE, size).with(Settings.CANDIDATES, candidates);
  }

  public static void main(String[] arguments) {
    List<String> header = new ArrayList<>(List.of("Problem", "Method", "RMSE", "Coverage"));
    for (Settings search : SEARCHES) {
      boolean nearest = search.get(Settings.METHOD) == Method.NEAREST;
      header.add(
          search.get(Settings.SIZE)
              + (nearest ? " nearest" : " of " + search.get(Settings.CANDIDATES)));
    }
    Markdown.header(header);
    List<Supplier<Problem>> problems = Problems.spread();
    double[] logRatios = new double[SEARCHES.size()];
    double[] millis = new double[SEARCHES.size()];
    for (Supplier<Problem> source : problems) {
      Problem problem = source.get();
      Emulator fitted = Fitter.fit(problem.train(), Settings.defaults());
      Parameters parameters = fitted.parameters();
      Scores base = problem.score(fitted);
      List<String> row = new ArrayList<>();
      row.add(problem.name());
      row.add(Settings.METHOD.format(fitted.method()));
      row.add(String.format(Locale.ROOT, "%.3g | %.3f", base.rmse(), base.coverage()));
      for (int i = 0; i < SEARCHES.size(); i++) {
        Emulator model = new Emulator(fitted.index(), parameters, SEARCHES.get(i));
        long start = System.nanoTime();
        Scores scores = problem.score(model);
        millis[i] += (System.nanoTime() - start) / 1e6 / scores.rows() / problems.size();
        logRatios[i] += Math.log(scores.rmse() / base.rmse()) / problems.size();
        row.add(String.format(Locale.ROOT, "%.2f", scores.rmse() / base.rmse()));
      }
      Markdown.row(row);
    }
    summarise("Geometric mean", Arrays.stream(logRatios).map(Math::exp).toArray());
    summarise("Milliseconds per location", millis);
  }

  private static void summarise(String name, double[] values) {
    List<String> row = new ArrayList<>(List.of("**" + name + "**", "", "", ""));
    Arrays.stream(values).forEach(value -> row.add(String.format(Locale.ROOT, "%.2f", value)));
    Markdown.row(row);
  }
}

package localgp.internal.job;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import localgp.internal.command.Units;
import localgp.internal.distribution.OutcomeScores;
import localgp.internal.distribution.Scores;

/** Scores as {@code evaluate} prints them. */
final class ScoreText {
  private static final Map<String, String> LABELS =
      Map.of("brier", "Brier score", "auc", "AUC", "deviance", "mean deviance");

  private ScoreText() {}

  static ObjectNode asJson(Scores scores, double level, int groups) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("rmse", scores.rmse())
            .put("mae", scores.mae())
            .put("crps", scores.crps())
            .put("interval_score", scores.intervalScore())
            .put("coverage", scores.coverage())
            .put("level", level)
            .put("rows", scores.rows());
    scores.outcomes().named().forEach(json::put);
    for (OutcomeScores.Bin bin : scores.outcomes().reliability()) {
      json.withArray("reliability")
          .addObject()
          .put("rows", bin.rows())
          .put("predicted", bin.predicted())
          .put("observed", bin.observed());
    }
    return groups > 0 ? json.put("groups", groups) : json;
  }

  static String asText(String heading, Scores scores, double level) {
    List<String> lines = new ArrayList<>(List.of(heading));
    scores
        .outcomes()
        .named()
        .forEach((key, score) -> lines.add(line(LABELS.getOrDefault(key, key), score)));
    lines.add(line("RMSE", scores.rmse()));
    lines.add(line("MAE", scores.mae()));
    lines.add(line("CRPS", scores.crps()));
    lines.add(line("interval score", scores.intervalScore()));
    lines.add(line("coverage", scores.coverage()) + " (level " + level + ")");
    for (OutcomeScores.Bin bin : scores.outcomes().reliability()) {
      lines.add(
          String.format(
              Locale.ROOT,
              "  at a probability of about %.2f, yes in %.2f of %s",
              bin.predicted(),
              bin.observed(),
              Units.count(bin.rows(), "row")));
    }
    return String.join("\n", lines);
  }

  private static String line(String label, double score) {
    return String.format("  %-18s%s", label, Units.number(score));
  }
}

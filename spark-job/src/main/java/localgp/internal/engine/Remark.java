package localgp.internal.engine;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import localgp.internal.command.Spelling;
import localgp.internal.model.Finding;
import localgp.internal.model.PatchPlan;
import localgp.internal.store.SavedModel;
import localgp.settings.Method;
import localgp.settings.Settings;

/**
 * A finding as the user is told it. The fit knows only the design's rows, so the place of
 * discounted ones in the user's table is added here.
 *
 * @param rows the source rows that it is about
 */
public record Remark(Finding finding, List<Integer> rows) {
  private static final int LISTED = 10;
  private static final Set<String> ABOUT_OUTLIERS = Set.of(Settings.OUTLIERS.name(), "missing");

  /** In the order in which the fit made them, less any choice that the settings now override. */
  public static List<Remark> of(SavedModel model) {
    List<Remark> remarks = new ArrayList<>();
    List<Integer> unsaid = model.discountedRows();
    for (Finding finding : model.parameters().findings()) {
      if (!finding.warning() && isOverridden(finding.option(), model)) {
        continue;
      }
      boolean aboutThem = finding.warning() && ABOUT_OUTLIERS.contains(finding.option());
      remarks.add(new Remark(finding, aboutThem ? unsaid : List.of()));
      unsaid = aboutThem ? List.of() : unsaid;
    }
    return remarks;
  }

  /** Tells of each response's remarks in turn, which among several begin with its name. */
  public static void texts(
      SavedModel model, Spelling spelling, BiConsumer<Remark, String> listener) {
    for (SavedModel one : model.each()) {
      String start = model.rows().size() == 1 ? "" : one.data().response() + ": ";
      of(one).forEach(remark -> listener.accept(remark, start + remark.text(spelling)));
    }
  }

  private static boolean isOverridden(String option, SavedModel model) {
    PatchPlan plan = model.parameters().patches();
    boolean patches = model.parameters().method(model.settings()) == Method.PATCH;
    if (option.equals(Settings.ADAPT.name())) {
      return !(patches && plan != null && plan.adapted());
    }
    return option.equals(Settings.METHOD.name())
        && patches != model.parameters().patchesPreferred();
  }

  public String text(Spelling spelling) {
    String text = finding.message().spelled(spelling);
    if (rows.isEmpty()) {
      return text;
    }
    String first = rows.stream().limit(LISTED).map(String::valueOf).collect(joining(", "));
    String rest =
        String.format(
            Locale.ROOT,
            " and %,d more; %s has them all",
            rows.size() - LISTED,
            switch (spelling) {
              case COMMAND_LINE -> "discounted_rows in the _run.json of a fit or a prediction";
              case SPARK_ML -> "the model's discountedRows";
              case SCIKIT_LEARN -> "discounted_rows_";
            });
    return String.format(
        "%s Counted from 0, %s %s%s.",
        text,
        rows.size() == 1 ? "it is row" : "they are rows",
        first,
        rows.size() > LISTED ? rest : "");
  }
}

package localgp.internal.stage;

import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import localgp.internal.table.scan.Tasks;
import localgp.settings.BadInputException;
import localgp.settings.Settings;

/** Rewords messages that name command-line options, for users who set parameters. */
final class Wording {
  private static final Pattern OPTION = Pattern.compile("(?<![\\w'-])--([a-z]+(-[a-z]+)*)");
  private static final Pattern DASH = Pattern.compile("-([a-z])");
  private static final Map<String, String> OTHERS =
      Map.of(
          "inputs", "inputCols",
          "strict", "strict",
          "out", "path",
          "overwrite", "write().overwrite()");

  private Wording() {}

  static String camelCase(String option) {
    return DASH.matcher(option).replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
  }

  static String reword(String message) {
    return OPTION.matcher(message).replaceAll(match -> spelling(match.group(1)));
  }

  private static String spelling(String option) {
    return Settings.all().stream().anyMatch(setting -> setting.name().equals(option))
        ? camelCase(option)
        : OTHERS.getOrDefault(option, "--" + option);
  }

  /** Runs an action, and rewords its refusal or that of an executor. */
  static <T> T forStages(Supplier<T> action) {
    try {
      return Tasks.refusing(action);
    } catch (BadInputException e) {
      throw reworded(e);
    }
  }

  static BadInputException reworded(BadInputException refusal) {
    return new BadInputException(reword(String.valueOf(refusal.getMessage())), refusal);
  }
}

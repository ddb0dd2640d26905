package localgp.internal.command;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Keeps keys and passwords out of messages, whichever library worded them. */
final class Secrets {
  private static final String MASK = "***";
  private static final String NAMES = "secret|password|token|access[._]?key|account\\.key";
  private static final Pattern NAME = Pattern.compile(NAMES, Pattern.CASE_INSENSITIVE);
  private static final Pattern SETTING =
      Pattern.compile("((?:" + NAMES + ")[\\w.-]*=)[^\\s']+", Pattern.CASE_INSENSITIVE);
  private static final Pattern ADDRESS = Pattern.compile("(?<=://)[^/:@\\s]+:(?!\\d+/)[^@\\s]+@");

  /** Shorter values would mask ordinary words and numbers. */
  private static final int SHORTEST = 8;

  private final Set<String> values = ConcurrentHashMap.newKeySet();

  static boolean inAddress(String text) {
    return ADDRESS.matcher(text).find();
  }

  void note(String setting, String value) {
    if (value.length() >= SHORTEST && NAME.matcher(setting).find()) {
      values.add(value);
    }
  }

  String mask(String message) {
    String masked = message;
    for (String value : values) {
      masked = masked.replace(value, MASK);
    }
    masked = ADDRESS.matcher(masked).replaceAll(MASK + "@");
    return SETTING.matcher(masked).replaceAll("$1" + MASK);
  }
}

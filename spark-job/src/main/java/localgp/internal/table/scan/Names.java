package localgp.internal.table.scan;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import localgp.internal.table.source.Quoted;

/** How column names are matched and shown. */
public final class Names {
  private static final int LISTED = 20;

  private Names() {}

  /** Where a name is: exactly if it is there, or else every place that differs only in case. */
  public static int[] find(List<String> names, String name) {
    int exact = names.indexOf(name);
    if (exact >= 0) {
      return new int[] {exact};
    }
    String wanted = fold(name);
    return IntStream.range(0, names.size())
        .filter(at -> fold(names.get(at)).equals(wanted))
        .toArray();
  }

  /** A name without its letter case, its outer spaces or the way that its accents are composed. */
  public static String fold(String name) {
    return Normalizer.normalize(name.strip(), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }

  public static String quote(String text) {
    return Quoted.of(text);
  }

  public static String list(List<String> names) {
    String more = names.size() > LISTED ? " and " + (names.size() - LISTED) + " more" : "";
    return names.stream().limit(LISTED).map(Names::quote).collect(Collectors.joining(", ")) + more;
  }
}

package localgp.internal.table.sql;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;

/**
 * What follows {@code table:}, taken apart. Spark never sees the user's text, but only {@link
 * #quoted} and {@link AsOf#clause}, so nothing in a name can act as SQL.
 *
 * @param parts as in catalog, database and table, or format and path
 */
record TableName(List<String> parts, AsOf asOf) {
  private static final Pattern PART =
      Pattern.compile("\\G(?:^|(?<!^)\\.)(?:([\\p{L}\\p{N}_-]+)|`((?:[^`]++|``)++)`)");
  private static final Pattern CLAUSE =
      Pattern.compile(
          "\\s+(?:FOR\\s+)?(?:(VERSION|SYSTEM_VERSION)|TIMESTAMP|SYSTEM_TIME)\\s+AS\\s+OF\\s+"
              + "(?:'([^']+)'|\"([^\"]+)\"|([^'\"]+))",
          Pattern.CASE_INSENSITIVE);

  /** Delta's short forms: {@code @v3}, and a time as {@code @yyyyMMddHHmmssSSS}. */
  private static final Pattern SUFFIX = Pattern.compile("@(?:[vV]([0-9]+)|([0-9]{17}))$");

  static TableName parse(String given) {
    String text = given.strip();
    List<String> parts = new ArrayList<>();
    Matcher part = PART.matcher(text);
    int end = 0;
    while (part.find()) {
      parts.add(part.group(1) != null ? part.group(1) : part.group(2).replace("``", "`"));
      end = part.end();
    }
    String rest = text.substring(end);
    Matcher clause = CLAUSE.matcher(rest);
    Matcher suffix = SUFFIX.matcher(rest);
    // Spark replaces ${...} with a setting's value before it parses, even between backticks.
    if (parts.isEmpty() || text.contains("${")) {
      throw malformed(text);
    } else if (rest.isEmpty()) {
      return new TableName(List.copyOf(parts), AsOf.NOW).withVersionInPath();
    } else if (clause.matches()) {
      return new TableName(List.copyOf(parts), ofClause(clause));
    } else if (suffix.matches()) {
      return new TableName(List.copyOf(parts), ofSuffix(suffix));
    }
    throw malformed(text);
  }

  private static BadInputException malformed(String text) {
    return new BadInputException(
        Names.quote("table:" + text)
            + " is not a table's name. Write table:runs, table:lake.db.runs or"
            + " 'table:delta.`/data/runs`', with single quotes in a shell. VERSION AS OF or"
            + " TIMESTAMP AS OF may follow. For a query, create a view and name that.");
  }

  private static AsOf ofClause(Matcher clause) {
    String value =
        clause.group(2) != null
            ? clause.group(2)
            : clause.group(3) != null ? clause.group(3) : clause.group(4);
    return clause.group(1) != null ? AsOf.version(value) : AsOf.time(value);
  }

  private static AsOf ofSuffix(Matcher suffix) {
    return suffix.group(1) != null
        ? AsOf.version(suffix.group(1))
        : new AsOf(
            AsOf.Kind.TIMESTAMP,
            suffix.group(2).replaceFirst("(....)(..)(..)(..)(..)(..)", "$1-$2-$3 $4:$5:$6."));
  }

  private TableName withVersionInPath() {
    Matcher suffix = SUFFIX.matcher(last());
    return format().equals(Optional.of("delta")) && suffix.find()
        ? new TableName(
            List.of(parts.get(0), last().substring(0, suffix.start())), ofSuffix(suffix))
        : this;
  }

  /** The format, if the name is a format and a path. */
  Optional<String> format() {
    return parts.size() == 2 && last().contains("/")
        ? Optional.of(parts.get(0).toLowerCase(Locale.ROOT))
        : Optional.empty();
  }

  String last() {
    return parts.get(parts.size() - 1);
  }

  /** The identifier, with every part between backticks. */
  String quoted() {
    return parts.stream().map(part -> "`" + part.replace("`", "``") + "`").collect(joining("."));
  }
}

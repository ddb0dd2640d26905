package localgp.internal.table;

import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Naming;
import localgp.internal.table.text.TextOptions;
import localgp.settings.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The options that override every guess about users' files. They apply to all of a run's tables.
 */
public final class ReadOptions implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * One option.
   *
   * @param name its name on the command line, without the dashes
   * @param label what its value is called in the help; empty for a flag
   * @param help what it does
   */
  public record Option(String name, String label, String help) {
    public boolean flag() {
      return label.isEmpty();
    }
  }

  private static final List<Option> DECLARED =
      List.of(
          new Option("strict", "", "Refuse a training row with a missing value, and not drop it."),
          new Option("rename", "OLD=NEW,...", "Rename columns, in every table that has them."),
          new Option("drop", "NAME,...", "Leave columns out, of every table that has them."),
          new Option(
              "stack",
              "",
              "Read rasters that cover the same cells as the bands of one, each named after its file."),
          new Option(
              "delimiter",
              "CHAR",
              "What divides the fields of text: a character, tab, or space for any run of spaces."
                  + " Default: detected."),
          new Option("decimal", "CHAR", "The decimal mark: point or comma. Default: detected."),
          new Option(
              "thousands",
              "CHAR",
              "The separator of thousands: comma, point, space or apostrophe. Default: none."),
          new Option(
              "encoding", "NAME", "The character set, such as windows-1250. Default: detected."),
          new Option(
              "header", "LINE", "The line that names the columns, or none. Default: detected."),
          new Option(
              "skip",
              "LINES",
              "The lines to pass over below the header, such as a row of units; at the top if there"
                  + " is no header."),
          new Option("column-names", "NAME,...", "Names for the columns of text, in order."),
          new Option(
              "missing", "TEXT,...", "Further spellings of a missing value in text, such as -999."),
          new Option("quote", "CHAR", "The quotation mark, or none. Default: a double quote."),
          new Option(
              "escape",
              "HOW",
              "How a quote is written between quotes: double (default) or backslash."),
          new Option(
              "comment",
              "CHAR",
              "What starts a comment line, or none. Default: #, unless the line fits as a row."));

  private static final Map<String, Character> WORDS =
      Map.of(
          "tab", '\t',
          "\\t", '\t',
          "space", ' ',
          "comma", ',',
          "semicolon", ';',
          "point", '.',
          "apostrophe", '\'',
          "none", TextOptions.NONE);

  private final Map<String, String> given;

  private ReadOptions(Map<String, String> given) {
    this.given = new TreeMap<>(given);
  }

  /** Every option, in the order of the manual. */
  public static List<Option> declared() {
    return DECLARED;
  }

  /** Nothing given. */
  public static ReadOptions defaults() {
    return new ReadOptions(Map.of());
  }

  /** Checks options that are spelled as on the command line; a flag's value is true or false. */
  public static ReadOptions of(Map<String, String> options) {
    for (String name : options.keySet()) {
      if (DECLARED.stream().noneMatch(option -> option.name.equals(name))) {
        throw new BadInputException("There is no option " + Names.quote(name) + " for reading.");
      }
    }
    ReadOptions checked = new ReadOptions(options);
    checked.strict();
    checked.stack();
    checked.text();
    checked.naming();
    return checked;
  }

  /** The given options by name; the inverse of {@link #of}. */
  public Map<String, String> asText() {
    return Collections.unmodifiableMap(given);
  }

  /** Whether a training row with a missing value is refused. */
  public boolean strict() {
    return choice("strict", "false", "true");
  }

  /** Whether rasters over the same cells are the bands of one. */
  boolean stack() {
    return choice("stack", "false", "true");
  }

  TextOptions text() {
    Character delimiter =
        mark("delimiter", "\t !#$%&*,/:;=?@\\^_`|~\1", "a punctuation mark, tab or space");
    Character decimal = mark("decimal", ".,", "point or comma");
    Character thousands = mark("thousands", ".,' \0", "comma, point, space, apostrophe or none");
    Character quote = mark("quote", "\"'`|~^\0", "a quotation mark or none");
    Character comment = mark("comment", "#%!;/*&$@~'cC\0", "a mark such as # or %, or none");
    requireDistinct("decimal", decimal, "thousands", thousands);
    requireDistinct("delimiter", delimiter, "quote", quote);
    requireDistinct("delimiter", delimiter, "comment", comment);
    String header = given.get("header");
    return new TextOptions(
        delimiter,
        decimal,
        thousands == null ? TextOptions.NONE : thousands,
        quote == null ? '"' : quote,
        choice("escape", "double", "backslash"),
        comment == null && Character.valueOf('#').equals(delimiter)
            ? Character.valueOf(TextOptions.NONE)
            : comment,
        encoding(),
        header == null
            ? null
            : header.strip().equalsIgnoreCase("none")
                ? 0
                : count("header", 1, "a line from 1, or none"),
        given.containsKey("skip") ? count("skip", 0, "a whole number from 0") : 0,
        list("column-names"),
        list("missing"));
  }

  Naming naming() {
    Map<String, String> renames = new LinkedHashMap<>();
    for (String pair : list("rename")) {
      int at = pair.lastIndexOf('=');
      if (at < 1
          || at == pair.length() - 1
          || renames.put(pair.substring(0, at).strip(), pair.substring(at + 1).strip()) != null) {
        throw refusal("rename", "OLD=NEW for each column, separated by commas");
      }
    }
    return new Naming(renames, list("drop"));
  }

  /** Splits a list of names at its commas. A name's own comma is written after a backslash. */
  public static List<String> split(String names) {
    return Arrays.stream(names.split("(?<!\\\\),", -1))
        .map(name -> name.replace("\\,", ",").strip())
        .toList();
  }

  private List<String> list(String name) {
    String text = given.get(name);
    return text == null || text.isBlank() ? List.of() : split(text);
  }

  /** Whether an option has the second of its two values; the first is the default. */
  private boolean choice(String name, String first, String second) {
    String text = given.getOrDefault(name, first).strip();
    if (!text.equalsIgnoreCase(first) && !text.equalsIgnoreCase(second)) {
      throw refusal(name, first + " or " + second);
    }
    return text.equalsIgnoreCase(second);
  }

  private @Nullable Character mark(String name, String allowed, String accepts) {
    String text = given.get(name);
    if (text == null) {
      return null;
    }
    Character mark =
        text.length() == 1
            ? Character.valueOf(text.charAt(0))
            : WORDS.get(text.strip().toLowerCase(Locale.ROOT));
    if (mark == null || allowed.indexOf(mark) < 0) {
      throw refusal(name, accepts);
    }
    return mark;
  }

  private static void requireDistinct(
      String name, @Nullable Character mark, String otherName, @Nullable Character other) {
    if (mark != null && mark.equals(other)) {
      throw new BadInputException("--" + name + " and --" + otherName + " must differ.");
    }
  }

  private int count(String name, int least, String accepts) {
    String text = given.getOrDefault(name, "").strip();
    if (!text.matches("\\d{1,6}") || Integer.parseInt(text) < least) {
      throw refusal(name, accepts);
    }
    return Integer.parseInt(text);
  }

  private @Nullable Charset encoding() {
    String name = given.get("encoding");
    try {
      return name == null ? null : Charset.forName(name.strip().replace("latin-", "latin"));
    } catch (IllegalArgumentException e) {
      throw refusal("encoding", "a character set, such as UTF-8, UTF-16LE or windows-1250");
    }
  }

  private BadInputException refusal(String name, String accepts) {
    return new BadInputException(
        String.format(
            "--%s must be %s, but got %s.",
            name, accepts, Names.quote(given.getOrDefault(name, ""))));
  }
}

package localgp.internal.table.text;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about text files. Whatever is null is guessed.
 *
 * @param delimiter a character, or {@link #ALIGNED}
 * @param decimal a point or a comma
 * @param thousands a character, or {@link #NONE}
 * @param quote a character, or {@link #NONE}
 * @param backslash whether a backslash escapes the next character between quotes
 * @param comment a character, or {@link #NONE}
 * @param encoding the character set
 * @param header the header's line from 1, or 0 if there is none
 * @param skip the lines to pass over below the header, or at the top if there is none
 * @param names names that replace the header's; empty to keep those
 * @param missing further spellings of a missing value
 */
public record TextOptions(
    @Nullable Character delimiter,
    @Nullable Character decimal,
    char thousands,
    char quote,
    boolean backslash,
    @Nullable Character comment,
    @Nullable Charset encoding,
    @Nullable Integer header,
    int skip,
    List<String> names,
    List<String> missing) {

  /** In place of a character: there is no such mark. */
  public static final char NONE = 0;

  /** The delimiter that stands for any run of spaces and tabs. */
  public static final char ALIGNED = ' ';
}

package localgp.internal.table.text;

import java.io.Serializable;

/** The ASCII marks that divide text into records and fields; see {@link TextOptions}. */
record Punctuation(char delimiter, char quote, boolean backslash, char comment)
    implements Serializable {

  boolean aligned() {
    return delimiter == TextOptions.ALIGNED;
  }

  String delimiterInWords() {
    return switch (delimiter) {
      case ',' -> "commas";
      case ';' -> "semicolons";
      case '\t' -> "tabs";
      case TextOptions.ALIGNED -> "spaces";
      default -> "'" + delimiter + "'";
    };
  }
}

package localgp.internal.table.text;

import java.io.Serializable;
import localgp.internal.table.source.Notation;

/**
 * Everything that the driver decided about one text file. The executors guess nothing more.
 *
 * @param width the number of columns
 * @param alwaysComment whether a line with the comment mark is a comment even if it fits as a row
 */
record Dialect(
    TextEncoding encoding, Punctuation marks, Notation notation, int width, boolean alwaysComment)
    implements Serializable {}

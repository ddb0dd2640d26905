package localgp.internal.table.source;

import java.util.List;

/**
 * What the driver learns from the head or the footer of one file.
 *
 * @param columns in the file's order
 * @param positional whether the file has no header to name them
 * @param segments in the file's order; together they hold every row once
 * @param firstLine the number, from 1, of the line or row at which the first segment starts
 * @param reading how the file is understood, in words, for messages
 * @param warnings guesses that the user should know of
 */
public record Contents(
    List<Column> columns,
    boolean positional,
    List<FileSegment> segments,
    long firstLine,
    String reading,
    List<String> warnings) {}

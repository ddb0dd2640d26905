package localgp.internal.table.source;

import java.io.Serializable;

/**
 * The part of a file that a cursor covered.
 *
 * @param start the offset at which its first line of text began; 0 in other formats
 * @param end the offset at which the next segment must begin; 0 in other formats
 * @param lines the lines of text, or else the rows
 * @param guessedLine the first line whose code page had to be guessed, or -1
 */
public record ScannedSpan(long start, long end, long lines, long guessedLine)
    implements Serializable {}

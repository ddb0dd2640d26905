package localgp.internal.table.scan;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.MalformedLine;
import localgp.internal.table.source.ScannedSpan;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The pass that checks a table's rows, counts them, and profiles some of its columns. */
public final class Survey {
  private static final int SEGMENTS_PER_JOB = 5_000;

  private final List<RowRange> ranges = new ArrayList<>();
  private final Map<Integer, Profile> profiles = new HashMap<>();
  private long rows;

  /**
   * What a task found. A malformed line is not yet an error, as the segment may have guessed its
   * start wrongly.
   */
  private record Findings(
      long rows,
      ScannedSpan span,
      List<Profile> profiles,
      @Nullable String problem,
      long problemLine)
      implements Serializable {}

  private Survey() {}

  /** Reads every row, and refuses the first that is malformed. */
  public static Survey run(
      MatchedFiles matched, int[] columns, Tasks tasks, Consumer<String> warn) {
    Survey survey = new Survey();
    Arrays.stream(columns).forEach(column -> survey.profiles.put(column, new Profile()));
    List<TableSegment> segments = new ArrayList<>(matched.segments());
    Findings[] findings = new Findings[segments.size()];
    int[] unread = IntStream.range(0, segments.size()).toArray();
    while (unread.length > 0) {
      for (int first = 0; first < unread.length; first += SEGMENTS_PER_JOB) {
        int[] job =
            Arrays.copyOfRange(unread, first, Math.min(unread.length, first + SEGMENTS_PER_JOB));
        read(segments, job, columns, tasks, findings);
      }
      unread = realign(segments, findings);
    }
    survey.total(segments, findings, columns, warn);
    return survey;
  }

  private static void read(
      List<TableSegment> segments, int[] chosen, int[] columns, Tasks tasks, Findings[] findings) {
    List<byte[]> results =
        Tasks.refusing(
            tasks.flatMap(
                    Arrays.stream(chosen).mapToObj(segments::get).toList(),
                    (segment, conf) ->
                        List.of(Tasks.pack(examine(segment, columns, conf))).iterator())
                ::collect);
    for (int at = 0; at < chosen.length; at++) {
      findings[chosen[at]] = Tasks.unpack(results.get(at));
    }
  }

  private static Findings examine(TableSegment segment, int[] columns, Configuration conf) {
    Profile[] profiles = new Profile[columns.length];
    Arrays.setAll(profiles, column -> new Profile());
    Cell cell = new Cell();
    long rows = 0;
    try (Cursor cursor = segment.open(conf, columns)) {
      try {
        for (; cursor.next(); rows++) {
          for (int column = 0; column < profiles.length; column++) {
            cursor.read(column, cell);
            profiles[column].add(cell, cursor, column);
          }
        }
        return new Findings(rows, cursor.span(), List.of(profiles), null, 0);
      } catch (MalformedLine e) {
        return new Findings(rows, cursor.span(), List.of(), e.getMessage(), cursor.line());
      }
    } catch (IOException | RuntimeException e) {
      throw FileInput.blame(segment.origin().label(), e);
    }
  }

  /**
   * Gives an exact start to each segment that did not begin where the one before it ended, and
   * returns those segments. The first of them is then right, so repeating this comes to an end.
   */
  private static int[] realign(List<TableSegment> segments, Findings[] findings) {
    IntStream.Builder moved = IntStream.builder();
    boolean settled = true;
    boolean previousMoved = false;
    for (int at = 0; at < segments.size(); at++) {
      TableSegment segment = segments.get(at);
      boolean misplaced =
          continues(segments, at)
              && !previousMoved
              && findings[at - 1].problem == null
              && findings[at - 1].span.end() != findings[at].span.start();
      if (misplaced) {
        long start = findings[at - 1].span.end();
        segments.set(at, segment.startingAt(start));
        moved.add(at);
        settled = false;
      } else if (settled && findings[at].problem != null) {
        break;
      }
      previousMoved = misplaced;
    }
    return moved.build().toArray();
  }

  private static boolean continues(List<TableSegment> segments, int at) {
    return at > 0
        && segments.get(at - 1).origin().label().equals(segments.get(at).origin().label());
  }

  private void total(
      List<TableSegment> all, Findings[] findings, int[] columns, Consumer<String> warn) {
    long nextLine = 0;
    boolean warned = false;
    for (int at = 0; at < all.size(); at++) {
      TableSegment.Origin origin = all.get(at).origin();
      Findings found = findings[at];
      long firstLine = continues(all, at) ? nextLine : origin.firstLine();
      if (found.problem != null) {
        throw new BadInputException(
            origin.place(firstLine + found.problemLine) + " " + found.problem);
      }
      if (found.span.guessedLine() >= 0 && !warned) {
        warned = true;
        warn.accept(
            origin.place(firstLine + found.span.guessedLine())
                + " is not UTF-8, and was read as Windows-1252. If its accents come out wrong,"
                + " name its --encoding.");
      }
      for (int column = 0; column < columns.length; column++) {
        profile(columns[column])
            .append(found.profiles.get(column), line -> origin.place(firstLine + line));
      }
      ranges.add(new RowRange(origin.label(), all.get(at), 0, found.rows, rows));
      rows += found.rows;
      nextLine = firstLine + found.span.lines();
    }
  }

  /** Whether it has profiled all these columns. */
  public boolean covers(int[] columns) {
    return Arrays.stream(columns).allMatch(profiles::containsKey);
  }

  public Profile profile(int column) {
    return Objects.requireNonNull(profiles.get(column));
  }

  public long rows() {
    return rows;
  }

  /** The ranges that hold the rows from {@code from} up to {@code to}, in order. */
  public List<RowRange> ranges(long from, long to) {
    return ranges.stream()
        .map(all -> all.within(from, to))
        .filter(part -> part.rows() > 0)
        .toList();
  }
}

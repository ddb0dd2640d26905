package localgp.internal.table.scan;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.table.source.RowReader;
import org.apache.hadoop.conf.Configuration;

/** The pass that profiles some columns of a table whose rows are counted already. */
public final class Profiling {
  private Profiling() {}

  private record Part(long firstRow, List<Profile> profiles) implements Serializable {}

  /** The profile of each of the columns, none of which is repeated. */
  public static List<Profile> run(RowAccess access, long rows, int[] columns, String label) {
    List<Profile> profiles = Stream.generate(Profile::new).limit(columns.length).toList();
    List<byte[]> parts =
        Tasks.refusing(
            access.<byte[]>asStored(
                    new RowAccess.Span(0, rows),
                    (range, conf) -> List.of(Tasks.pack(examine(range, columns, conf))).iterator())
                ::collect);
    for (byte[] packed : parts) {
      Part part = Tasks.unpack(packed);
      for (int at = 0; at < columns.length; at++) {
        profiles
            .get(at)
            .append(part.profiles.get(at), line -> label + ", row " + (part.firstRow + line + 1));
      }
    }
    return profiles;
  }

  private static Part examine(RowRange range, int[] columns, Configuration conf) {
    Profile[] profiles = new Profile[columns.length];
    Arrays.setAll(profiles, column -> new Profile());
    RowReader<Boolean> adding =
        (cursor, cell, rowIndex) -> {
          for (int column = 0; column < profiles.length; column++) {
            cursor.read(column, cell);
            profiles[column].add(cell, cursor, column);
          }
          return true;
        };
    range.read(conf, columns, adding).forEachRemaining(added -> {});
    return new Part(range.firstRow(), List.of(profiles));
  }
}

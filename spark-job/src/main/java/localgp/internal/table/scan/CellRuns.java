package localgp.internal.table.scan;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import localgp.internal.table.raster.RasterSegment;
import localgp.internal.table.source.FileInput;
import org.apache.hadoop.conf.Configuration;

/** Runs of cells in a table of rasters, as {@link RasterSegment} has them. */
public final class CellRuns {
  /** Jobs start small, so that a listener that has seen enough need not wait for the rest. */
  private static final int FIRST_JOB = 8;

  private static final int LARGEST_JOB = 64;

  private CellRuns() {}

  /** Tells the first row and the end of each run in which any of the columns has a value. */
  public static void withData(
      MatchedFiles rasters, int[] columns, Tasks tasks, BiConsumer<Long, Long> listener) {
    List<TableSegment> all = rasters.segments();
    long first = 0;
    for (int done = 0; done < all.size(); ) {
      int size = Math.min(LARGEST_JOB, Math.max(FIRST_JOB, done));
      List<long[]> found =
          Tasks.refusing(
              tasks.flatMap(
                      all.subList(done, Math.min(all.size(), done + size)),
                      (segment, conf) -> List.of(examine(segment, columns, conf)).iterator())
                  ::collect);
      for (long[] runs : found) {
        for (int at = 0; at < runs.length; at += 2) {
          listener.accept(first + runs[at], first + runs[at + 1]);
        }
        first += raster(all.get(done++)).cells();
      }
    }
  }

  private static long[] examine(TableSegment segment, int[] columns, Configuration conf) {
    TableSegment.Origin origin = segment.origin();
    if (Arrays.stream(columns).anyMatch(origin.constants()::containsKey)) {
      return new long[] {0, raster(segment).cells()};
    }
    int[] inFile =
        Arrays.stream(columns).map(origin.positions()::get).filter(at -> at >= 0).toArray();
    try {
      return raster(segment).runsWithData(conf, inFile);
    } catch (IOException | RuntimeException e) {
      throw FileInput.blame(origin.label(), e);
    }
  }

  /** With only some rows. The function gives their runs within a range, counted from its start. */
  public static MatchedFiles only(MatchedFiles rasters, BiFunction<Long, Long, long[]> runs) {
    List<TableSegment> segments = new ArrayList<>();
    long first = 0;
    for (TableSegment segment : rasters.segments()) {
      long end = first + raster(segment).cells();
      segments.add(
          new TableSegment(segment.origin(), raster(segment).only(runs.apply(first, end))));
      first = end;
    }
    return rasters.with(segments);
  }

  private static RasterSegment raster(TableSegment segment) {
    return (RasterSegment) segment.segment();
  }
}

package localgp.internal.training;

import java.util.Arrays;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.cluster.TooManyRows;
import localgp.internal.table.FileTable;
import localgp.internal.table.raster.Frame;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;

/** Finds the cells of rasters that can be trained on, so that no other comes to the driver. */
final class DataCells {
  private DataCells() {}

  /** Those with a value of any response. It stops as soon as a model could not hold them. */
  static SourceRows of(FileTable rasters, int[] responses, int inputs) {
    long cells =
        rasters.georeference().orElseThrow().frames().stream().mapToLong(Frame::cells).sum();
    if (cells > Integer.MAX_VALUE) {
      throw TooManyRows.causing(
          BadInputException.of(
              "%s has %,d cells, but a model can number only %,d, with or without data. Crop it or"
                  + " thin it, as gdal_translate does with -projwin and -outsize.",
              rasters.label(), cells, Integer.MAX_VALUE));
    }
    long most = MemoryBudget.mostReadable(inputs);
    SourceRows.Builder kept = new SourceRows.Builder();
    rasters.runsWithData(
        responses,
        (from, to) -> {
          kept.keep(from.intValue(), to.intValue());
          if (kept.kept() > most) {
            throw TooManyRows.causing(
                BadInputException.of(
                    "%s has %,d cells, of which more have data than the %,d that the driver can hold."
                        + " Thin it, as gdal_translate -outsize does, or make room. For all of them: %s.",
                    rasters.label(), cells, most, MemoryBudget.remedyToRead(cells, inputs)));
          }
        });
    if (kept.kept() == 0) {
      throw BadInputException.of(
          "%s has no data in any cell of %s.",
          rasters.label(),
          Names.list(Arrays.stream(responses).mapToObj(rasters.names()::get).toList()));
    }
    return kept.build((int) cells);
  }
}

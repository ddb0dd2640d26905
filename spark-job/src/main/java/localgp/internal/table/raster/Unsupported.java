package localgp.internal.table.raster;

import java.io.IOException;
import localgp.settings.BadInputException;

/** A sound raster in a form that is not read. */
final class Unsupported extends IOException {
  private static final long serialVersionUID = 1;

  static final String TRANSLATE =
      "Convert it: gdal_translate -co TILED=YES -co COMPRESS=DEFLATE IN.tif OUT.tif";

  private final String remedy;

  /** The form follows "It" in a sentence. */
  Unsupported(String form, String remedy) {
    super(form);
    this.remedy = remedy;
  }

  BadInputException refusal(String label) {
    return new BadInputException(
        label + " " + getMessage() + ", which localgp does not read. " + remedy, this);
  }
}

package localgp.internal.table.raster;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import org.apache.commons.compress.compressors.lzw.LZWInputStream;

/** TIFF's dialect of LZW, as a stream. That of mil.nga:tiff boxes each byte, and is far slower. */
final class Lzw extends LZWInputStream {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int LONGEST_CODE = 12;

  Lzw(InputStream in) {
    super(in, ByteOrder.BIG_ENDIAN);
    initializeTables(LONGEST_CODE);
    setTableSize(END + 1);
  }

  @Override
  protected int addEntry(int previous, byte next) {
    int entry = addEntry(previous, next, 1 << LONGEST_CODE);
    // Codes widen one entry before they must.
    if (getTableSize() + 1 == 1 << getCodeSize() && getCodeSize() < LONGEST_CODE) {
      incrementCodeSize();
    }
    return entry;
  }

  @Override
  protected int decompressNextSymbol() throws IOException {
    int code = readNextCode();
    while (code == CLEAR) {
      setTableSize(END + 1);
      resetCodeSize();
      resetPreviousCode();
      code = readNextCode();
    }
    if (code < 0 || code == END) {
      return -1;
    } else if (code > getTableSize()) {
      throw new IOException("its LZW data holds a code that is not defined");
    }
    boolean repeats = code == getTableSize();
    if (repeats) {
      addRepeatOfPreviousCode();
    }
    return expandCodeToOutputStack(code, repeats);
  }
}

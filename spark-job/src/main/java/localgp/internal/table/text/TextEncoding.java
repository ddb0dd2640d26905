package localgp.internal.table.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.List;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * How a file's bytes become text in which every ASCII byte is that character. Offsets count bytes
 * of that text.
 *
 * @param gzip whether the file is compressed
 * @param charset the file's character set
 * @param mark the length of its byte-order mark
 * @param guessed whether neither the user nor a mark names the character set
 */
record TextEncoding(boolean gzip, String charset, int mark, boolean guessed)
    implements Serializable {
  static final Charset WINDOWS = Charset.forName("windows-1252");

  private static final int HEAD = 1 << 16;
  private static final List<String> MARKED =
      List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

  static TextEncoding detect(SourceFile file, Configuration conf, @Nullable Charset given)
      throws IOException {
    byte[] head;
    boolean gzip;
    try (InputStream raw = new BufferedInputStream(FileInput.open(file, conf))) {
      raw.mark(2);
      gzip = raw.read() == 0x1f && raw.read() == 0x8b;
      raw.reset();
      head = (gzip ? new GzipCompressorInputStream(raw, true) : raw).readNBytes(HEAD);
    }
    for (String name : MARKED) {
      byte[] mark = "\ufeff".getBytes(Charset.forName(name));
      if (Arrays.equals(mark, 0, mark.length, head, 0, Math.min(mark.length, head.length))) {
        // Tools put a UTF-8 mark before text of any kind, so only there may the user know better.
        String charset =
            given != null && name.equals("UTF-8") && isSingleByte(given) ? given.name() : name;
        return new TextEncoding(gzip, charset, mark.length, false);
      }
    }
    if (given != null) {
      return new TextEncoding(gzip, given.name(), 0, false);
    }
    return new TextEncoding(gzip, guess(head, file).name(), 0, true);
  }

  private static Charset guess(byte[] head, SourceFile file) {
    int[] zeros = new int[2];
    for (int at = 0; at < head.length; at++) {
      zeros[at % 2] += head[at] == 0 ? 1 : 0;
    }
    // Digits and delimiters in UTF-16 have a zero in every other byte.
    if (zeros[1] > head.length / 4 && zeros[0] <= zeros[1] / 16) {
      return UTF_16LE;
    } else if (zeros[0] > head.length / 4 && zeros[1] <= zeros[0] / 16) {
      return UTF_16BE;
    } else if (zeros[0] + zeros[1] > 0) {
      throw new BadInputException(
          file.label()
              + " is not Parquet, Arrow or delimited text: it holds zero bytes. Export the table in"
              + " one of those formats, or name its --encoding.");
    }
    boolean broken =
        UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), head.length < HEAD)
            .isError();
    // One stray byte in UTF-8 text must not garble the rest, which is decoded cell by cell.
    boolean partlyUtf8 = new String(head, UTF_8).chars().anyMatch(c -> c > 0x7f && c != 0xfffd);
    return broken && !partlyUtf8 ? WINDOWS : UTF_8;
  }

  private static boolean isSingleByte(Charset charset) {
    return charset.canEncode()
        && charset.newEncoder().maxBytesPerChar() == 1
        && Arrays.equals("0,\n".getBytes(charset), "0,\n".getBytes(UTF_8));
  }

  private boolean transcoded() {
    Charset declared = Charset.forName(charset);
    return !declared.equals(UTF_8) && !isSingleByte(declared);
  }

  /** Whether the text can be opened at any offset without reading what precedes it. */
  boolean splittable() {
    return !gzip && !transcoded();
  }

  /** The character set of the bytes that {@link #open} gives. */
  Charset cellCharset() {
    return transcoded() ? UTF_8 : Charset.forName(charset);
  }

  /** The bytes as text, or null if they are not valid in the character set. */
  static @Nullable String decode(byte[] bytes, Charset charset) {
    String text = new String(bytes, charset);
    if (text.indexOf('\ufffd') < 0) {
      return text;
    }
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  /** The bytes as text come what may: stray ones in UTF-8 are taken as Windows-1252. */
  static String decodeMixed(byte[] bytes, Charset charset) {
    String text = new String(bytes, charset);
    if (text.indexOf('\ufffd') < 0 || !charset.equals(UTF_8)) {
      return text;
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, WINDOWS));
    }
    return out.flip().toString();
  }

  InputStream open(SourceFile file, Configuration conf, long offset) throws IOException {
    FileInput raw = FileInput.open(file, conf);
    try {
      if (splittable()) {
        raw.seek(mark + offset);
        return raw;
      }
      InputStream text = new BufferedInputStream(raw, HEAD);
      if (gzip) {
        text = new GzipCompressorInputStream(text, true);
      }
      text.skipNBytes(mark);
      if (transcoded()) {
        text =
            ReaderInputStream.builder()
                .setReader(new InputStreamReader(text, Charset.forName(charset).newDecoder()))
                .setCharset(UTF_8)
                .get();
      }
      text.skipNBytes(offset);
      return text;
    } catch (IOException | RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  BadInputException refusal(SourceFile file, CharacterCodingException cause) {
    return new BadInputException(
        file.label() + " is not valid " + charset + ". Name its true --encoding.", cause);
  }
}

package localgp.internal.table.raster;

import static mil.nga.tiff.util.TiffConstants.SAMPLE_FORMAT_FLOAT;
import static mil.nga.tiff.util.TiffConstants.SAMPLE_FORMAT_SIGNED_INT;
import static mil.nga.tiff.util.TiffConstants.SAMPLE_FORMAT_UNDEFINED;
import static mil.nga.tiff.util.TiffConstants.SAMPLE_FORMAT_UNSIGNED_INT;

import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongPredicate;
import mil.nga.tiff.FieldTagType;

/**
 * The type of a band's stored values. A sample travels as a long: an integer as itself, except that
 * the largest unsigned ones wrap round, and a real number as the bits of a double.
 */
record SampleType(boolean real, boolean signed, int bits) implements Serializable {
  /** Writers round the largest float, a common no-data value, to as few digits as this. */
  private static final double NEARLY_LARGEST_FLOAT = 3.4028e38;

  /** As a share of the two numbers' sum. It is a float's precision, for doubles too. */
  private static final double TOLERANCE = 2 * Math.ulp(1f);

  static SampleType of(Directory directory) throws IOException {
    long format = shared(directory, FieldTagType.SampleFormat);
    long bits = shared(directory, FieldTagType.BitsPerSample);
    boolean wide = bits == Short.SIZE || bits == Integer.SIZE || bits == Long.SIZE;
    boolean unsigned = format == SAMPLE_FORMAT_UNSIGNED_INT || format == SAMPLE_FORMAT_UNDEFINED;
    if (format > SAMPLE_FORMAT_UNDEFINED) {
      throw new Unsupported(
          "holds complex numbers", "Save their real part or their modulus as a band.");
    } else if (!(format == SAMPLE_FORMAT_FLOAT && wide)
        && !(format == SAMPLE_FORMAT_SIGNED_INT && (wide || bits == Byte.SIZE))
        && !(unsigned && (wide || (bits >= 1 && bits < Short.SIZE)))) {
      throw new Unsupported(
          "holds numbers of " + bits + " bits",
          "Convert it: gdal_translate -ot Float64 IN.tif OUT.tif");
    }
    return new SampleType(format == SAMPLE_FORMAT_FLOAT, !unsigned, (int) bits);
  }

  private static long shared(Directory directory, FieldTagType tag) throws IOException {
    if (Arrays.stream(directory.integers(tag)).distinct().count() > 1) {
      throw new Unsupported("has bands of different types", "Export it with one type.");
    }
    return directory.integer(tag, 1);
  }

  /** Whether a sample is a whole number of bytes. */
  boolean isAligned() {
    return bits % Byte.SIZE == 0;
  }

  boolean exceedsLong() {
    return !signed && bits == Long.SIZE;
  }

  /** The sample numbered {@code index} in the line that starts at the byte {@code start}. */
  long read(ByteBuffer block, int start, int index) {
    int at = start + index * (bits / Byte.SIZE);
    if (real) {
      return bits == Double.SIZE
          ? block.getLong(at)
          : Double.doubleToRawLongBits(
              bits == Float.SIZE ? block.getFloat(at) : half(block.getChar(at)));
    }
    return switch (bits) {
      case Byte.SIZE -> signed ? block.get(at) : Byte.toUnsignedLong(block.get(at));
      case Short.SIZE -> signed ? block.getShort(at) : Short.toUnsignedLong(block.getShort(at));
      case Integer.SIZE -> signed ? block.getInt(at) : Integer.toUnsignedLong(block.getInt(at));
      case Long.SIZE -> block.getLong(at);
      default -> packed(block, start, (long) index * bits);
    };
  }

  /** Packed samples start at a byte's highest bit, in either byte order. */
  private long packed(ByteBuffer block, int start, long firstBit) {
    long value = 0;
    for (long bit = firstBit; bit < firstBit + bits; bit++) {
      value = (value << 1) | ((block.get(start + (int) (bit >> 3)) >> (7 - (int) (bit & 7))) & 1);
    }
    return value;
  }

  /** IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction. */
  private static double half(int bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double size;
    if (exponent == 0x1f) {
      size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    } else {
      size =
          Math.scalb((double) fraction + (exponent == 0 ? 0 : 0x400), Math.max(1, exponent) - 25);
    }
    return bits >= 0x8000 ? -size : size;
  }

  double toDouble(long sample) {
    if (real) {
      return Double.longBitsToDouble(sample);
    }
    return exceedsLong() && sample < 0 ? unsigned(sample).doubleValue() : (double) sample;
  }

  static BigDecimal unsigned(long sample) {
    return new BigDecimal(Long.toUnsignedString(sample));
  }

  /**
   * Tells the samples that equal a no-data value, which is as GDAL spells it. Nothing, if the text
   * is empty or no sample can equal it. As in GDAL, an integer type cuts off a value's fraction.
   *
   * @param nearly whether real numbers may differ by GDAL's tolerance
   */
  Optional<LongPredicate> equalTo(String noData, boolean nearly) throws IOException {
    String text = noData.strip().toLowerCase(Locale.ROOT).replace(',', '.');
    if (text.isEmpty() || text.matches(".*(nan|#ind).*")) {
      return Optional.empty();
    } else if (text.contains("inf")) {
      double infinity = text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      return real ? Optional.of(equalToReal(infinity, false)) : Optional.empty();
    } else if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)(e[+-]?\\d{1,3})?")) {
      throw new IOException("its no-data value is not a number");
    }
    BigDecimal exact = new BigDecimal(text);
    if (real) {
      return Optional.of(equalToReal(exact.doubleValue(), nearly));
    }
    BigInteger outward = exact.setScale(0, RoundingMode.UP).toBigInteger();
    // GDAL holds packed samples in whole bytes.
    int width = isAligned() ? bits : bits < Byte.SIZE ? Byte.SIZE : Short.SIZE;
    boolean held =
        signed
            ? outward.bitLength() < width
            : outward.signum() >= 0 && outward.bitLength() <= width;
    long wanted = exact.toBigInteger().longValue();
    return held ? Optional.of(sample -> sample == wanted) : Optional.empty();
  }

  private LongPredicate equalToReal(double value, boolean nearly) {
    if (bits == Float.SIZE && Math.abs(Math.abs(value) / NEARLY_LARGEST_FLOAT - 1) < 1e-4) {
      return sample -> toDouble(sample) * Math.signum(value) >= NEARLY_LARGEST_FLOAT;
    }
    double wanted = bits < Double.SIZE ? (float) value : value;
    double tolerance = nearly ? TOLERANCE : 0;
    return sample -> {
      double number = toDouble(sample);
      return number == wanted || Math.abs(number - wanted) < tolerance * Math.abs(number + wanted);
    };
  }
}

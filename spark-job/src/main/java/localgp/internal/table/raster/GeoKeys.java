package localgp.internal.table.raster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import mil.nga.tiff.FieldTagType;

/**
 * The keys in which GeoTIFF describes a CRS.
 *
 * @param values by key: an Integer, a String or a List of Doubles
 */
record GeoKeys(SortedMap<Integer, Object> values) implements Serializable {
  static final int MODEL = 1024;
  static final int RASTER_TYPE = 1025;
  static final int CITATION = 1026;
  static final int GEOGRAPHIC_CRS = 2048;
  static final int GEOGRAPHIC_CITATION = 2049;
  static final int ANGULAR_UNIT = 2054;
  static final int PROJECTED_CRS = 3072;
  static final int PROJECTED_CITATION = 3073;

  /** This key and those after it describe heights. */
  static final int VERTICAL_CRS = 4096;

  /** Stands in for an EPSG code, where other keys give the details. */
  static final int USER_DEFINED = 32_767;

  static GeoKeys of(Directory tags) throws IOException {
    long[] keys = tags.integers(FieldTagType.GeoKeyDirectory);
    double[] numbers = tags.doubles(FieldTagType.GeoDoubleParams);
    byte[] text = tags.bytes(FieldTagType.GeoAsciiParams);
    SortedMap<Integer, Object> values = new TreeMap<>();
    // After a header of four, each key has its number, the tag that holds it, a count and a place.
    for (int at = 4; at + 3 < keys.length && at / 4 <= keys[3]; at += 4) {
      int key = (int) keys[at];
      int from = (int) keys[at + 3];
      int to = from + (int) keys[at + 2];
      if (keys[at + 1] == 0) {
        values.put(key, from);
      } else if (keys[at + 1] == FieldTagType.GeoDoubleParams.getId()) {
        if (to > numbers.length || !Arrays.stream(numbers, from, to).allMatch(Double::isFinite)) {
          throw new IOException("its CRS lacks some of its numbers");
        }
        values.put(key, Arrays.stream(numbers, from, to).boxed().toList());
      } else if (keys[at + 1] == FieldTagType.GeoAsciiParams.getId() && from < text.length) {
        String ended = new String(text, from, Math.min(to, text.length) - from, UTF_8);
        values.put(key, ended.replaceFirst("\\|?\\x00*$", ""));
      }
    }
    return new GeoKeys(values);
  }

  void describe(DirectoryWriter tags) {
    LongStream.Builder keys = LongStream.builder().add(1).add(1).add(0).add(values.size());
    DoubleStream.Builder numbers = DoubleStream.builder();
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    int count = 0;
    for (Map.Entry<Integer, Object> entry : values.entrySet()) {
      keys.add(entry.getKey());
      if (entry.getValue() instanceof Integer code) {
        keys.add(0).add(1).add(code);
      } else if (entry.getValue() instanceof String words) {
        byte[] bytes = (words + "|").getBytes(UTF_8);
        keys.add(FieldTagType.GeoAsciiParams.getId()).add(bytes.length).add(text.size());
        text.writeBytes(bytes);
      } else {
        List<Double> list = numbers(entry.getKey());
        keys.add(FieldTagType.GeoDoubleParams.getId()).add(list.size()).add(count);
        list.forEach(numbers::add);
        count += list.size();
      }
    }
    tags.shorts(FieldTagType.GeoKeyDirectory, keys.build().toArray());
    if (count > 0) {
      tags.doubles(FieldTagType.GeoDoubleParams, numbers.build().toArray());
    }
    if (text.size() > 0) {
      tags.text(FieldTagType.GeoAsciiParams, text.toString(UTF_8));
    }
  }

  /** The key's code, or 0. */
  int code(int key) {
    return values.get(key) instanceof Integer code ? code : 0;
  }

  boolean hasEpsgCode(int key) {
    return code(key) > 0 && code(key) < USER_DEFINED;
  }

  String text(int key) {
    return values.get(key) instanceof String text ? text : "";
  }

  /** The name in a citation, after which GDAL may list further ones. */
  String name(int key) {
    return text(key)
        .replaceFirst("^[GP]CS Name = ", "")
        .replaceFirst("(?s)\\|.*|^ESRI PE String.*", "");
  }

  List<Double> numbers(int key) {
    return values.get(key) instanceof List<?> list
        ? list.stream().map(number -> ((Number) number).doubleValue()).toList()
        : List.of();
  }

  /** The number of the first of these keys that has one. */
  OptionalDouble number(int... keys) {
    return Arrays.stream(keys)
        .mapToObj(this::numbers)
        .flatMap(List::stream)
        .mapToDouble(Double::doubleValue)
        .findFirst();
  }
}

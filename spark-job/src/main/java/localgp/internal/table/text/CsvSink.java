package localgp.internal.table.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import localgp.internal.table.source.RowSink;
import localgp.internal.table.source.RowValues;
import localgp.internal.table.source.Ticks;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Writes RFC 4180 text in UTF-8, with a header. Arrays, maps and structs become JSON arrays. */
public final class CsvSink implements RowSink {
  /** Semicolons and tabs divide cells in some spreadsheets, and so could start a formula. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n\\x1a]|^[ #]| $|^$");

  private final Writer out;
  private final @Nullable Ticks[] ticks;

  public CsvSink(OutputStream stream, StructType schema) throws IOException {
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
    StructField[] fields = schema.fields();
    ticks = new Ticks[fields.length];
    for (int column = 0; column < fields.length; column++) {
      ticks[column] = Ticks.of(fields[column]);
      out.write(column == 0 ? "" : ",");
      out.write(quote(FormulaGuard.add(fields[column].name())));
    }
    out.write('\n');
  }

  @Override
  public void write(Row row) throws IOException {
    for (int column = 0; column < ticks.length; column++) {
      if (column > 0) {
        out.write(',');
      }
      Object value = row.get(column);
      Ticks unit = ticks[column];
      if (value instanceof String text) {
        out.write(quote(FormulaGuard.add(text)));
      } else if (value instanceof Long count && unit != null) {
        out.write(time(count, unit));
      } else if (value != null) {
        out.write(isNested(value) ? quote(json(value)) : plain(value));
      } else if (ticks.length == 1) {
        out.write("\"\"");
      }
    }
    out.write('\n');
  }

  private static String quote(String text) {
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  private static String time(long count, Ticks unit) {
    Duration length = Duration.ofSeconds(unit.seconds(count), unit.nanos(count));
    return switch (unit.meaning()) {
      case INSTANT, LOCAL_TIMESTAMP -> plain(RowValues.timestamp(count, unit));
      case TIME_OF_DAY -> DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(length));
      case DURATION -> length.toString();
    };
  }

  private static String plain(Object value) {
    if (value instanceof Double || value instanceof Long) {
      return value.toString();
    } else if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof byte[] bytes) {
      return "0x" + HexFormat.of().formatHex(bytes);
    } else if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    } else if (value instanceof java.sql.Timestamp) {
      return RowValues.instant(value).toString();
    }
    return value.toString();
  }

  private static boolean isNested(Object value) {
    return !(value instanceof Number)
        && (value instanceof Row
            || value instanceof List
            || value instanceof scala.collection.Iterable
            || (value.getClass().isArray() && !(value instanceof byte[])));
  }

  private static String json(@Nullable Object value) {
    if (value == null) {
      return "null";
    } else if (value instanceof Number || value instanceof Boolean) {
      return plain(value);
    } else if (!isNested(value)) {
      return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(plain(value))) + '"';
    }
    StringJoiner array = new StringJoiner(",", "[", "]");
    if (value instanceof Row row) {
      for (int field = 0; field < row.length(); field++) {
        array.add(json(row.get(field)));
      }
    } else {
      RowValues.entries(value).forEach(element -> array.add(json(element)));
    }
    return array.toString();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}

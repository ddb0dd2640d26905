package localgp.internal.table.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Writes RFC 4180 text in UTF-8, with a header. */
public final class CsvSink implements RowSink {
  /** Semicolons and tabs divide cells in some spreadsheets, and so could start a formula. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n\\x1a]|^[ #]| $|^$");

  private final Writer out;
  private final List<Function<Object, String>> texts;

  public CsvSink(OutputStream stream, StructType schema) throws IOException {
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
    StructField[] fields = schema.fields();
    texts = Arrays.stream(fields).map(ValueText::of).toList();
    for (int column = 0; column < fields.length; column++) {

      out.write(column == 0 ? "" : ",");
      out.write(quote(FormulaGuard.add(fields[column].name())));
    }
    out.write('\n');
  }

  @Override
  public void write(List<ColumnValues> columns, int rows) throws IOException {
    for (int row = 0; row < rows; row++) {
      writeRow(columns, row);
    }
  }

  private void writeRow(List<ColumnValues> columns, int row) throws IOException {
    for (int column = 0; column < texts.size(); column++) {
      if (column > 0) {
        out.write(',');
      }
      Object value = columns.get(column).get(row);
      if (value instanceof String text) {
        out.write(quote(FormulaGuard.add(text)));
      } else if (value != null) {
        String text = texts.get(column).apply(value);
        out.write(value instanceof Number ? text : quote(text));
      } else if (texts.size() == 1) {
        out.write("\"\"");
      }
    }
    out.write('\n');
  }

  private static String quote(String text) {
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}

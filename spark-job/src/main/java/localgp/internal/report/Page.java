package localgp.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Joins the template, its scripts and the data. Users' text is only ever in the JSON. */
final class Page {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";
  private static final Pattern SLOT = Pattern.compile("/\\*slot:(\\w+)\\*/");

  private Page() {}

  static String of(JsonNode data) throws IOException {
    Map<String, String> slots =
        Map.of(
            "style",
            resource("report.css"),
            "library",
            resource(ECHARTS + "dist/echarts.min.js"),
            "charts",
            resource("charts.js"),
            "checks",
            resource("checks.js"),
            "elements",
            resource("elements.js"),
            "script",
            resource("report.js"),
            // With no "<", no text can end the script element or open a comment in it.
            "data",
            data.toString().replace("<", "\\u003c"));
    return SLOT.matcher(resource("report.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(slots.getOrDefault(slot.group(1), "")));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("The jar lacks " + name);
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}

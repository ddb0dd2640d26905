package localgp.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import localgp.internal.table.Table;
import localgp.internal.variable.NumberRows;
import localgp.internal.variable.Recording;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** The second pass: everything that the page draws. Only these sums reach the driver. */
final class Findings implements Aggregate<Findings> {
  private static final long serialVersionUID = 1;

  /** A time under this many days is more likely a duration than a date near 1970. */
  private static final double LONGEST_DURATION = 1_000;

  private final Maps maps;
  private final @Nullable Accuracy accuracy;

  private Findings(Run run, Ranges ranges) {
    int observed = RowPlaces.observed(run.inputs().size());
    maps = new Maps(ranges, run.relevance(), run::isNumeric);
    accuracy =
        ranges.of(observed).count() == 0
            ? null
            : new Accuracy(ranges, observed, run.distribution());
  }

  /** The page's data. Those of several responses are a list. */
  static ObjectNode of(JsonNode record, Table predictions) {
    List<ObjectNode> pages =
        Run.each(record).stream().map(run -> ofResponse(run, predictions)).toList();
    ObjectNode all = JsonNodeFactory.instance.objectNode().put("format_version", 1);
    all.putArray("responses").addAll(pages);
    return pages.size() == 1 ? pages.get(0) : all;
  }

  private static ObjectNode ofResponse(Run run, Table predictions) {
    List<String> columns = RowPlaces.columns(run.inputs(), run.suffix());
    // The only known responses of a filled table are those that were kept.
    boolean scored = predictions.has(run.response()) && !Boolean.parseBoolean(run.option("fill"));
    if (scored) {
      columns.add(run.response());
    }
    NumberRows numbers =
        new NumberRows(predictions, columns, scored ? run.recording() : Recording.PLAIN);
    JavaRDD<double[]> rows = numbers.rows();
    Ranges ranges = Aggregate.over(rows, new Ranges(columns.size()));
    Findings findings = Aggregate.over(rows, new Findings(run, ranges));

    ObjectNode page = JsonNodeFactory.instance.objectNode().put("format_version", 1);
    run.describe(page);
    describeInputs(page.putArray("inputs"), run, ranges, numbers);
    findings.maps.describe(page.putObject("maps"), run.inputs());
    if (findings.accuracy != null) {
      findings.accuracy.describe(page.putObject("accuracy"), run.response());
    }
    return page;
  }

  private static void describeInputs(ArrayNode list, Run run, Ranges ranges, NumberRows numbers) {
    List<String> names = run.inputs();
    double[] relevance = run.relevance();
    for (int input = 0; input < names.size(); input++) {
      ObjectNode json = list.addObject().put("name", names.get(input));
      boolean times = numbers.holdsTimes(RowPlaces.input(input));
      json.put("relevance", relevance[input]);
      json.put("lengthscale", run.lengthscale(input, times ? " days" : ""));
      Range range = ranges.of(RowPlaces.input(input));
      if (!run.isNumeric(input)) {
        json.set("levels", run.json().path("levels").get(names.get(input)));
      } else if (range.count() > 0) {
        json.put("low", range.low()).put("high", range.high());
        json.put("dates", times && Math.max(-range.low(), range.high()) > LONGEST_DURATION);
      }
    }
  }

  @Override
  public void add(double[] row) {
    maps.add(row);
    if (accuracy != null) {
      accuracy.add(row);
    }
  }

  @Override
  public void merge(Findings other) {
    maps.merge(other.maps);
    if (accuracy != null && other.accuracy != null) {
      accuracy.merge(other.accuracy);
    }
  }
}

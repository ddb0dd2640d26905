package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import localgp.internal.command.Arguments;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Units;
import localgp.internal.publish.Destination;
import localgp.internal.table.ReadOptions;
import localgp.internal.table.SqlTable;
import localgp.internal.table.Table;
import org.apache.hadoop.fs.Path;

/** Opens the tables of one run, and decides which version of each {@code table:NAME} it reads. */
final class TableInputs {
  private final Arguments arguments;
  private final Context context;
  private final ReadOptions reading;

  /** Options that give the same name share its snapshot. */
  private final Map<String, Table> snapshots = new HashMap<>();

  TableInputs(Arguments arguments, Context context, ReadOptions reading) {
    this.arguments = arguments;
    this.context = context;
    this.reading = reading;
  }

  Table open(Option option) throws IOException {
    String given = arguments.location(option);
    Table table = Table.open(context.spark(), given, reading, context.console()::warn);
    if (table instanceof SqlTable named) {
      Table known = snapshots.putIfAbsent(named.lookup().spelling(), named);
      if (known != null) {
        return known;
      } else if (arguments.has(Output.OUT)) {
        requireApartFromOutput(named);
      }
      takeSnapshot(named, option, given);
    }
    return table;
  }

  private void requireApartFromOutput(SqlTable table) throws IOException {
    List<Path> files = table.lookup().files();
    Destination.requireApart(
        arguments.path(Output.OUT), context.hadoop(), files, table.lookup().folders(files));
  }

  /** A run that must continue an unfinished one goes back to the version which that one read. */
  private void takeSnapshot(SqlTable table, Option option, String given) throws IOException {
    JsonNode earlier = Plan.tableOf(planToContinue(), option);
    String version = earlier.path("version").asText("");
    if (earlier.path("given").asText().equals(given) && !version.isEmpty()) {
      context
          .console()
          .say(
              String.format(
                  table.returnTo(version, earlier.path("fingerprint").asText())
                      ? "Keeping to version %s of %s, which the unfinished run read."
                      : "Version %s of %s no longer gives the rows that the unfinished run read.",
                  version,
                  table.label()));
    }
    context
        .console()
        .say(
            String.format(
                "Took a snapshot of %s%s: %s.",
                table.label(),
                table.version().map(found -> " at version " + found).orElse(""),
                Units.count(table.count(), "row")));
  }

  /** With {@code --overwrite} too, a table that has changed makes a new job, as a file does. */
  private JsonNode planToContinue() throws IOException {
    return arguments.flag(Output.RESUME) && !arguments.flag(Output.OVERWRITE)
        ? Destination.unfinishedPlan(arguments.path(Output.OUT), context.hadoop())
        : MissingNode.getInstance();
  }
}

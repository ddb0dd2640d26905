package localgp.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.location.MapCells;
import localgp.internal.publish.Manifest;
import localgp.internal.table.ReadOptions;
import localgp.internal.table.Table;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.hadoop.fs.Path;

/** Writes one page about a finished run. */
public final class ReportCommand {
  private static final Option PREDICTIONS =
      Option.value("predictions", "DIR", "The --out folder of a finished predict.");
  private static final Option OUT = Option.value("out", "FILE.html", "The page to write.");
  private static final Option OVERWRITE = Option.flag("overwrite", "Replace an earlier report.");

  /** How predict writes text, so that nothing about it is guessed. */
  private static final Map<String, String> CSV =
      Map.of(
          "delimiter", "comma",
          "decimal", "point",
          "header", "1",
          "encoding", "UTF-8",
          "comment", "none");

  public static final Command COMMAND =
      new Command(
          "report",
          "Write one self-contained web page about a finished run.",
          List.of("--predictions out --out report.html"),
          List.of(new Section("Report", List.of(PREDICTIONS, OUT, OVERWRITE))),
          ReportCommand::run);

  private ReportCommand() {}

  private static void run(Arguments arguments, Context context) throws IOException {
    Path folder = arguments.path(PREDICTIONS);
    Path out = arguments.path(OUT);
    boolean overwrite = arguments.flag(OVERWRITE);
    Manifest manifest = Manifest.read(folder, context.hadoop());
    if (!manifest.json().path("command").asText().equals("predict")) {
      throw new BadInputException(
          PREDICTIONS + " " + folder + " holds no predictions. Name the --out of localgp predict.");
    }
    if (manifest.json().at("/options/" + Settings.MEAN_ONLY.name()).asBoolean()) {
      throw BadInputException.of(
          "The report needs the variances and intervals, but %s was predicted with {mean-only}. Predict again without it.",
          folder);
    }
    ReportFile file = new ReportFile(out, folder, overwrite, context.hadoop());
    Table predictions = open(folder, manifest, context);
    file.write(Page.of(Findings.of(manifest.json(), predictions)));
    context.console().summary("Wrote the report to " + file + ".");
  }

  private static Table open(Path folder, Manifest manifest, Context context) {
    Table table =
        Table.open(
            context.spark(), folder.toString(), ReadOptions.of(CSV), context.console()::warn);
    Set<String> written = Set.copyOf(manifest.files());
    for (SourceFile file : table.files()) {
      if (!written.contains(new Path(file.path()).getName())) {
        throw new BadInputException(file.label() + " is not part of the result. Move it away.");
      }
    }
    JsonNode map = manifest.json().path("map");
    return map.isObject() ? MapCells.named(table, columnsOf(map)) : table;
  }

  /** A tile calls its coordinates x and y, whatever the inputs were called. */
  private static List<String> columnsOf(JsonNode map) {
    JsonNode coordinates = map.path("coordinates");
    List<String> names =
        new ArrayList<>(List.of(coordinates.path(0).asText(), coordinates.path(1).asText()));
    map.path("bands").forEach(band -> names.add(band.asText()));
    return names;
  }
}

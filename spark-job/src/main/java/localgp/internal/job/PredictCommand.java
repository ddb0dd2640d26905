package localgp.internal.job;

import java.io.IOException;
import java.util.List;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command;
import localgp.internal.command.Context;
import localgp.internal.command.Option;

/** Declares the main job, which {@link PredictJob} runs. */
public final class PredictCommand implements Command {
  static final String NAME = "predict";
  static final Option AT =
      Option.value("at", "PATH", "The locations: a file, folder or glob.").insteadOf("grid");
  static final Option GRID =
      Option.value(
              "grid",
              "NAME=FROM:TO:COUNT,...",
              "In place of --at: a regular grid, with one axis for each input.")
          .insteadOf("at");
  static final Option FORMAT =
      Option.value("format", "FORMAT", "One of parquet, csv, arrow. Default: parquet.");
  static final Option DIAGNOSTICS =
      Option.flag(
          "diagnostics", "Add the sub-design's rows, the candidates examined and the local theta.");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String summary() {
    return "Estimate whatever the options leave open, then predict at every location.";
  }

  @Override
  public List<String> examples() {
    return List.of(
        "--train runs.csv --response y --at new.csv --out out",
        "--model model --grid a=0:1:500,b=-2:2:300 --out map --format csv",
        "--config nightly.properties --overwrite --resume");
  }

  @Override
  public List<Section> sections() {
    return ModelOptions.around(
        new Section(
            "Locations and output",
            List.of(
                AT,
                GRID,
                Output.OUT,
                FORMAT,
                DIAGNOSTICS,
                Output.OVERWRITE,
                Output.RESUME,
                Chunking.CHUNKS)));
  }

  @Override
  public void run(Arguments arguments, Context context) throws IOException {
    new PredictJob(arguments, context).run();
  }
}
